/** Tells faces from patches: pieces of some other shape that happen to fit a primitive's band. */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { quantile } from '../../../shared/statistics.ts';
import { DEGREE, dot } from '../../../shared/vector.ts';
import { varianceAbout, type Surface } from '../../geometry/surface.ts';
import { evenly } from '../../math/sampling.ts';
import { isSmooth } from './choose.ts';
import {
  absorb,
  alignmentAt,
  bordersOf,
  contactsOf,
  membersOf,
  relabel,
  SMOOTH_COSINE,
  systematicVariance,
  type Partition,
} from './partition.ts';
import { areaOf, BLOB, cosineAt, type PointGraph } from './point-graph.ts';

/** A face is unfinished when more of its border than this runs smoothly on into leftover points. */
const OPEN_BORDER = 0.3;
/** The same limit, once no wider band is to come and the leftover points are known to be freeform. */
const FREEFORM_BORDER = 0.2;
/** A face of fewer points may fit a piece of any shape. */
const SMALL_FACE = 100;
/** A face is truly its primitive if its systematic error is under this share of the noise's variance. */
const TRUE_TO_FORM = 0.15;
/** A face ends at edges. A patch has more than this share of its border where the part is smooth. */
const SMOOTH_BORDER = 0.7;
/** With this share of its border smooth, a face has no edge at all. */
const EDGELESS = 0.95;
/** A cluster of patches has a systematic error of at least this share of the noise's variance. */
const CLUSTER_STRAIN = 0.06;
const LEAST_CLUSTER = 5;
const LAYERS_RELEASED = 3;
/** A face with this share of all points is worth having, however it ends. */
const LARGE_FACE = 0.02;
/** Normals whose mean is shorter than this go more than half way round. */
const WRAPPED = 0.6;
/** A blemish has this share of its border with the one face that it lies in. */
const ENCLOSED = 0.4;
/** Where this share of a part is freeform, a small face with few edges is likely a piece of it. */
const SCULPTED_SHARE = 0.2;
/** A face shows its shape only if it covers a square whose side is this many times its rms form error. */
const LEAST_WIDTH = 50;
/** A random axis is this near to a plane's normal once in 1,600 times, and to the plane once in 300. */
const PARALLEL_ANGLE = 2 * DEGREE;
const SQUARE_ANGLE = 0.2 * DEGREE;

/** The shares of a face's border that run smoothly on into leftover points, and into other faces. */
function smoothShares(partition: Partition, label: number, points: number[]): [number, number] {
  const { graph, surfaces } = partition;
  const { positions, roughness, reach } = graph;
  const surface = surfaces[label];
  let [open, joined, border] = [0, 0, 0];
  for (const [other, touching] of contactsOf(partition, points)) {
    border += touching.length;
    if (other !== UNASSIGNED) {
      if (alignmentAt(positions, surface, surfaces[other], touching) > SMOOTH_COSINE) {
        joined += touching.length;
      }
      continue;
    }
    for (const point of touching) {
      surface.measureAt(positions, point);
      if (cosineAt(graph, point, surface) > SMOOTH_COSINE && roughness[point] < BLOB * reach[point])
        open++;
    }
  }
  return [open / (border || 1), joined / (border || 1)];
}

/** A face's systematic error, as a share of the noise's variance. */
function strainOf(partition: Partition, label: number, points: number[]): number {
  return systematicVariance(partition, points) / partition.noises[label].total ** 2;
}

export function isTrueToForm(partition: Partition, label: number, points: number[]): boolean {
  if (partition.graph.exactNormals && partition.noises[label].formShare === 0) return true;
  return strainOf(partition, label, points) < TRUE_TO_FORM;
}

export function wrapsAround(
  { graph, surfaces }: Partition,
  label: number,
  points: number[],
): boolean {
  return surrounds(surfaces[label], graph, points);
}

export function surrounds(surface: Surface, graph: PointGraph, points: number[]): boolean {
  const trial = evenly(points, 100);
  let [x, y, z] = [0, 0, 0];
  for (const point of trial) {
    surface.measureAt(graph.positions, point);
    x += surface.normalX;
    y += surface.normalY;
    z += surface.normalZ;
  }
  return Math.hypot(x, y, z) < WRAPPED * trial.length;
}

/** Whether a face's axis is square to a larger plane beside it, as a patch's is only by chance. */
function isSquared(partition: Partition, members: number[][], label: number): boolean {
  const { surfaces } = partition;
  const surface = surfaces[label];
  if (!surface.hasAxis || members[label].length < SMALL_FACE) return false;
  return [...contactsOf(partition, members[label]).keys()].some((other) => {
    if (surfaces[other]?.type !== 'plane' || members[other].length < 2 * members[label].length)
      return false;
    const cosine = Math.abs(dot(surface.direction, surfaces[other].direction));
    return (
      cosine > Math.cos(PARALLEL_ANGLE) ||
      (surface.type === 'cylinder' && cosine < Math.sin(SQUARE_ANGLE))
    );
  });
}

