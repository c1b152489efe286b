/** Region growing for one face: flood, refit, and move to a richer primitive when the points need one. */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import type { PrimitiveType } from '../../../shared/geometry.ts';
import type { Axis } from '../../geometry/shape.ts';
import { sampleOf, varianceAbout, type Surface } from '../../geometry/surface.ts';
import { refine, type Fit } from '../../geometry/surfaces/refine.ts';
import { sumOf } from '../../math/statistics.ts';
import { chooseSurface, SURFACE_TYPES } from './choose.ts';
import type { Noise } from './energy.ts';
import { TRIAL_POINTS, type Partition } from './partition.ts';
import { facesAlike } from './point-graph.ts';

export interface Region extends Fit {
  points: number[];
}

export interface Seed {
  surface: Surface;
  patch: number[];
}

export interface GrowthOptions {
  /** Axes of faces nearby, and the only types to try. */
  axes?: Axis[];
  allowed?: PrimitiveType[];
  noise?: Noise;
  /** 1 for the points of regions that were grown and rejected. A region that has little else is given up. */
  rejected?: Uint8Array;
}

/** A growing face takes points within this many times the noise of its surface. */
export const GROWTH_BAND = 3;
/** A surface is trusted over this many times the points that it was fitted to. */
const GROWTH_FACTOR = 3;
/** A flood that adds less than this share has met the face's edges. */
const STALLED_GAIN = 0.02;
const MOST_FLOODS = 30;
const REJECTED_SHARE = 0.9;

/** The unassigned points within `band` of the surface that connect to the core, nearest first. */
function flood(
  { graph, labels }: Partition,
  { surface, patch }: Seed,
  band: number,
  limit: number,
): number[] {
  const { positions, neighbours, degree, visits } = graph;
  const points: number[] = [];
  const refused: number[] = [];
  for (const point of patch) {
    visits[point] = 1;
    (Math.abs(surface.measureAt(positions, point)) < band ? points : refused).push(point);
  }
  for (let next = 0; next < points.length && points.length < limit; next++) {
    const first = points[next] * degree;
    for (let slot = first; slot < first + degree; slot++) {
      const point = neighbours[slot];
      if (visits[point] || labels[point] !== UNASSIGNED) continue;
      visits[point] = 1;
      const distance = Math.abs(surface.measureAt(positions, point));
      (distance < band && facesAlike(graph, point, surface) ? points : refused).push(point);
    }
  }
  for (const point of points) visits[point] = 0;
  for (const point of refused) visits[point] = 0;
  return points;
}

export function grow(
  partition: Partition,
  seed: Seed,
  { axes = [], allowed = SURFACE_TYPES, noise = partition.noise, rejected }: GrowthOptions = {},
): Region {
  const { graph } = partition;
  let { surface, patch } = seed;
  let points = patch;
  let most = 0;
  for (let round = 0; round < MOST_FLOODS; round++) {
    const limit = Math.max(points.length, most) * (points.length > 1000 ? 10 : GROWTH_FACTOR);
    points = flood(partition, { surface, patch }, GROWTH_BAND * noise.total, limit);
    if (points.length <= surface.freedom + 2) return { surface, points, variance: Infinity };
    const stalled = points.length <= most * (1 + STALLED_GAIN);
    most = Math.max(most, points.length);
    const trial = partition.sound(points, TRIAL_POINTS);
    if (
      rejected &&
      points.length > TRIAL_POINTS &&
      sumOf(trial, (point) => rejected[point]) > REJECTED_SHARE * trial.length
    )
      return { surface, points, variance: Infinity };
    patch = points.slice(0, seed.patch.length);
    const fit = refine(surface, graph.positions, trial);
    surface = fit.surface;
    if (!stalled && fit.variance < (1.5 - noise.formShare) * noise.total ** 2) continue;
    const { type } = surface;
    const types = allowed.filter((other) => type === 'plane' || other !== 'plane');
    const chosen = chooseSurface(sampleOf(graph, trial), noise, { known: surface, axes, types });
    const improved = chosen.variance < 0.9 * fit.variance;
    if (chosen.variance < fit.variance) surface = chosen.surface;
    if (stalled && !improved) break;
  }
  return {
    surface,
    points,
    variance: varianceAbout(surface, graph.positions, partition.sound(points, 500)),
  };
}
