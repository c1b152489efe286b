/**
 * A warp breaks a face into pieces, or bends a plane into a huge torus. Such faces fit well and so
 * hide the form error, and their copies do not match. They are made whole and simple again.
 */
import type { Cloud } from '../../../shared/cloud.ts';
import type { PrimitiveGeometry } from '../../../shared/geometry.ts';
import { IDENTITY } from '../../../shared/isometry.ts';
import type { Model } from '../../../shared/model.ts';
import type { FittedPrimitive } from '../../../shared/result.ts';
import {
  DEGREE,
  cross,
  dot,
  mean,
  norm,
  normalize,
  reject,
  subtract,
  vectorAt,
  type Vector,
} from '../../../shared/vector.ts';
import { fitSegments } from '../../fit/fit.ts';
import { measureSegments, type Segments } from '../../scan/points/segments.ts';
import type { Face, Segmentation } from '../../topology/face.ts';
import { startValuesOf } from '../../fit/model-of.ts';
import { gapAfter, goesRound, type Patch } from '../search/congruent-faces.ts';
import { anchorOf, gapTo, headingOf, lastNormal, surfaceOf, type Surface } from './surface.ts';
import { pointsOf, surveyOf, type Survey } from './survey.ts';

/** The rms slope of a warp. The least draft that moulds are given, half a degree, is steeper. */
const WARP_SLOPE = 0.3 * DEGREE;
/** In units of the noise: the rms height of a warp, and the step between two pieces where they meet. */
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

function probe(
  { stations }: Patch,
  surface: Surface,
): { at: Vector; gap: number; normal: Vector }[] {
  return Array.from({ length: stations.length / 3 }, (_, index) => {
    const at = vectorAt(stations, index);
    return { at, gap: gapTo(surface, at[0], at[1], at[2]), normal: [...lastNormal] };
  });
}

/** The plane or cylinder that the face is but for a warp, if it is not one already. */
function simplerThan(patch: Patch, noise: number): PrimitiveGeometry | undefined {
  const { geometry, centroid } = patch;
  if (geometry.type === 'plane') return undefined;
  const own = probe(patch, patch.surface);
  const isWarp = (slopes: number[], heights: number[]): boolean =>
    rmsOf(slopes) < WARP_SLOPE && rmsOf(heights) < WARP_HEIGHT * noise;
  const normal = normalize(mean(own.map((each) => each.normal)));
  const tilts = own.map((each) => norm(cross(each.normal, normal)));
  const heights = own.map(({ at }) => dot(subtract(at, centroid), normal));
  if (isWarp(tilts, heights)) return { type: 'plane', point: centroid, normal };

  const [point, direction] = [anchorOf(geometry), headingOf(geometry)];
  if (!direction || geometry.type === 'cylinder') return undefined;
  const radii = own.map(({ at }) => norm(reject(subtract(at, point), direction)));
  const radius = radii.reduce((a, b) => a + b) / radii.length;
  const tapers = own.map((each) => dot(each.normal, direction));
  const bulges = radii.map((each) => each - radius);
  return isWarp(tapers, bulges) ? { type: 'cylinder', point, direction, radius } : undefined;
}

function fitted(segments: Segments, start: PrimitiveGeometry, label: number): FittedPrimitive {
  const model: Model = {
    format: 'nfold-model',
    version: 1,
    symmetries: [],
    primitives: [{ id: 'face', ...start, under: [], copies: [{ label, copy: [] }] }],
    constraints: [],
  };
  return fitSegments(segments, model, { polish: false }).primitives[0];
}

const geometryOf = (primitive: FittedPrimitive): PrimitiveGeometry =>
  ({ type: primitive.type, ...startValuesOf(primitive) }) as PrimitiveGeometry;

/** A stretch of a thin ring shows its axis so poorly that only a fit of both stretches can tell. */
function fitTogether({ segments, patches }: Survey, pair: Patch[]): boolean {
  const samples = pair.map((patch) => pointsOf(segments, patch, JOINT_POINTS));
  const positions = Float64Array.of(...samples[0], ...samples[1]);
  const both = measureSegments({ dimension: 3, positions }, new Int32Array(positions.length / 3));
  const joint = surfaceOf(geometryOf(fitted(both, pair[0].geometry, 0)));
  return samples.every((sample, at) => {
    const own = gapAfter(IDENTITY, sample, pair[at].surface);
    return gapAfter(IDENTITY, sample, joint) < Math.hypot(JOINT_RISE * own, 2 * patches.form);
  });
}

