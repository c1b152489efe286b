/**
 * A warp breaks a face into pieces, or bends a plane into a huge torus. Such faces fit well and so
 * hide the form error, and their copies do not match. They are made whole and simple again.
 */
import type { Cloud } from '../../../shared/cloud.ts';
import { IDENTITY } from '../../../shared/isometry.ts';
import { DEGREE, dot, mean, normalize, pack, sine, subtract } from '../../../shared/vector.ts';
import { fitFrom } from '../../fit/fit.ts';
import { aboutAxis } from '../../geometry/shape.ts';
import { sampleOf, type Projection, type Surface } from '../../geometry/surface.ts';
import { cylinderAbout } from '../../geometry/surfaces/cylinder.ts';
import { surfaceOf } from '../../geometry/surfaces/index.ts';
import { makePlane } from '../../geometry/surfaces/plane.ts';
import { refine } from '../../geometry/surfaces/refine.ts';
import { sumOf } from '../../math/statistics.ts';
import { measureSegments, type Segments } from '../../scan/points/segments.ts';
import { pointsOf, segmentationOf, type Segmentation } from '../../segment/segmentation.ts';
import type { ScanFace } from '../../topology/face.ts';
import { gapAfter, goesRound, indexFaces } from '../search/congruent-faces.ts';

/** The rms slope of a warp. The least draft that moulds are given, half a degree, is steeper. */
const WARP_SLOPE = 0.3 * DEGREE;
/** The largest rms height of a warp, and step between two pieces that meet, as multiples of the noise. */
const WARP_HEIGHT = 3;
const SEAMLESS = 1.5;
/** Curved neighbours whose normals agree this well may be one, if their rms rises by less than this. */
const RING_SLOPE = 8 * DEGREE;
const JOINT_RISE = 1.12;
const JOINT_POINTS = 200;
/** A piece with fewer points hardly shows its slope, and may be a flat cut from a small bore. */
const SLIVER_POINTS = 60;
const SLIVER_SLOPE = 20 * DEGREE;
const MOST_ROUNDS = 2;

const rmsOf = (values: number[]): number => Math.hypot(...values) / Math.sqrt(values.length);

const projected = ({ samples }: ScanFace, surface: Surface): Projection[] =>
  samples.map((sample) => surface.project(sample));

function fitted(segments: Segments, start: Surface, label: number): Surface {
  return surfaceOf(fitFrom(start.geometry(), segments, label, false).primitives[0]);
}

/** The plane or cylinder that the face is but for a warp, if it is not one already. */
function simplerThan(face: ScanFace, noise: number): Surface | undefined {
  const { surface, centroid, samples } = face;
  if (surface.isFlat) return undefined;
  const own = projected(face, surface);
  const isWarp = (slopes: number[], heights: number[]): boolean =>
    rmsOf(slopes) < WARP_SLOPE && rmsOf(heights) < WARP_HEIGHT * noise;
  const normal = normalize(mean(own.map((each) => each.normal)));
  const tilts = own.map((each) => sine(each.normal, normal));
  const heights = samples.map((sample) => dot(subtract(sample, centroid), normal));
  if (isWarp(tilts, heights)) return makePlane(centroid, normal);

  if (!surface.hasAxis || surface.type === 'cylinder') return undefined;
  const radii = samples.map((sample) => aboutAxis(surface, sample).radial);
  const radius = radii.reduce((a, b) => a + b) / radii.length;
  const tapers = own.map((each) => dot(each.normal, surface.direction));
  const bulges = radii.map((each) => each - radius);
  return isWarp(tapers, bulges) ? cylinderAbout(surface, radius) : undefined;
}

/** A stretch of a thin ring shows its axis so poorly that only a fit of both stretches can tell. */
function fitTogether(segmentation: Segmentation, pair: ScanFace[]): boolean {
  const samples = pair.map((face) => pointsOf(segmentation, face, JOINT_POINTS));
  const { positions, points } = sampleOf({ positions: pack(samples.flat()) });
  const joint = refine(pair[0].surface.anchoredAt(pair[0].centroid), positions, points, 30).surface;
  return samples.every((sample, at) => {
    const own = gapAfter(IDENTITY, sample, pair[at].surface);
    return gapAfter(IDENTITY, sample, joint) < Math.hypot(JOINT_RISE * own, 2 * segmentation.form);
  });
}

