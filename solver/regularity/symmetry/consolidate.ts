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
import { measureSegments, thinned, type Segments } from '../../fit/segments.ts';
import type { Face, Segmentation } from '../../segment/segmentation.ts';
import { startValuesOf } from '../model-of.ts';
import { gapAfter, goesRound, type Patch } from './patches.ts';
import { anchorOf, gapTo, headingOf, lastNormal, surfaceOf, type Surface } from './surface.ts';
import type { Survey } from './survey.ts';

/** The rms slope of a warp. The least draft that moulds are given, half a degree, is steeper. */
const WARP_SLOPE = 0.3 * DEGREE;
/** In units of the noise: the rms height of a warp, and the step between two pieces where they meet. */
const WARP_HEIGHT = 3;
const SEAMLESS = 1.5;
/** In the same units: a piece this near its neighbour's surface cannot be told from it. */
const INDISTINCT = 0.75;
/** Curved neighbours whose normals agree this well may be one, if their rms rises by less than this. */
const RING_SLOPE = 8 * DEGREE;
const JOINT_RISE = 1.12;
const JOINT_POINTS = 200;
/** A piece with fewer points shows its slope no better than such a neighbour does. */
const SLIVER_POINTS = 60;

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
function fitTogether({ byLabel, origin }: Segments, pair: Patch[]): boolean {
  const samples = pair.map(({ label }) =>
    thinned(byLabel.get(label)?.positions ?? new Float64Array(0), JOINT_POINTS).map(
      (value, at) => value + origin[at % 3],
    ),
  );
  const positions = Float64Array.of(...samples[0], ...samples[1]);
  const both = measureSegments({ dimension: 3, positions }, new Int32Array(positions.length / 3));
  const joint = surfaceOf(geometryOf(fitted(both, pair[0].geometry, 0)));
  return samples.every(
    (sample, at) =>
      gapAfter(IDENTITY, sample, joint) < JOINT_RISE * gapAfter(IDENTITY, sample, pair[at].surface),
  );
}

function continues(piece: Patch, whole: Patch, segments: Segments, noise: number): boolean {
  const beside = probe(piece, whole.surface);
  const gaps = beside.map(({ gap }) => Math.abs(gap));
  if (rmsOf(gaps) < INDISTINCT * noise) return true;
  const own = probe(piece, piece.surface);
  const slope = rmsOf(beside.map(({ normal }, at) => norm(cross(normal, own[at].normal))));
  const meets = Math.min(...gaps) < SEAMLESS * noise;
  const isLevel = slope < (piece.points < SLIVER_POINTS ? RING_SLOPE : WARP_SLOPE);
  if (meets && isLevel && rmsOf(gaps) < WARP_HEIGHT * noise) return true;
  const curved = whole.geometry.type !== 'plane';
  return curved && slope < RING_SLOPE && fitTogether(segments, [whole, piece]);
}

/** For each face that is a piece of a larger one, that one's label. */
function wholesOf({
  segmentation: { faces, noise },
  segments,
  patches,
}: Survey): Map<number, number> {
  const larger = new Map<number, Patch>();
  const wholes = new Map<number, number>();
  for (const piece of patches.all) {
    const { neighbours } = faces[piece.label];
    // Stretches of one chamfer need not touch, but they alone lie between the same two faces.
    const isBand = neighbours.length === 2 && piece.geometry.type !== 'plane' && !goesRound(piece);
    const [one, other] = isBand ? neighbours.map((label) => faces[label].neighbours) : [[], []];
    const whole = [...neighbours, ...one.filter((label) => other.includes(label))]
      .flatMap((label) => larger.get(label) ?? [])
      .find((each) => continues(piece, each, segments, noise));
    if (whole) wholes.set(piece.label, wholes.get(whole.label) ?? whole.label);
    larger.set(piece.label, piece);
  }
  return wholes;
}

/** Nothing, if the faces are whole and simple already. */
export function consolidate(cloud: Cloud, survey: Survey): Segmentation | undefined {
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
