/** A scan's size, spacing and noise. Every threshold follows from this one record. */
import type { Dimension } from '../../../shared/cloud.ts';
import { typesOf } from '../../../shared/geometry.ts';
import { distance, vectorAt, vectorsOf, type Vector } from '../../../shared/vector.ts';
import { sampleOf } from '../../geometry/surface.ts';
import { startsFor } from '../../geometry/surfaces/index.ts';
import { refine } from '../../geometry/surfaces/refine.ts';
import type { PointTree } from '../../math/point-tree.ts';
import { randomIndices, thinned } from '../../math/sampling.ts';
import { chiSquareAt, quantileOf } from '../../math/statistics.ts';

export interface Scale {
  /** The width of the part, outliers aside, in mm. */
  size: number;
  /** The side of the square that one point covers; in 2D, the step between points. */
  spacing: number;
  /** One standard deviation of the points about their surface, in mm. */
  noise: number;
}

export interface MeasuredScale extends Scale {
  /** The noise at the median place, which edges and outliers raise. */
  usualNoise: number;
  /** The noise in the smoothest few of the smallest neighbourhoods: truer where thin walls spoil most others. */
  finestNoise: number;
  /** The centre points of the smallest neighbourhoods, the smoothest first. */
  smoothest: number[];
}

/** Points with a tree over them. Normals, of either sense, help to fit cylinders. */
export interface Searchable {
  positions: Float64Array;
  tree: PointTree;
  normals?: ArrayLike<number>;
}

const PROBES = 300;
/** Exact points are given this share of the part's size as noise, which is above single precision's. */
export const LEAST_NOISE = 1e-6;
/** The surfaces that a neighbourhood is fitted with, and the unknowns that they use up, by dimension. */
const LOCAL = {
  2: { types: ['circle'], unknowns: 3, points: 6 },
  3: { types: ['sphere', 'cylinder'], unknowns: 6, points: 18 },
} as const;
const MOST_POINTS = { 2: 4096, 3: 72 };
/** A neighbourhood shows the surface, and not just noise, once its radius is this many times the noise. */
const ELONGATION = 7;

/** The median place of the points, and the width of the part about it. */
export function extentOf(positions: Float64Array): { middle: Vector; size: number } {
  const points = vectorsOf(thinned(positions, 1000));
  const middle = [0, 1, 2].map((axis) => quantileOf(points, 0.5, (point) => point[axis]));
  return { middle, size: 2 * quantileOf(points, 0.9, (point) => distance(point, middle)) };
}

/** The usual radius about a point that holds `count` points, itself included. */
export function usualReach(tree: PointTree, count: number): number {
  const points = vectorsOf(thinned(tree.sorted, PROBES));
  return quantileOf(points, 0.5, (point) => tree.around(point, count).reach);
}

/** The usual distance between points, from the `count` nearest (itself included) to each of a few hundred. */
export function spacingOf(tree: PointTree, dimension: Dimension, count = 13): number {
  const reach = usualReach(tree, count);
  // // The median area within the k-th of randomly scattered neighbours is that of k − 1/3 points.
  const room = Math.max(1, Math.min(count, tree.order.length) - 4 / 3);
  return dimension === 2 ? (2 * reach) / room : reach * Math.sqrt(Math.PI / room);
}

/** The scatter of the `count` points around one about the simple surface that fits them best. */
export function noiseAround(
  cloud: Searchable,
  point: number,
  dimension: Dimension,
  count: number = LOCAL[dimension].points,
): number {
  const { positions, tree } = cloud;
  const { types, unknowns } = LOCAL[dimension];
  const sample = sampleOf(cloud, tree.around(vectorAt(positions, point), count).indices);
  const fits = types.flatMap((type) => startsFor(type, sample).slice(0, 1));
  const variances = fits.map(
    ({ surface }) => refine(surface, positions, sample.points, 4).variance,
  );
  const flat = startsFor(typesOf(dimension)[0], sample).map(({ variance }) => variance);
  const { length } = sample.points;
  return Math.sqrt((Math.min(...flat, ...variances) * length) / Math.max(1, length - unknowns));
}

/**
 * Fits ever larger neighbourhoods, until they are much wider than thick. Those that lie across an edge
 * or hold an outlier are rough, so the noise is read from their lower quartile, corrected by that of χ².
 */
export function measureScale(cloud: Searchable, dimension: Dimension): MeasuredScale {
  const { positions, tree } = cloud;
  const total = positions.length / 3;
  const { size } = extentOf(positions);
  const { points: fewest, unknowns } = LOCAL[dimension];
  let best: MeasuredScale | undefined;
  let longest = 0;
  let finest: Pick<MeasuredScale, 'finestNoise' | 'smoothest'> | undefined;
  for (
    let count = fewest;
    !best || count <= Math.min(total / 4, MOST_POINTS[dimension]);
    count *= 2
  ) {
    const probes = Array.from(randomIndices(total, count > 100 ? PROBES / 3 : PROBES), (point) => ({
      point,
      noise: noiseAround(cloud, point, dimension, count),
    })).sort((a, b) => a.noise - b.noise);
    const freedom = Math.max(2, Math.min(count, total) - unknowns);
    const noiseAt = (share: number, z: number): number => {
      const expected = Math.sqrt(chiSquareAt(z, freedom) / freedom);
      return Math.max(
        quantileOf(probes, share, ({ noise }) => noise) / expected || 0,
        LEAST_NOISE * size,
      );
    };
    const noise = noiseAt(0.25, -0.6745);
    finest ??= { finestNoise: noiseAt(0.03, -3), smoothest: probes.map(({ point }) => point) };
    const spacing = spacingOf(tree, dimension, count);
    const scale = { size, spacing, noise, usualNoise: noiseAt(0.5, 0), ...finest };
    const elongation = usualReach(tree, count) / noise;
    // The fewest points of a thick band lie near a surface by chance, so they must reach farther still.
    if (elongation > ELONGATION * (count === fewest ? 2 : 1)) return scale;
    if (!best || elongation > longest) [best, longest] = [scale, elongation];
  }
  return best;
}
