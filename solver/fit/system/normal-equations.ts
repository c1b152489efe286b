/** Chains each segment's Gram matrix to the unknowns: H = Σ Jᵀ G J. */
import { distance } from '../../../shared/vector.ts';
import type { Spline } from '../../geometry/curves/spline.ts';
import type { Shape } from '../../geometry/shape.ts';
import type { Surface } from '../../geometry/surface.ts';
import type { Gram } from './measure.ts';
import { differentiator, elementsOf, offsetsOf, place, type System } from './system.ts';

export interface NormalEquations {
  count: number;
  matrix: Float64Array;
  gradient: Float64Array;
  /**
   * How far each unknown moves the copies, squared and summed over their points, whether or not the
   * distances feel it. The matrix's diagonal, and its rounding, are judged against this.
   */
  reach: Float64Array;
}

export function normalEquations(system: System, shapes: Shape[], grams: Gram[]): NormalEquations {
  const { size } = system;
  const count = offsetsOf(shapes)[shapes.length];
  const matrix = new Float64Array(count * count);
  const gradient = new Float64Array(count);
  const reach = new Float64Array(count);
  const differentiate = differentiator(system, shapes);
  system.observations.forEach((observation, index) => {
    const { sums } = grams[index];
    const { pointCount, centroid, spread } = observation.segment;
    const copy = place(observation, shapes);
    const { freedom, unknowns: own } = copy;
    // A plane's or axis's point may also slide, which is no step of its unknowns but still a move.
    const { unknowns, columns } = differentiate(elementsOf(observation), (trial) => {
      const moved = place(observation, trial);
      return [...copy.stepTo(moved as Surface & Spline, size), ...moved.point];
    });
    const lever = Math.hypot(spread, distance(centroid, copy.point));
    const product = new Array<number>(freedom + 1);
    columns.forEach((column, i) => {
      product.fill(0);
      for (let k = 0; k < column.length; k++) {
        const angular = k < freedom && own[k].angular;
        const slope = angular ? (column[k] /= size) : column[k];
        reach[unknowns[i]] += pointCount * (angular ? lever * slope : slope) ** 2;
        if (slope === 0 || k >= freedom) continue;
        for (let l = 0; l <= freedom; l++) product[l] += slope * sums[k * (freedom + 1) + l];
      }
      gradient[unknowns[i]] += product[freedom];
      for (let j = 0; j <= i; j++) {
        let sum = 0;
        for (let k = 0; k < freedom; k++) sum += product[k] * columns[j][k];
        matrix[unknowns[i] * count + unknowns[j]] += sum;
        if (j < i) matrix[unknowns[j] * count + unknowns[i]] += sum;
      }
    });
  });
  return { count, matrix, gradient, reach };
}
