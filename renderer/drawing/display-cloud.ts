/** A cloud arranged for drawing and picking. */
import type { Dimension } from '../../shared/cloud.ts';
import type { CloudSummary } from '../../shared/project.ts';
import { seededRandom } from '../../shared/random.ts';
import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  mean,
  normalize,
  subtract,
  to3D,
  vectorAt,
  type Vector,
} from '../../shared/vector.ts';
import { inSlices, nextTask } from './in-slices.ts';
import type { View } from './view.ts';

export interface DisplayCloud {
  dimension: Dimension;
  /** The middle of the bounding box. Offsets from it keep their precision as 32-bit floats. */
  origin: Vector;
  radius: number;
  /** Shuffled, so that the first n points are always an even sample. */
  offsets: Float32Array;
  /** Outward, in the order of the offsets, with 127 for 1. */
  normals?: Int8Array;
  /** For each drawn point, its index in the cloud. */
  order: Uint32Array;
  /** The usual distance between neighbours, in millimetres. */
  spacing: number;
}

const SPACING_PROBES = 48;
const SPACING_SAMPLE = 100_000;
const SPACING_NEIGHBOURS = 6;
/** A normal is taken from the points within this many spacings. */
const NORMAL_SPACINGS = 3;

/** k points within r of a probe lie r·√(π/k) apart on a surface, and 2r/k apart on a curve. */
async function estimateSpacing(offsets: Float32Array, dimension: Dimension): Promise<number> {
  const count = offsets.length / 3;
  const sample = Math.min(count, SPACING_SAMPLE);
  if (sample <= SPACING_NEIGHBOURS) return 0;
  const reaches: number[] = [];
  for (let probe = 0; probe < Math.min(sample, SPACING_PROBES); probe++) {
    if (count > 10 * SPACING_SAMPLE && probe % 8 === 0) await nextTask();
    const [x, y, z] = vectorAt(offsets, probe);
    const nearest = new Float64Array(SPACING_NEIGHBOURS + 1).fill(Infinity);
    for (let at = 0; at < 3 * sample; at += 3) {
      const squared =
        (offsets[at] - x) ** 2 + (offsets[at + 1] - y) ** 2 + (offsets[at + 2] - z) ** 2;
      if (squared >= nearest[SPACING_NEIGHBOURS]) continue;
      nearest[SPACING_NEIGHBOURS] = squared;
      nearest.sort();
    }
    reaches.push(Math.sqrt(nearest[SPACING_NEIGHBOURS]));
  }
  const reach = reaches.sort((a, b) => a - b)[reaches.length >> 1];
  const share = sample / count;
  return dimension === 3
    ? reach * Math.sqrt((Math.PI * share) / SPACING_NEIGHBOURS)
    : (2 * reach * share) / SPACING_NEIGHBOURS;
}

/** `positions` are measured from the middle of the cloud's bounding box. */
export async function toDisplayCloud(
  { dimension, min, max }: CloudSummary,
  positions: Float32Array,
  outward?: Float32Array,
): Promise<DisplayCloud> {
  const count = positions.length / 3;
  const origin = to3D(mean([min, max]));
  const random = seededRandom(1);
  const order = new Uint32Array(count);
  await inSlices(count, (from, to) => {
    for (let index = from; index < to; index++) {
      const other = random.below(index + 1);
      order[index] = order[other];
      order[other] = index;
    }
  });
  const gather = async <Values extends Float32Array | Int8Array>(
    source: Float32Array,
    into: Values,
    factor: number,
  ): Promise<Values> => {
    await inSlices(count, (from, to) => {
      for (let drawn = from; drawn < to; drawn++) {
        const at = 3 * order[drawn];
        for (let axis = 0; axis < 3; axis++) into[3 * drawn + axis] = factor * source[at + axis];
      }
    });
    return into;
  };
  const offsets = await gather(positions, new Float32Array(3 * count), 1);
  const normals = outward && (await gather(outward, new Int8Array(3 * count), 127));
  const radius = distance(min, max) / 2 || 1;
  const spacing = await estimateSpacing(offsets, dimension);
  return { dimension, origin, radius, offsets, normals, order, spacing };
}

function drawnPosition(cloud: DisplayCloud, drawn: number): Vector {
  return add(cloud.origin, vectorAt(cloud.offsets, drawn));
}

