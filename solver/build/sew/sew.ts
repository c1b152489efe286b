/**
 * From a labelled mesh to solids that the kernel accepts. Each round reads the topology and places the
 * geometry. Where that fails, it looks for a missed face, and after that gives the place up to patches.
 */
import { distance, vectorAt, type Vector } from '../../../shared/vector.ts';
import { readBack, withSeams, type ReadBack } from '../../formats/step/read-back.ts';
import { solidText } from '../../formats/step/solid-text.ts';
import { PatchSurface } from '../../geometry/surfaces/patch.ts';
import { PointTree } from '../../math/point-tree.ts';
import { evenly } from '../../math/sampling.ts';
import { leastBy } from '../../math/statistics.ts';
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

/** What is given up becomes patches for so many rounds, and then facets. After those, all of it does. */
const PATCH_ROUNDS = 14;
const FACET_ROUNDS = 12;
/** A mending patch of up to this many vertices is made anew if a part of it is given up. */
const SMALL_PATCH = 1000;
/**
 * A model is rough if the search leaves more faulty borders than this. To search on would be slow and vain,
 * so its faces of up to so many vertices are given up whole wherever they are at fault.
 */
const MANY_FAULTS = 12;
const SMALL_FACE = 400;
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
  const faults = networkFaults(network, evidence);
  if (faults.length > 0) return { faults };
  // The kernel is slow with patches, so a model that has some gets one style a round.
  const isSlow = network.regions.some(
    ({ sheet }) => sheet?.surface instanceof PatchSurface && sheet.label !== undefined,
  );
  const styles = isSlow ? [STYLES[round % STYLES.length]] : STYLES;
  const failures: Outcome[] = [];
  for (const style of styles) {
    const outcome = await check(network, mesh, evidence, style);
    if (outcome.sewing) return outcome;
    failures.push(outcome);
  }
  return leastBy(failures, (failure) => failure.faults.length || Number.MAX_VALUE);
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

/** Frees the small regions that have lost vertices, so that a place keeps to one patch. Only a rough model's own faces go. */
function freeTouched({ regions }: Network, { sheetOf }: LabelledMesh, isRough: boolean): void {
  for (const region of regions) {
    const { alive, vertices } = region;
    const most = isMending(region) ? SMALL_PATCH : isRough && region.sheet ? SMALL_FACE : 0;
    if (!alive || vertices.length > most) continue;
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
  let isRough = false;
  const improved = (keepsFacets = false): Network => {
    dissolveSpecks(mesh, points.sheets);
    const network = readNetwork(mesh, points.sheets);
    improve(network, evidence, { keepsFacets: keepsFacets || isRough, quick: isRough, choices });
    return network;
  };
  let vertexTree: PointTree | undefined;
  const tree = (): PointTree => (vertexTree ??= new PointTree(vertices));

  straightenPatchBorders(mesh, points.sheets, Math.max(3 * evidence.noise, step / 2));
  let network = improved();
  if (!holdsTogether(network)) return 'apart';
  const faulty = network.borders.filter(
    ({ alive, faulty, crossings }) => alive && (faulty || crossings.length > 0),
  );
  isRough = patches && faulty.length > MANY_FAULTS;
  if (isRough) {
    keepAbsorbed(network, mesh);
    network = improved();
  }
  const suspects = [
    ...networkFaults(network, evidence),
    ...network.borders.flatMap(({ alive, gap, sides, guide }) =>
      alive && (gap > evidence.noise || sides.some(({ region }) => region.kind === FREE))
        ? evenly(guide, Math.ceil(guide.length / 4))
        : [],
    ),
  ];
  const before = { sheetOf: mesh.sheetOf.slice(), vertices: vertices.slice() };
  if (!isRough && suspects.length > 0 && addMissedFaces(suspects, scan, points, mesh, tree())) {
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
  for (let round = 0; round < FACET_ROUNDS + (patches ? PATCH_ROUNDS : 0); round++) {
    const { sewing, faults } = await attempt(network, mesh, evidence, round);
    if (sewing) return sewing;
    // A fault that the kernel cannot place is most likely at the last one.
    if (faults.length > 0) places = faults;
    if (places.length === 0) break;
    keepAbsorbed(network, mesh);
    giveUp(mesh, tree(), places, reaches);
    if (patches && round < PATCH_ROUNDS) {
      freeTouched(network, mesh, isRough);
      mend(mesh, points.sheets, evidence.noise);
    }
    // A patch that was given up gets one chance to be closed by its neighbours in another way.
    network = improved(round > 0);
  }
  mesh.sheetOf = mesh.sheetOf.map((kind) => (kind === OPEN ? OPEN : FREE));
  return (await attempt(improved(), mesh, evidence)).sewing;
}