/** Frees the points of faces that a wider band may extend. Returns whether there were any. */
export function releaseUnfinished(
  partition: Partition,
  openBorder = OPEN_BORDER,
  spared?: (label: number, points: number[]) => boolean,
): boolean {
  const unfinished = membersOf(partition).filter((points, label) => {
    if (points.length === 0 || spared?.(label, points)) return false;
    const doubts =
      Number(points.length < SMALL_FACE) + Number(!isTrueToForm(partition, label, points));
    return doubts > 0 && doubts * smoothShares(partition, label, points)[0] > openBorder;
  });
  for (const points of unfinished) relabel(partition, points, UNASSIGNED);
  return unfinished.length > 0;
}

/** Groups of smallish faces with no edges, that have a third of their border with each other. */
function smoothClusters(partition: Partition, members: number[][], large: number): number[][] {
  const smooth = members.map((points, label) => {
    if (points.length === 0 || points.length > large) return false;
    const [open, joined] = smoothShares(partition, label, points);
    return open + joined > SMOOTH_BORDER;
  });
  const links = members.map((points, label) => {
    if (!smooth[label]) return undefined;
    const contacts = [...contactsOf(partition, points)];
    const alike = (other: number): boolean => other === UNASSIGNED || smooth[other];
    const balance = contacts.reduce(
      (sum, [other, { length }]) => sum + (alike(other) ? 2 * length : -length),
      0,
    );
    return balance > 0 ? contacts.map(([other]) => other) : undefined;
  });
  const placed = new Set<number>();
  return links.flatMap((own, label) => {
    if (!own || placed.has(label)) return [];
    const cluster = new Set([label]);
    for (const member of cluster) {
      placed.add(member);
      for (const other of links[member] ?? [])
        if (links[other] && !placed.has(other)) cluster.add(other);
    }
    return [[...cluster]];
  });
}

/** Whether a face is so small beside its own form error that any shape would have fitted. */
function isVague(partition: Partition, label: number, points: number[]): boolean {
  const { graph, noises } = partition;
  if (noises[label].formShare < 0.5 || graph.exactNormals) return false;
  const area = areaOf(graph, points);
  return area < LEAST_WIDTH ** 2 * systematicVariance(partition, points);
}

/** Frees the points of patches, and then of the doubtful faces that this lays open. */
export function releaseFreeform(partition: Partition): void {
  const members = membersOf(partition);
  const large = Math.max(LARGE_FACE * partition.graph.count, 4 * SMALL_FACE);
  const squared = members.map((_, label) => isSquared(partition, members, label));
  // Faces are also tried about a plane's normal, so being square proves nothing of one with no edge.
  const hasEdge = (label: number, points: number[]): boolean => {
    const [open, joined] = smoothShares(partition, label, points);
    return open < FREEFORM_BORDER || open + joined < EDGELESS;
  };
  const spared = (label: number, points: number[]): boolean =>
    points.length > large ||
    (squared[label] && hasEdge(label, points)) ||
    wrapsAround(partition, label, points);
  for (const cluster of smoothClusters(partition, members, large)) {
    const strains = cluster.map((label) => strainOf(partition, label, members[label]));
    if (cluster.length < LEAST_CLUSTER || quantile(strains, 0.5) < CLUSTER_STRAIN) continue;
    cluster.forEach((label, index) => {
      const points = members[label];
      const sound = points.length > 3 * SMALL_FACE && strains[index] < CLUSTER_STRAIN;
      if (!sound && !spared(label, points)) relabel(partition, points, UNASSIGNED);
    });
  }
  for (let layer = 0; layer < LAYERS_RELEASED; layer++) {
    if (!releaseUnfinished(partition, FREEFORM_BORDER, spared)) break;
  }
  const left = membersOf(partition);
  const assigned = left.reduce((sum, { length }) => sum + length, 0);
  const sculpted = assigned < (1 - SCULPTED_SHARE) * partition.graph.count;
  const doubtful = left.filter((points, label) => {
    if (points.length === 0 || isSmooth(partition.noises[label])) return false;
    const [open, joined] =
      sculpted && points.length < SMALL_FACE ? smoothShares(partition, label, points) : [0, 0];
    return (open + joined > 0.5 || isVague(partition, label, points)) && !spared(label, points);
  });
  for (const points of doubtful) relabel(partition, points, UNASSIGNED);
}

/** Gives a face the blemishes in it: smaller faces that depart from it by less than `rms`. */
export function absorbBlemishes(partition: Partition, rms: number): void {
  const { graph, surfaces, noises } = partition;
  const members = membersOf(partition);
  for (let label = members.length - 1; label >= 0; label--) {
    const points = members[label];
    const contacts = bordersOf(partition, points);
    if (contacts.length === 0) continue;
    const border = contacts.reduce((sum, [, { length }]) => sum + length, 0);
    const [host, touching] = contacts[0];
    if (touching.length < ENCLOSED * border || members[host].length < 2 * points.length) continue;
    if (noises[host].formShare < 0.5 || isSquared(partition, members, label)) continue;
    const departure = Math.sqrt(
      varianceAbout(surfaces[host], graph.positions, evenly(points, 100)),
    );
    const alignment = alignmentAt(graph.positions, surfaces[label], surfaces[host], points);
    if (departure > rms || alignment < SMOOTH_COSINE) continue;
    absorb(partition, members, label, host);
    noises[host] = { ...noises[host], total: Math.max(noises[host].total, departure) };
  }
}
