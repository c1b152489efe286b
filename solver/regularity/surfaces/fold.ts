/**
 * Carries every copy under a rotation, and under a mirror through its axis, onto two pitches, and
 * segments the pooled points. They show faces that one copy hides, and give all copies the same ones.
 */
import { UNASSIGNED, type Cloud } from '../../../shared/cloud.ts';
import { compose, IDENTITY, movePoint } from '../../../shared/isometry.ts';
import { seededRandom } from '../../../shared/random.ts';
import { basisAcross, dot, subtract, vectorAt } from '../../../shared/vector.ts';
import type { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { ROUNDING } from '../../scan/points/form-error.ts';
import type { Segmentation } from '../../segment/segmentation.ts';
import { reassignPoints, type KnownFace } from '../../segment/surfaces/reassign.ts';
import { segmentSurfaces } from '../../segment/surfaces/segment-surfaces.ts';
import type { ScanFace } from '../../topology/face.ts';
import { imageOf, type FaceIndex } from '../search/congruent-faces.ts';
import { patternOf } from '../search/patterns.ts';
import type { Verifier } from './verify.ts';

/** Folding is not tried on more points than this. It is always worth trying below `FEW_POINTS_A_COPY`. */
const MOST_POINTS = 100_000;
const FEW_POINTS_A_COPY = 600;
const POOLED_POINTS = 40_000;
/** The share of the area that must be unassigned, or differ between copies, for folding to be tried. */
const UNEVEN_SHARE = 0.012;
/** A copy whose scatter is over this many times the noise may hide several faces. */
const ROUGH = 1.35;
/** A face that spans more than this many pitches goes right round. */
const WIDEST = 1.7;
/** The band, in standard deviations of the scan's noise, within which a mesh's facets are one face. */
const FACET_BAND = 4;

export interface Folding {
  faceIndex: FaceIndex;
  rotation: Symmetry;
  /** A mirror through the rotation's axis. */
  mirror?: Symmetry;
}

interface PooledPoint {
  source: number;
  /** Which of the pitches' copies it came from: a mirrored one counts on from the order. */
  copy: number;
  /** Its place about the axis, from 0 to 2 pitches. */
  pitch: number;
}

function keptBy(faceIndex: FaceIndex, rotation: Symmetry): ScanFace[] {
  return faceIndex.all.filter((face) => imageOf(faceIndex, face, rotation.motion())?.face === face);
}

/** The faces that agree with a rotation of the whole part: it keeps them, or finds all their copies. */
export function evenFaces(faceIndex: FaceIndex, rotation: Symmetry): Set<ScanFace> {
  const { orbits } = patternOf(faceIndex, rotation, true);
  const repeated = faceIndex.all.filter(
    (face) => orbits.get(face)?.members.length === rotation.order,
  );
  return new Set([...keptBy(faceIndex, rotation), ...repeated]);
}

export function isWorthFolding(
  { scan, even }: Verifier,
  faceIndex: FaceIndex,
  rotation: Symmetry,
): boolean {
  const kept = keptBy(faceIndex, rotation);
  const moving = kept.reduce((left, { points }) => left - points, scan.points);
  if (moving > MOST_POINTS || faceIndex.all.length === 0) return false;
  const faces = evenFaces(faceIndex, rotation);
  const smoothest = Math.min(...faceIndex.all.map(({ scatter }) => scatter));
  const noise = Math.max(smoothest + faceIndex.form, ROUNDING * faceIndex.size);
  const uneven = even.filter((index) => {
    const face = scan.faceAt(index);
    return !face || !faces.has(face) || (face.scatter > ROUGH * noise && !kept.includes(face));
  });
  const sparse = moving < FEW_POINTS_A_COPY * rotation.order && moving > scan.points / 4;
  return sparse || uneven.length > UNEVEN_SHARE * even.length;
}

/** Each point is pooled twice, a pitch apart, so that every face is whole somewhere. */
function pool(
  cloud: Cloud,
  sources: number[],
  { rotation, mirror }: Folding,
): { points: PooledPoint[]; positions: Float64Array } {
  const { order, point, direction, angle } = rotation;
  const [u, v] = basisAcross(direction);
  const backwards = Array.from({ length: order }, (_, power) => rotation.motion(-power));
  const sides = mirror ? [IDENTITY, mirror.motion()] : [IDENTITY];
  const random = seededRandom(order);
  const share = POOLED_POINTS / (2 * sides.length * sources.length);
  const points: PooledPoint[] = [];
  const positions: number[] = [];
  for (const source of sources.filter(() => random.uniform() < share)) {
    sides.forEach((side, flipped) => {
      const position = movePoint(side, vectorAt(cloud.positions, source));
      const offset = subtract(position, point);
      const place = Math.atan2(dot(offset, v), dot(offset, u)) / angle + order;
      for (const half of [0, 1]) {
        const power = (Math.floor(place) - half + order) % order;
        positions.push(...movePoint(backwards[power], position));
        points.push({ source, copy: power + flipped * order, pitch: (place % 1) + half });
      }
    });
  }
  return { points, positions: Float64Array.from(positions) };
}

export function segmentFolded(cloud: Cloud, earlier: Segmentation, folding: Folding): Segmentation {
  const { faceIndex, rotation, mirror } = folding;
  const { tolerance } = earlier;
  const { order } = rotation;
  const kept = keptBy(faceIndex, rotation);
  const keptLabels = new Map(kept.map(({ label }, at) => [label, at]));
  const labels = earlier.labels.map((label) => keptLabels.get(label) ?? UNASSIGNED);
  const sources = [...labels.keys()].filter((index) => labels[index] === UNASSIGNED);
  const { points, positions } = pool(cloud, sources, folding);
  let pooled = segmentSurfaces({ dimension: 3, positions }, { tolerance });
  // Pooling cannot lessen noise. What it has resolved then is the facets of a mesh.
  if (pooled.noise < earlier.noise / 2) {
    pooled = segmentSurfaces(
      { dimension: 3, positions },
      { tolerance: FACET_BAND * earlier.noise },
    );
  }
  const members = pooled.faces.map((): PooledPoint[] => []);
  pooled.labels.forEach((label, at) => members[label]?.push(points[at]));
  const spans = pooled.faces.map(({ surface, label }) => {
    const places = Float64Array.from(members[label], ({ pitch }) => pitch).sort();
    const [first, last] = [places[0], places[places.length - 1]];
    const round = last - first > WIDEST;
    return { surface, own: members[label], round, margin: round ? 1 : Math.min(first, 2 - last) };
  });

  const turns = Array.from({ length: order }, (_, power) => rotation.motion(power));
  const motions = [
    ...turns,
    ...(mirror ? turns.map((turn) => compose(turn, mirror.motion())) : []),
  ];
  const faces: KnownFace[] = kept.map(({ surface }, label) => ({ surface, from: [label] }));
  for (const { surface, own, round } of spans.sort((a, b) => b.margin - a.margin)) {
    const free = own.filter(({ source }) => labels[source] === UNASSIGNED);
    if (free.length <= own.length / 2) continue;
    // A face that is its own mirror image holds most of its points twice.
    const twofold = new Set(own.map(({ source }) => source)).size < 0.75 * own.length;
    const count = round ? 1 : twofold ? order : motions.length;
    const first = faces.length;
    for (const motion of motions.slice(0, count))
      faces.push({ surface: surface.moved(motion), from: [faces.length] });
    for (const { source, copy } of free)
      if (round || copy < count) labels[source] = first + (round ? 0 : copy);
  }
  return reassignPoints(
    cloud,
    { ...earlier, labels, noise: Math.max(earlier.noise, pooled.noise) },
    faces,
  );
}
