import type { Dimension } from '../../../shared/cloud.ts';
import { signedDistanceTo, type PrimitiveGeometry } from '../../../shared/geometry.ts';
import { addScaled, normalize, to3D, type Vector } from '../../../shared/vector.ts';
import { normalAt } from '../../brep/surface.ts';
import type { Samples } from './nominal.ts';

export type Projector = (point: Vector) => { point: Vector; normal: Vector };

/** The nearest point of a primitive, and its normal there, towards positive deviations. */
export function projectorOnto(geometry: PrimitiveGeometry): Projector {
  const deviation = signedDistanceTo(geometry);
  return (near) => {
    let point = to3D(near);
    const slope = normalAt(deviation, point);
    const normal = geometry.type === 'circle' ? normalize([slope[0], slope[1], 0]) : slope;
    for (let pass = 0; pass < 2; pass++) {
      point = addScaled(point, normal, -deviation(point[0], point[1], point[2]));
    }
    return { point, normal };
  };
}

/** The plastic number's sequence, which spreads any number of points evenly over a unit square or cube. */
export function evenly(index: number, dimension: Dimension): number[] {
  const root = dimension === 2 ? 1.324717957244746 : 1.2207440846057596;
  return Array.from({ length: dimension }, (_, axis) => (0.5 + index / root ** (axis + 1)) % 1);
}

export class Sampler {
  readonly #positions: number[] = [];
  readonly #normals: number[] = [];
  readonly #labels: number[] = [];

  add(label: number, { point, normal }: ReturnType<Projector>): void {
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
