/** Chains each segment's Gram matrix to the unknowns: H = Σ Jᵀ G J. */
import { COORDINATES, GRAM_SIZE, coordinatesOf, type Gram } from './gram.ts';
import type { Shape } from '../../geometry/shape.ts';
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
  const count = offsetsOf(system, shapes)[shapes.length];
  const matrix = new Float64Array(count * count);
  const gradient = new Float64Array(count);
  const reach = new Float64Array(count);
  const differentiate = differentiator(system, shapes);
  const product = new Float64Array(GRAM_SIZE);
  system.observations.forEach((observation, index) => {
    const { sums } = grams[index];
    const { pointCount } = observation.segment;
    // Angles are differentiated as arcs, so that one noise threshold serves every coordinate.
    const last = shapes[observation.element].kind === 'cone' ? size : 1;
    const units = [1, 1, 1, size, size, size, 1, last];
    const { unknowns, columns } = differentiate(elementsOf(observation), (trial) =>
      coordinatesOf(place(observation, trial)).map((value, k) => value * units[k]),
    );
    const tilt = sums[3 * (GRAM_SIZE + 1)] + sums[4 * (GRAM_SIZE + 1)] + sums[5 * (GRAM_SIZE + 1)];
    const weights = [pointCount, pointCount, pointCount, tilt, tilt, tilt, pointCount];
    weights.push(sums[7 * (GRAM_SIZE + 1)]);
    columns.forEach((column, i) => {
      product.fill(0);
      for (let k = 0; k < COORDINATES; k++) {
        const slope = (column[k] /= units[k]);
        if (slope === 0) continue;
        reach[unknowns[i]] += weights[k] * slope * slope;
        for (let l = 0; l < GRAM_SIZE; l++) product[l] += slope * sums[k * GRAM_SIZE + l];
      }
      gradient[unknowns[i]] += product[COORDINATES];
      for (let j = 0; j <= i; j++) {
        let sum = 0;
        for (let k = 0; k < COORDINATES; k++) sum += product[k] * columns[j][k];
        matrix[unknowns[i] * count + unknowns[j]] += sum;
        if (j < i) matrix[unknowns[j] * count + unknowns[i]] += sum;
      }
    });
  });
  return { count, matrix, gradient, reach };
}
