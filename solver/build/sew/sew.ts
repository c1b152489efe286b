/**
 * From a labelled mesh to solids that the kernel accepts. Each round reads the topology and places the
 * geometry. Where that fails, it looks for a missed face, and after that gives the place up to facets.
 */
import { distance, vectorAt, type Vector } from '../../../shared/vector.ts';
import { readBack, withSeams, type ReadBack } from '../../formats/step/read-back.ts';
import { solidText } from '../../formats/step/solid-text.ts';
import { PatchSurface } from '../../geometry/surfaces/patch.ts';
import { PointTree } from '../../math/point-tree.ts';
import { evenly } from '../../math/sampling.ts';
import { invalidFaces, shellsOf, startOf } from '../../topology/solid.ts';
import { improve, type Choices } from '../network/improve.ts';
import { isMending, Network, type Region } from '../network/network.ts';
import type { Evidence } from '../network/place.ts';
import { readNetwork } from '../network/read-network.ts';
import { dissolveSpecks, OPEN, type LabelledMesh } from '../surface/labelled-mesh.ts';
import { FREE, type OrientedPoints } from '../../scan/points/oriented-points.ts';
import { straightenPatchBorders } from '../surface/patch-borders.ts';
import { assemble, connectedRegions, type Assembly } from './assemble.ts';
import type { Style } from './edges.ts';
import { isFaithful, kernelFaults, networkFaults, regionsOfFaces } from './faults.ts';
import { mend } from './mend.ts';
import { addMissedFaces, type LabelledScan } from './missed-faces.ts';

export interface Sewing {
  network: Network;
  assembly: Assembly;
  text: string;
  found: ReadBack;
  /** How far the kernel's triangles may be from their faces, in mm. */
  deflection: number;
  /** The exact region of each of the kernel's faces. */
  regions: (Region | undefined)[];
}

/** After this many rounds, only facets are left. */
const MOST_ROUNDS = 16;
/** What is given up in the first rounds becomes patches, and after these, facets. */
const PATCH_ROUNDS = 10;
/** A mending patch of up to this many vertices is made anew if a part of it is given up. */
const SMALL_PATCH = 1000;
/** The mesh is given up to this many steps round a fault, and as many more each time that it recurs. */
const RETREAT = 2;
/** The largest angle between the triangles with which a shape is checked and drawn, in radians. */
const CHECK_ANGLE = 0.35;

/** Each is tried before a face that the kernel refuses counts as a fault. */
const STYLES: Style[] = [
  { seamTurn: 0, partsArcs: false, rough: true },
  { seamTurn: 2.4, partsArcs: true, rough: false },
];

interface Outcome {
  sewing?: Sewing;
  faults: Vector[];
}

async function attempt(
  network: Network,
  mesh: LabelledMesh,
  evidence: Evidence,
  round = 0,
): Promise<Outcome> {
  let outcome: Outcome = { faults: networkFaults(network, evidence) };
  // The kernel is slow with patches, so a model that has some gets one style a round.
  const isSlow = network.regions.some(
    ({ sheet }) => sheet?.surface instanceof PatchSurface && sheet.label !== undefined,
  );
  const styles = isSlow ? [STYLES[round % STYLES.length]] : STYLES;
  for (const style of outcome.faults.length > 0 ? [] : styles)
    if (!outcome.sewing) outcome = await check(network, mesh, evidence, style);
  return outcome;
}

async function check(
  network: Network,
  mesh: LabelledMesh,
  evidence: Evidence,
  style: Style,
): Promise<Outcome> {
  const assembly = assemble(network, mesh, evidence, style);
  const invalid = shellsOf(assembly.solids).flatMap(invalidFaces);
  if (invalid.length > 0) {
    const coedges = invalid.flatMap(({ loops }) => loops.flat());
    return { faults: coedges.map((coedge) => startOf(coedge).point) };
  }
  const text = await withSeams(solidText(assembly.solids));
  const deflection = Math.max(evidence.noise, evidence.step / 20);
  const found = text && (await readBack(text, { deflection, angle: CHECK_ANGLE }));
  if (!found) return { faults: [] };
  const regions = regionsOfFaces(found, assembly, evidence);
  const faults = kernelFaults(found, regions, assembly, evidence);
  const isSound = faults.length === 0 && isFaithful(found, assembly, evidence.step);
  return {
    faults,
    sewing: isSound ? { network, assembly, text, found, deflection, regions } : undefined,
  };
}

