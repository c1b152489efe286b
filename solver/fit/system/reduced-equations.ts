/** The normal equations within the constraints' tangent space Z: Zᵀ H Z y = −Zᵀ g. */
import {
  accumulate,
  cholesky,
  innerProduct,
  nullVectors,
  solve,
  type Cholesky,
} from '../../math/cholesky.ts';
import { combine, sparseProduct, type SparseVector } from '../../math/sparse.ts';
import type { NormalEquations } from './normal-equations.ts';
import type { TangentSpace } from './tangent-space.ts';

/** A direction that changes the distances by under a millionth of what it moves is left free. */
const SMALLEST_PIVOT = 1e-12;
/** A step's reach counts as at least this share of the largest, so that rounding is not scaled up. */
const LEAST_REACH = 1e-7;

export interface ReducedEquations extends TangentSpace {
  unknowns: number;
  matrix: Float64Array;
  gradient: Float64Array;
  factor: Cholesky;
  /** Orthonormal steps that change neither the distances nor the constraints. */
  freeSteps: Float64Array[];
}

function orthonormalize(vectors: Float64Array[]): Float64Array[] {
  vectors.forEach((vector, index) => {
    for (const other of vectors.slice(0, index)) {
      accumulate(vector, other, -innerProduct(vector, other));
    }
    const length = Math.sqrt(innerProduct(vector, vector));
    vectors[index] = vector.map((value) => value / length);
  });
  return vectors;
}

export function reduce(equations: NormalEquations, space: TangentSpace): ReducedEquations {
  const { count, reach } = equations;
  const floor = LEAST_REACH * reach.reduce((a, b) => Math.max(a, b), 1);
  const basis = space.basis.map(({ indices, values }): SparseVector => {
    const squared = values.reduce((sum, value, at) => sum + value * value * reach[indices[at]], 0);
    const length = Math.sqrt(Math.max(squared, floor));
    return { indices, values: values.map((value) => value / length) };
  });
  const size = basis.length;
  const matrix = new Float64Array(size * size);
  const product = new Float64Array(count);
  basis.forEach((vector, i) => {
    for (let row = 0; row < count; row++) {
      product[row] = sparseProduct(vector, equations.matrix, row * count);
    }
    for (let j = 0; j <= i; j++) {
      matrix[i * size + j] = matrix[j * size + i] = sparseProduct(basis[j], product);
    }
  });
  const factor = cholesky(matrix, size, 0, SMALLEST_PIVOT);
  return {
    basis,
    redundant: space.redundant,
    unknowns: count,
    matrix,
    gradient: Float64Array.from(basis, (vector) => sparseProduct(vector, equations.gradient)),
    factor,
    freeSteps: orthonormalize(nullVectors(factor).map((vector) => combine(basis, vector, count))),
  };
}

export interface Step {
  change: Float64Array;
  /** How much the cost would fall, were the problem linear. */
  gain: number;
}

/** The Levenberg–Marquardt step, with no part along what the data leave free. */
export function dampedStep(reduced: ReducedEquations, damping: number): Step {
  const { basis, matrix, gradient } = reduced;
  const factor = damping === 0 ? reduced.factor : cholesky(matrix, basis.length, damping, 0);
  const amounts = solve(factor, gradient).map((value) => -value);
  const change = combine(basis, amounts, reduced.unknowns);
  for (const free of reduced.freeSteps) accumulate(change, free, -innerProduct(change, free));
  const gain = damping * innerProduct(amounts, amounts) - innerProduct(amounts, gradient);
  return { change, gain };
}
