/** Where a solid in the making is at fault: by its network's own costs, and then by the kernel's reading. */
import type { Mesh } from '../../../shared/scan.ts';
import {
  cross,
  DEGREE,
  distance,
  dot,
  mean,
  norm,
  normalize,
  pack,
  subtract,
  vectorAt,
  vectorsOf,
  type Vector,
} from '../../../shared/vector.ts';
import type { ReadBack } from '../../formats/step/read-back.ts';
import { gapAt } from '../../geometry/curves/meeting.ts';
import { polylineCurve } from '../../geometry/curves/space-curve.ts';
import { distanceTo, worstDistance } from '../../geometry/surface.ts';
import { PointTree } from '../../math/point-tree.ts';
import { evenly, indicesWhere } from '../../math/sampling.ts';
import { leastBy, mostBy, sumOf } from '../../math/statistics.ts';
import { fansOf, oppositesOf } from '../../scan/mesh/connectivity.ts';
import { weld } from '../../scan/mesh/measure.ts';
import { EXACT } from '../copies/copies.ts';
import { settled } from '../network/guided-path.ts';
import { along } from '../network/moves.ts';
import { cornersOf, Network, type Border, type Region, type Side } from '../network/network.ts';
import { meshAreaOf, surfacesOf, type Evidence } from '../network/place.ts';
import type { Assembly } from './assemble.ts';

/** A kernel's face may differ from the mesh's by this share of its area, besides a strip round its outline. */
const AREA_SLACK = 0.5;
const SAMPLES = 5;
/** An edge that is this share of a step off its patch is the likeliest cause of a fault there. */
const LOOSE = 0.4;
const CUSP = 15 * DEGREE;

function areaOf([a, b, c]: Vector[]): Vector {
  return cross(subtract(b, a), subtract(c, a));
}

function placesOf({ vertices }: Region, evidence: Evidence): Vector[] {
  return vertices.map((vertex) => vectorAt(evidence.vertices, vertex));
}

/** The search may have moved a border far from its guide. */
function placesAlong({ guide, path }: Border): Vector[] {
  return guide.length > 2
    ? guide
    : [...guide, ...path.filter((_, rank) => rank % 8 === 0), path[path.length - 1]];
}

/** The places of a border at which its surfaces do not meet. */
function unmet({ sides, guide }: Border, { step }: Evidence): Vector[] {
  const surfaces = surfacesOf(sides);
  if (surfaces.length < 2) return [];
  return guide.filter((place) => gapAt(surfaces, settled(surfaces, place, step)) > step / 3);
}

/** Whether a region comes to a point sharper than `CUSP` where this side starts. */
function startsAtCusp(side: Side): boolean {
  const ring = side.corner?.ring ?? [side];
  const other = ring[(ring.indexOf(side) + 1) % ring.length];
  const [first, second] = [side, other].map((each) => {
    const [start, next] = along(each, each.border.path);
    return normalize(subtract(next, start));
  });
  return other !== side && dot(first, second) > Math.cos(CUSP);
}

/** The likeliest causes of a bad face: its cusps and doubtful edges, else its facets' edges, else all of it. */
function suspectsIn(region: Region, evidence: Evidence): Vector[] {
  const [exact, rims] = [true, false].map((wanted) =>
    region.sides.filter(({ twin }) => Boolean(twin.region.sheet) === wanted),
  );
  const doubtful = exact.flatMap(({ border: { sides, path, gap } }) => {
    if (polylineCurve(path, 0).length < evidence.step) return [path[0]];
    if (gap < evidence.noise / 10) return [];
    return [mostBy(path, (point) => gapAt(surfacesOf(sides), point))];
  });
  const cusps = exact.filter(startsAtCusp).map(({ corner }) => corner!.point);
  if (doubtful.length + cusps.length > 0) return [...doubtful, ...cusps];
  return rims.length > 0 ? rims.flatMap(({ border }) => border.guide) : placesOf(region, evidence);
}

export function networkFaults({ borders, regions }: Network, evidence: Evidence): Vector[] {
  const onBorders = borders.flatMap((border) => {
    if (!border.alive) return [];
    const corners = cornersOf(border).filter(({ faulty }) => faulty);
    if (corners.length > 0)
      return [...corners.map(({ guide }) => guide), ...unmet(border, evidence)];
    if (border.faulty) return placesAlong(border);
    return border.crossings.flatMap(({ point }) => [
      point,
      leastBy(border.guide, (at) => distance(at, point)),
    ]);
  });
  const inRegions = regions
    .filter(({ alive, faulty }) => alive && faulty)
    .filter(
      ({ sides }) => !sides.some(({ border }) => border.faulty || border.crossings.length > 0),
    )
    .flatMap((region) => suspectsIn(region, evidence));
  return [...onBorders, ...inRegions];
}

