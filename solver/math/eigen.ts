/** Fits in closed form, which need no start values. Points are rows of two or three numbers. */
import { EigenvalueDecomposition } from 'ml-matrix';
import { addScaled, dot, mean, subtract, vectorAt, type Vector } from '../../shared/vector.ts';

export interface Principal {
  /** Rising. */
  values: number[];
  vectors: number[][];
}

export function eigenvectorsOf(matrix: number[][]): Principal {
  const decomposition = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  const values = decomposition.realEigenvalues;
  const vectors = decomposition.eigenvectorMatrix;
  return { values, vectors: values.map((_, column) => vectors.getColumn(column)) };
}

/** Of Σ r rᵀ over the rows. */
export function principalAxes(rows: number[][]): Principal {
  const size = rows[0].length;
  const matrix = rows[0].map(() => new Array<number>(size).fill(0));
  for (const row of rows) {
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) matrix[i][j] += row[i] * row[j];
  }
  return eigenvectorsOf(matrix);
}

export function rowsOf(positions: Float64Array, dimension = 3): Vector[] {
  return Array.from({ length: positions.length / 3 }, (_, index) =>
    vectorAt(positions, index).slice(0, dimension),
  );
}

export interface FlatFit extends Principal {
  point: Vector;
}

/** The line or plane: its normal is the first vector, and its cost the first value. */
export function fitFlat(points: Vector[]): FlatFit {
  const point = mean(points);
  return { point, ...principalAxes(points.map((each) => subtract(each, point))) };
}

/** In spreads of the points: a straighter arc is given this radius, which still lets it bend. */
const LARGEST_RADIUS = 1e4;

/** Taubin's circle or sphere, which is nearly free of bias on short arcs. */
export function fitRound(points: Vector[]): { center: Vector; radius: number; cost: number } {
  const middle = mean(points);
  const offsets = points.map((point) => subtract(point, middle));
  const meanSquare = offsets.reduce((sum, offset) => sum + dot(offset, offset), 0) / points.length;
  const spread = Math.sqrt(meanSquare) || 1;
  const { values, vectors } = principalAxes(
    offsets.map((offset) => [(dot(offset, offset) - meanSquare) / (2 * spread), ...offset]),
  );
  const [bend, ...linear] = vectors[0];
  const radius = spread / Math.max(Math.abs(bend), 1 / LARGEST_RADIUS);
  return {
    center: addScaled(middle, linear, bend < 0 ? radius : -radius),
    radius,
    cost: values[0],
  };
}