/** Gives the mesh round these places to facets. `reaches` remembers how far that has gone near each vertex. */
function giveUp(
  mesh: LabelledMesh,
  tree: PointTree,
  places: Vector[],
  reaches: Float32Array,
): void {
  const { sheetOf, step, vertices } = mesh;
  const centres = new Set(places.map(([x, y, z]) => tree.nearest(x, y, z)));
  const retreats = [...centres].map((centre) => ({
    centre,
    reach: reaches[centre] + RETREAT * step,
  }));
  const done = new Uint8Array(sheetOf.length);
  for (const { centre, reach } of retreats) {
    if (done[centre]) continue;
    const place = vectorAt(vertices, centre);
    for (const vertex of tree.within(place[0], place[1], place[2], 2 * reach)) {
      const away = distance(vectorAt(vertices, vertex), place) / reach;
      reaches[vertex] = Math.max(reaches[vertex], reach);
      if (away < 0.5) done[vertex] = 1;
      if (away < 1 && sheetOf[vertex] !== OPEN) sheetOf[vertex] = FREE;
    }
  }
}

/** Gives the mesh's free vertices the sheets that the search has found for them. */
function keepAbsorbed({ regions }: Network, { sheetOf }: LabelledMesh): void {
  for (const { alive, kind, vertices } of regions)
    if (alive) for (const vertex of vertices) if (sheetOf[vertex] === FREE) sheetOf[vertex] = kind;
}

/** Frees the small mending patches that have lost vertices, so that a place keeps to one patch. */
function freeTouchedPatches({ regions }: Network, { sheetOf }: LabelledMesh): void {
  for (const region of regions) {
    const { alive, vertices } = region;
    if (!alive || !isMending(region) || vertices.length > SMALL_PATCH) continue;
    if (vertices.some((vertex) => sheetOf[vertex] === FREE))
      for (const vertex of vertices) sheetOf[vertex] = FREE;
  }
}

/** Whether there is anything to sew: two faces that meet, or a shell that is closed. */
function holdsTogether(network: Network): boolean {
  return connectedRegions(network).some((group) => {
    const sides = group.flatMap((region) => region.sides);
    return (
      sides.every(({ twin }) => twin.region.kind !== OPEN) ||
      sides.some((side) => side.region.sheet && side.twin.region.sheet)
    );
  });
}

/** It changes the mesh's labels. The answer is `apart` if no faces meet, and undefined if all rounds fail. */
export async function sew(
  scan: LabelledScan,
  points: OrientedPoints,
  mesh: LabelledMesh,
  patches: boolean,
): Promise<Sewing | 'apart' | undefined> {
  const { vertices, step } = mesh;
  const evidence = { noise: points.scale.noise, step, tree: points.tree, vertices };
  const choices: Choices = new Map();
  const improved = (keepsFacets = false): Network => {
    dissolveSpecks(mesh, points.sheets);
    const network = readNetwork(mesh, points.sheets);
    improve(network, evidence, keepsFacets, choices);
    return network;
  };
  let vertexTree: PointTree | undefined;
  const tree = (): PointTree => (vertexTree ??= new PointTree(vertices));

  straightenPatchBorders(mesh, points.sheets, Math.max(3 * evidence.noise, step / 2));
  let network = improved();
  if (!holdsTogether(network)) return 'apart';
  const suspects = [
    ...networkFaults(network, evidence),
    ...network.borders.flatMap(({ alive, gap, sides, guide }) =>
      alive && (gap > evidence.noise || sides.some(({ region }) => region.kind === FREE))
        ? evenly(guide, Math.ceil(guide.length / 4))
        : [],
    ),
  ];
  const before = { sheetOf: mesh.sheetOf.slice(), vertices: vertices.slice() };
  if (suspects.length > 0 && addMissedFaces(suspects, scan, points, mesh, tree())) {
    const richer = improved();
    if (richer.cost < network.cost) network = richer;
    else {
      mesh.sheetOf.set(before.sheetOf);
      vertices.set(before.vertices);
    }
  }
  if (patches && network.regions.some(({ alive, kind }) => alive && kind === FREE)) {
    keepAbsorbed(network, mesh);
    mend(mesh, points.sheets, evidence.noise);
    network = improved();
  }
  const reaches = new Float32Array(mesh.sheetOf.length);
  let places: Vector[] = [];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { sewing, faults } = await attempt(network, mesh, evidence, round);
    if (sewing) return sewing;
    // A fault that the kernel cannot place is most likely at the last one.
    if (faults.length > 0) places = faults;
    if (places.length === 0) break;
    keepAbsorbed(network, mesh);
    giveUp(mesh, tree(), places, reaches);
    if (patches && round < PATCH_ROUNDS) {
      freeTouchedPatches(network, mesh);
      mend(mesh, points.sheets, evidence.noise);
    }
    // A patch that was given up gets one chance to be closed by its neighbours in another way.
    network = improved(round > 0);
  }
  mesh.sheetOf = mesh.sheetOf.map((kind) => (kind === OPEN ? OPEN : FREE));
  return (await attempt(improved(), mesh, evidence)).sewing;
}