/** An even sample of the points whose index in the cloud is accepted. */
export function samplePoints(
  cloud: DisplayCloud,
  accepts: (index: number) => boolean,
  most: number,
): Vector[] {
  const points: Vector[] = [];
  for (let drawn = 0; drawn < cloud.order.length && points.length < most; drawn++) {
    if (accepts(cloud.order[drawn])) points.push(drawnPosition(cloud, drawn));
  }
  return points;
}

/**
 * Of the points within `reach` of a plane, an even sample of at most `most`, as two coordinates each.
 * The plane and the coordinates are linear functions: p · normal − level.
 */
export function pointsNear(
  { offsets, origin }: DisplayCloud,
  [plane, first, second]: LevelPlane[],
  reach: number,
  most: number,
): number[] {
  const [x, y, z] = plane.normal;
  const level = plane.level - dot(origin, plane.normal);
  const found: number[] = [];
  for (let at = 0; at < offsets.length && found.length < 2 * most; at += 3) {
    if (Math.abs(offsets[at] * x + offsets[at + 1] * y + offsets[at + 2] * z - level) > reach)
      continue;
    const point = add(origin, vectorAt(offsets, at / 3));
    found.push(dot(point, first.normal) - first.level, dot(point, second.normal) - second.level);
  }
  return found;
}

/** The surface's normal near a place. It points outward if the cloud has normals, and otherwise either way. */
export function normalNear(cloud: DisplayCloud, place: Vector): Vector {
  const { offsets, normals, spacing } = cloud;
  const [x, y, z] = subtract(place, cloud.origin);
  const near: number[] = [];
  for (let at = 0; at < offsets.length; at += 3) {
    const square = (offsets[at] - x) ** 2 + (offsets[at + 1] - y) ** 2 + (offsets[at + 2] - z) ** 2;
    if (square < (NORMAL_SPACINGS * spacing) ** 2) near.push(at / 3);
  }
  const spokes = near.map((drawn) => subtract(vectorAt(offsets, drawn), [x, y, z]));
  const guesses = normals
    ? near.map((drawn) => vectorAt(normals, drawn))
    : spokes.slice(1).map((spoke, at) => cross(spoke, spokes[at]));
  const sum = guesses.reduce(
    (total, guess) => addScaled(total, guess, !normals && dot(total, guess) < 0 ? -1 : 1),
    [0, 0, 0],
  );
  return normalize(sum.some(Boolean) ? sum : [x, y, z || 1e-9]);
}

export interface PickedPoint {
  /** In the cloud. */
  index: number;
  position: Vector;
}

export interface PickQuery {
  cursor: Vector;
  /** Pixels: the radius of a drawn point. */
  cover: number;
  /** Pixels: how far from the cursor a point may be, if none covers it. */
  reach: number;
  accepts(index: number): boolean;
  clip?: LevelPlane;
}

/** The point seen at the cursor: the foremost that covers it, or else the closest within reach. */
export function pickPoint(
  cloud: DisplayCloud,
  view: View,
  { cursor, cover, reach, accepts, clip }: PickQuery,
): PickedPoint | undefined {
  const { offsets, order } = cloud;
  const center = subtract(view.center, cloud.origin);
  const cursorX = dot(center, view.right) + cursor[0] * view.pixelSize;
  const cursorY = dot(center, view.up) + cursor[1] * view.pixelSize;
  const [[rx, ry, rz], [ux, uy, uz], [tx, ty, tz]] = [view.right, view.up, view.toward];
  const limit = Math.max(cover, reach) * view.pixelSize;
  const covering = cloud.dimension === 3 ? cover * view.pixelSize : 0;
  let best = -1;
  let bestMiss = limit;
  let bestHeight = -Infinity;
  for (let drawn = 0; drawn < order.length; drawn++) {
    const x = offsets[3 * drawn];
    const y = offsets[3 * drawn + 1];
    const z = offsets[3 * drawn + 2];
    const across = x * rx + y * ry + z * rz - cursorX;
    if (Math.abs(across) > limit) continue;
    const along = x * ux + y * uy + z * uz - cursorY;
    const miss = Math.max(covering, Math.sqrt(across * across + along * along));
    if (miss > bestMiss) continue;
    const height = x * tx + y * ty + z * tz;
    if ((miss === bestMiss && height <= bestHeight) || !accepts(order[drawn])) continue;
    if (clip && dot(drawnPosition(cloud, drawn), clip.normal) > clip.level) continue;
    [best, bestMiss, bestHeight] = [drawn, miss, height];
  }
  return best < 0 ? undefined : { index: order[best], position: drawnPosition(cloud, best) };
}

/** The points p with p · normal = level. */
export interface LevelPlane {
  normal: Vector;
  level: number;
}
