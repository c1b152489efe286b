/** A freeform surface as a grid of its points, interpolated by cubics through the nearest 4 × 4. */
import type { Freeform } from '../../shared/brep.ts';
import type { DistanceFunction } from '../../shared/geometry.ts';
import {
  cross,
  dot,
  norm,
  normalize,
  subtract,
  vectorAt,
  type Vector,
} from '../../shared/vector.ts';
import { PointTree } from '../neighbours/point-tree.ts';

/** In mm: a tenth of the default tolerance. */
const GRID_ERROR = 1e-4;
const MOST_NODES = 10_000;
const MOST_NODES_A_SIDE = 1025;
/** Where across the grid its error is measured, as shares of its width. */
const ERROR_LINES = [0.07, 0.41, 0.69, 0.95];
const NEWTON_STEPS = 12;
/** In cells: how far past its rim a grid still counts. */
const OVERHANG = 0.1;
/** A grid that closes on itself has nodes from both its rims at the same place. */
const STARTS = 6;

interface Tangents {
  point: Vector;
  alongU: Vector;
  alongV: Vector;
}

/** The Lagrange weights of the nodes 0 to 3 at t, then their derivatives. */
function weightsAt(t: number): number[] {
  const [a, b, c] = [t - 1, t - 2, t - 3];
  // prettier-ignore
  return [
    (-a * b * c) / 6, (t * b * c) / 2, (-t * a * c) / 2, (t * a * b) / 6,
    -(a * b + a * c + b * c) / 6, (t * b + t * c + b * c) / 2,
    -(t * a + t * c + a * c) / 2, (t * a + t * b + a * b) / 6,
  ];
}

/** u and v count cells. */
function evaluate({ columns, rows, positions }: Freeform, u: number, v: number): Tangents {
  const column = Math.min(columns - 4, Math.max(0, Math.floor(u) - 1));
  const row = Math.min(rows - 4, Math.max(0, Math.floor(v) - 1));
  const across = weightsAt(u - column);
  const down = weightsAt(v - row);
  const [point, alongU, alongV] = [
    [0, 0, 0],
    [0, 0, 0],
    [0, 0, 0],
  ];
  for (let j = 0; j < 4; j++) {
    for (let i = 0; i < 4; i++) {
      const at = 3 * ((row + j) * columns + column + i);
      for (let axis = 0; axis < 3; axis++) {
        const value = positions[at + axis];
        point[axis] += across[i] * down[j] * value;
        alongU[axis] += across[i + 4] * down[j] * value;
        alongV[axis] += across[i] * down[j + 4] * value;
      }
    }
  }
  return { point, alongU, alongV };
}

/** Refines a grid until it follows `at`, whose parameters run from 0 to 1. */
export function sampleFreeform(at: (u: number, v: number) => Vector): {
  geometry: Freeform;
  slack: number;
} {
  let [columns, rows] = [9, 5];
  for (;;) {
    const positions = new Float64Array(3 * columns * rows);
    for (let node = 0; node < columns * rows; node++) {
      positions.set(
        at((node % columns) / (columns - 1), Math.floor(node / columns) / (rows - 1)),
        3 * node,
      );
    }
    const geometry: Freeform = { type: 'freeform', columns, rows, positions };
    const errorAt = (u: number, v: number): number => {
      const { point, alongU, alongV } = evaluate(geometry, u, v);
      const miss = subtract(at(u / (columns - 1), v / (rows - 1)), point);
      return Math.abs(dot(miss, normalize(cross(alongU, alongV))));
    };
    let [errorU, errorV] = [0, 0];
    for (const line of ERROR_LINES) {
      const [column, row] = [Math.round(line * (columns - 1)), Math.round(line * (rows - 1))];
      for (let u = 0.5; u < columns - 1; u++) errorU = Math.max(errorU, errorAt(u, row));
      for (let v = 0.5; v < rows - 1; v++) errorV = Math.max(errorV, errorAt(column, v));
    }
    const finest =
      (errorU > errorV ? columns : rows) >= MOST_NODES_A_SIDE || 2 * columns * rows > MOST_NODES;
    if (finest || Math.max(errorU, errorV) <= GRID_ERROR)
      return { geometry, slack: errorU + errorV };
    if (errorU > errorV) columns = 2 * columns - 1;
    else rows = 2 * rows - 1;
  }
}

/** Gauss-Newton from a node. Also says whether the foot lies within the grid. */
function project(grid: Freeform, node: number, target: Vector): [number, boolean] {
  const { columns, rows } = grid;
  const clamp = (value: number, count: number, margin: number): number =>
    Math.min(count - 1 + margin, Math.max(-margin, value));
  // A rim may shrink to a pole, where there is no tangent plane.
  let u = clamp(node % columns, columns, -OVERHANG);
  let v = clamp(Math.floor(node / columns), rows, -OVERHANG);
  for (let step = 0; ; step++) {
    const { point, alongU, alongV } = evaluate(grid, u, v);
    const miss = subtract(target, point);
    const height = dot(miss, normalize(cross(alongU, alongV)));
    const aside = Math.sqrt(Math.max(0, dot(miss, miss) - height * height));
    if (aside <= GRID_ERROR) return [height, true];
    if (step === NEWTON_STEPS) return [height < 0 ? -norm(miss) : norm(miss), false];
    const [uu, uv, vv] = [dot(alongU, alongU), dot(alongU, alongV), dot(alongV, alongV)];
    const [missU, missV] = [dot(miss, alongU), dot(miss, alongV)];
    const determinant = uu * vv - uv * uv || 1;
    u = clamp(u + (vv * missU - uv * missV) / determinant, columns, OVERHANG);
    v = clamp(v + (uu * missV - uv * missU) / determinant, rows, OVERHANG);
  }
}

/** Positive on the side of (along a row) × (down a column). */
export function distanceToFreeform(grid: Freeform): DistanceFunction {
  let tree: PointTree | undefined;
  const nodes = new Int32Array(STARTS);
  const squares = new Float64Array(STARTS);
  return (x, y, z) => {
    tree ??= new PointTree(grid.positions);
    const count = tree.nearestFew(x, y, z, nodes, squares);
    let nearest = Infinity;
    for (let start = 0; start < count; start++) {
      const [height, inside] = project(grid, nodes[start], [x, y, z]);
      if (Math.abs(height) < Math.abs(nearest)) nearest = height;
      if (inside) break;
    }
    return nearest;
  };
}

export function nodesOf({ positions }: Freeform): Vector[] {
  return Array.from({ length: positions.length / 3 }, (_, node) => vectorAt(positions, node));
}