function liesOn(piece: Patch, whole: Patch, { segments, segmentation }: Survey): boolean {
  const sample = pointsOf(segments, piece, JOINT_POINTS);
  const chance = Math.sqrt(6 / sample.length);
  return gapAfter(IDENTITY, sample, whole.surface) < (JOINT_RISE + chance) * segmentation.noise;
}

function continues(piece: Patch, whole: Patch, survey: Survey): boolean {
  const { noise } = survey.segmentation;
  const isSliver = piece.points < SLIVER_POINTS;
  const beside = probe(piece, whole.surface);
  const gaps = beside.map(({ gap }) => Math.abs(gap));
  const own = probe(piece, piece.surface);
  const slope = rmsOf(beside.map(({ normal }, at) => norm(cross(normal, own[at].normal))));
  if (rmsOf(gaps) < WARP_HEIGHT * noise) {
    const isLevel = slope < (isSliver ? RING_SLOPE : WARP_SLOPE);
    if (isLevel && Math.min(...gaps) < SEAMLESS * noise) return true;
    if (liesOn(piece, whole, survey)) return true;
  }
  const curved = whole.geometry.type !== 'plane';
  return (
    curved && slope < (isSliver ? SLIVER_SLOPE : RING_SLOPE) && fitTogether(survey, [whole, piece])
  );
}

/** For each face that is a piece of a larger one, that one's label. */
function wholesOf(survey: Survey): Map<number, number> {
  const { faces } = survey.segmentation;
  const larger = new Map<number, Patch>();
  const wholes = new Map<number, number>();
  for (const piece of survey.patches.all) {
    const { neighbours } = faces[piece.label];
    // Stretches of one chamfer need not touch, but they alone lie between the same two faces.
    const isBand = neighbours.length === 2 && piece.geometry.type !== 'plane' && !goesRound(piece);
    const [one, other] = isBand ? neighbours.map((label) => faces[label].neighbours) : [[], []];
    const whole = [...neighbours, ...one.filter((label) => other.includes(label))]
      .flatMap((label) => larger.get(label) ?? [])
      .find((each) => continues(piece, each, survey));
    if (whole) wholes.set(piece.label, wholes.get(whole.label) ?? whole.label);
    larger.set(piece.label, piece);
  }
  return wholes;
}

/** Nothing, if the faces are whole and simple already. */
function simplified(cloud: Cloud, survey: Survey): Segmentation | undefined {
  const { segmentation, patches } = survey;
  const wholes = wholesOf(survey);
  const grown = new Set(wholes.values());
  const starts = new Map<number, PrimitiveGeometry>();
  for (const patch of patches.all.filter(({ label }) => !wholes.has(label))) {
    const simpler = simplerThan(patch, segmentation.noise);
    if (simpler || grown.has(patch.label)) starts.set(patch.label, simpler ?? patch.geometry);
  }
  if (starts.size === 0) return undefined;

  const kept = segmentation.faces.filter(({ label }) => !wholes.has(label));
  const places = new Map(kept.map(({ label }, at) => [label, at]));
  const heirs = segmentation.faces.map(({ label }) => places.get(wholes.get(label) ?? label) ?? 0);
  const labels = segmentation.labels.map((label) => heirs[label] ?? label);
  const segments = measureSegments(cloud, labels);
  const families = Map.groupBy(segmentation.faces, ({ label }) => heirs[label]);
  const faces = kept.map((face, label): Face => {
    const start = starts.get(face.label);
    const pieces = families.get(label) ?? [];
    const around = pieces.flatMap(({ neighbours }) => neighbours.map((other) => heirs[other]));
    const joined = {
      ...face,
      label,
      points: pieces.reduce((sum, { points }) => sum + points, 0),
      area: pieces.reduce((sum, { area }) => sum + area, 0),
      neighbours: [...new Set(around)].filter((other) => other !== label),
    };
    if (!start) return joined;
    const primitive = fitted(segments, start, label);
    return { ...joined, geometry: geometryOf(primitive), rms: primitive.copies[0].rms };
  });
  return { ...segmentation, labels, faces };
}

/** Faces that are made whole show the form error better, which may join further pieces. */
export function consolidate(cloud: Cloud, start: Survey, tolerance?: number): Survey {
  let survey = start;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const next = simplified(cloud, survey);
    if (!next) break;
    survey = surveyOf(cloud, next, tolerance);
  }
  return survey;
}