function liesOn(piece: ScanFace, whole: ScanFace, segmentation: Segmentation): boolean {
  const sample = pointsOf(segmentation, piece, JOINT_POINTS);
  const chance = Math.sqrt(6 / sample.length);
  return gapAfter(IDENTITY, sample, whole.surface) < (JOINT_RISE + chance) * segmentation.noise;
}

function continues(piece: ScanFace, whole: ScanFace, segmentation: Segmentation): boolean {
  const { noise } = segmentation;
  const isSliver = piece.points < SLIVER_POINTS;
  const beside = projected(piece, whole.surface);
  const gaps = beside.map(({ distance }) => Math.abs(distance));
  const own = projected(piece, piece.surface);
  const slope = rmsOf(beside.map(({ normal }, at) => sine(normal, own[at].normal)));
  if (rmsOf(gaps) < WARP_HEIGHT * noise) {
    const isLevel = slope < (isSliver ? RING_SLOPE : WARP_SLOPE);
    if (isLevel && Math.min(...gaps) < SEAMLESS * noise) return true;
    if (liesOn(piece, whole, segmentation)) return true;
  }
  const curved = whole.surface.type !== 'plane';
  return (
    curved &&
    slope < (isSliver ? SLIVER_SLOPE : RING_SLOPE) &&
    fitTogether(segmentation, [whole, piece])
  );
}

/** For each face that is a piece of a larger one, that one's label. */
function wholesOf(segmentation: Segmentation): Map<number, number> {
  const { faces } = segmentation;
  const larger = new Map<number, ScanFace>();
  const wholes = new Map<number, number>();
  for (const piece of indexFaces(segmentation).all) {
    const { neighbours } = faces[piece.label];
    // Stretches of one chamfer need not touch, but they alone lie between the same two faces.
    const isBand = neighbours.length === 2 && piece.surface.type !== 'plane' && !goesRound(piece);
    const [one, other] = isBand ? neighbours.map((label) => faces[label].neighbours) : [[], []];
    const whole = [...neighbours, ...one.filter((label) => other.includes(label))]
      .flatMap((label) => larger.get(label) ?? [])
      .find((each) => continues(piece, each, segmentation));
    if (whole) wholes.set(piece.label, wholes.get(whole.label) ?? whole.label);
    larger.set(piece.label, piece);
  }
  return wholes;
}

/** The segmentation with its faces joined and simplified, or undefined if none needs it. */
function simplified(cloud: Cloud, segmentation: Segmentation): Segmentation | undefined {
  const wholes = wholesOf(segmentation);
  const grown = new Set(wholes.values());
  const starts = new Map<number, Surface>();
  for (const face of indexFaces(segmentation).all.filter(({ label }) => !wholes.has(label))) {
    const simpler = simplerThan(face, segmentation.noise);
    if (simpler || grown.has(face.label)) starts.set(face.label, simpler ?? face.surface);
  }
  if (starts.size === 0) return undefined;

  const kept = segmentation.faces.filter(({ label }) => !wholes.has(label));
  const places = new Map(kept.map(({ label }, at) => [label, at]));
  const newLabels = segmentation.faces.map(
    ({ label }) => places.get(wholes.get(label) ?? label) ?? 0,
  );
  const labels = segmentation.labels.map((label) => newLabels[label] ?? label);
  const segments = measureSegments(cloud, labels);
  const families = Map.groupBy(segmentation.faces, ({ label }) => newLabels[label]);
  const faces = kept.map((face, label) => {
    const start = starts.get(face.label);
    const pieces = families.get(label) ?? [];
    const around = pieces.flatMap(({ neighbours }) => neighbours.map((other) => newLabels[other]));
    return {
      surface: start ? fitted(segments, start, label) : face.surface,
      area: sumOf(pieces, ({ area }) => area),
      neighbours: [...new Set(around)].filter((other) => other !== label),
    };
  });
  return segmentationOf(cloud, labels, faces, segmentation);
}

/** Joins and simplifies faces in rounds: whole faces show the form error better, which may join more. */
export function consolidate(cloud: Cloud, start: Segmentation): Segmentation {
  let segmentation = start;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const next = simplified(cloud, segmentation);
    if (!next) break;
    segmentation = next;
  }
  return segmentation;
}
