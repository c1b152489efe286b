/** Collects the sample points of a nominal, and spreads them evenly. */
import type { Dimension } from '../../../shared/cloud.ts';
import { to3D } from '../../../shared/vector.ts';
import type { Samples } from './nominal.ts';
import type { Oriented } from './poses.ts';

/** Point `index` of the R-sequence, which spreads any number of points evenly over a unit square or cube. */
export function lowDiscrepancy(index: number, dimension: Dimension): number[] {
  const root = dimension === 2 ? 1.324717957244746 : 1.2207440846057596;
  return Array.from({ length: dimension }, (_, axis) => (0.5 + index / root ** (axis + 1)) % 1);
}

export class Sampler {
  readonly #positions: number[] = [];
  readonly #normals: number[] = [];
  readonly #labels: number[] = [];

  add(label: number, { point, normal }: Oriented): void {
    this.#positions.push(...to3D(point));
    this.#normals.push(...to3D(normal));
    this.#labels.push(label);
  }

  finish(dimension: Dimension, spacing: number): Samples {
    return {
      dimension,
      positions: Float64Array.from(this.#positions),
      normals: Float64Array.from(this.#normals),
      labels: Int32Array.from(this.#labels),
      spacing,
    };
  }
}