/** The exact region that each of the kernel's faces lies on. It splits and reorders faces as it reads. */
export function regionsOfFaces(
  { mesh, faces, valid }: ReadBack,
  { regionOf }: Assembly,
  evidence: Evidence,
): (Region | undefined)[] {
  const exact = [...regionOf].filter(([, { sheet }]) => sheet);
  const slacks = exact.map(([{ loops }]) =>
    loops.flat().reduce((most, { edge }) => Math.max(most, 2 * edge.tolerance), evidence.noise / 2),
  );
  const facets = new PointTree(
    pack([...regionOf].flatMap(([{ middle }, { sheet }]) => (sheet ? [] : [middle]))),
  );
  return faces.map((_, face) => {
    const own = mesh.triangles.subarray(3 * mesh.faceStarts[face], 3 * mesh.faceStarts[face + 1]);
    const triangles = evenly(vectorsOf(own), 4 * SAMPLES)
      .map((corners) => corners.map((vertex) => vectorAt(mesh.vertices, vertex)))
      .sort((a, b) => norm(areaOf(b)) - norm(areaOf(a)))
      .slice(0, SAMPLES);
    const middles = triangles.map(mean);
    if (own.length === 3 && facets.around(middles[0], 1, 10 * EXACT).indices.length > 0)
      return undefined;

    const near = exact.filter(
      ([{ surface }], index) =>
        triangles.length > 0 &&
        worstDistance(surface, triangles.flat()) <= slacks[index] &&
        worstDistance(surface, middles) <= slacks[index] + evidence.step,
    );
    const facing = ([{ surface, sense }]: (typeof exact)[number]): number =>
      sense *
      sumOf(triangles, (corners) => dot(areaOf(corners), surface.project(mean(corners)).normal));
    // The kernel may turn a shell inside out if one of its faces is invalid.
    const bearers = near.filter((each) => !valid || facing(each) > 0);
    const remoteness = ({ vertices }: Region): number => {
      const places = evenly(vertices, 200).map((vertex) => vectorAt(evidence.vertices, vertex));
      return sumOf(middles, (middle) => Math.min(...places.map((at) => distance(at, middle))));
    };
    if (bearers.length <= 1) return bearers[0]?.[1];
    // A patch runs on close to its neighbours, but only the face's own surface has its inner vertices.
    const inner = triangles.flat();
    const missOf = ([{ surface }]: (typeof exact)[number]): number =>
      sumOf(inner, (point) => Math.min(Math.abs(distanceTo(surface, point)), evidence.noise));
    const least = Math.min(...bearers.map(missOf));
    const closest = bearers.filter((each) => missOf(each) <= 2 * least + inner.length * 10 * EXACT);
    return leastBy(closest, ([, region]) => remoteness(region))[1];
  });
}

/** The vertices at which the kernel's mesh of a closed shape is not closed. */
function leaksOf(mesh: Mesh): Vector[] {
  const welded = weld(mesh);
  const opposites = oppositesOf(welded, fansOf(welded));
  return Array.from(
    indicesWhere(opposites.length, (corner) => opposites[corner] < 0),
    (corner) => vectorAt(welded.vertices, welded.triangles[corner]),
  );
}

/** The places at which a patch could not be bent to its edges. */
function looseEdgesOf(
  region: Region,
  { regionOf, samples }: Assembly,
  { step }: Evidence,
): Vector[] {
  const [{ surface, loops }] = [...regionOf].find(([, own]) => own === region)!;
  const points = loops.flat().flatMap(({ edge }) => samples.get(edge) ?? []);
  return points.filter((point) => gapAt([surface], point) > LOOSE * step);
}

/** Where the kernel's faces are invalid, or are not the faces that were meant. */
export function kernelFaults(
  found: ReadBack,
  regions: (Region | undefined)[],
  assembly: Assembly,
  evidence: Evidence,
): Vector[] {
  const { regionOf, solids } = assembly;
  const { step } = evidence;
  const byRegion = Map.groupBy(found.faces, (_, face) => regions[face]);
  const bad = [...regionOf.values()].filter((region) => {
    if (!region.sheet) return false;
    const faces = byRegion.get(region) ?? [];
    const expected = meshAreaOf(region, step);
    const outline = sumOf(region.sides, ({ border }) => polylineCurve(border.path, 0).length);
    const error = Math.abs(sumOf(faces, ({ area }) => area) - expected);
    return (
      faces.length === 0 ||
      faces.some(({ valid }) => !valid) ||
      !(error < AREA_SLACK * expected + 2 * step * outline)
    );
  });
  const { vertices, triangles, faceStarts } = found.mesh;
  const badFacets = found.faces.flatMap(({ valid }, face) =>
    valid || regions[face] || faceStarts[face] === faceStarts[face + 1]
      ? []
      : [vectorAt(vertices, triangles[3 * faceStarts[face]])],
  );
  const suspects = bad.flatMap((region) => {
    const loose = looseEdgesOf(region, assembly, evidence);
    return loose.length > 0 ? loose : suspectsIn(region, evidence);
  });
  if (bad.length + badFacets.length > 0) return [...suspects, ...badFacets];
  return solids.every(({ outer }) => outer.closed) ? leaksOf(found.mesh) : [];
}

/** Whether the kernel found the solids that were meant, all valid. */
export function isFaithful(
  { valid, volumes, faces }: ReadBack,
  assembly: Assembly,
  step: number,
): boolean {
  const slack = (sumOf(faces, ({ area }) => area) * step) / 2;
  return (
    valid &&
    volumes.length === assembly.solids.filter(({ outer }) => outer.closed).length &&
    volumes.every((volume) => volume > 0) &&
    Math.abs(sumOf(volumes, (volume) => volume) - assembly.meshVolume) <
      slack + 0.05 * assembly.meshVolume
  );
}
