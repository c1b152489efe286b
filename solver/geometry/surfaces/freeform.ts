/** A freeform surface as a grid of its points, interpolated by cubics through the nearest 4 × 4. */
import type { Freeform } from '../../../shared/brep.ts';
import { cross, dot, norm, normalize, subtract, UP, type Vector } from '../../../shared/vector.ts';
import { PointTree } from '../../math/point-tree.ts';
import { fieldOfProjection, type DistanceField, type Projection } from '../surface.ts';

/** How far a grid may depart from its surface, in mm: a tenth of the default tolerance. */
const GRID_ERROR = 1e-4;
const MOST_NODES = 10_000;
const MOST_NODES_A_SIDE = 1025;
/** Where across the grid its error is measured, as shares of its width. */
const ERROR_LINES = [0.07, 0.41, 0.69, 0.95];
const NEWTON_STEPS = 12;
/** A grid's surface extends this many cells past its rim. */
const OVERHANG = 0.1;
/** A projection that ends within this many mm of the point needs no other start. */
const ON_SURFACE = 0.01;
/** Projection starts from up to this many cells: the nearest may be across a seam or behind a thin blade. */
const STARTS = 6;

interface Tangents {
  point: Vector;
  alongU: Vector;
  alongV: Vector;
}

const [across, down] = [new Float64Array(8), new Float64Array(8)];

/** The Lagrange weights of the nodes 0 to 3 at t, then their derivatives. */
function setWeights(weights: Float64Array, t: number): void {
  const a = t - 1;
  const b = t - 2;
  const c = t - 3;
  weights[0] = (-a * b * c) / 6;
  weights[1] = (t * b * c) / 2;
  weights[2] = (-t * a * c) / 2;
  weights[3] = (t * a * b) / 6;
  weights[4] = -(a * b + a * c + b * c) / 6;
  weights[5] = (t * b + t * c + b * c) / 2;
  weights[6] = -(t * a + t * c + a * c) / 2;
  weights[7] = (t * a + t * b + a * b) / 6;
}

/** The point and tangents at (u, v), which are measured in cells. */
function evaluate({ columns, rows, positions }: Freeform, u: number, v: number): Tangents {
  const column = Math.min(columns - 4, Math.max(0, Math.floor(u) - 1));
  const row = Math.min(rows - 4, Math.max(0, Math.floor(v) - 1));
  setWeights(across, u - column);
  setWeights(down, v - row);
  const point = [0, 0, 0];
  const alongU = [0, 0, 0];
  const alongV = [0, 0, 0];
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

/** Projects a point onto the grid, by Gauss–Newton steps from the middle of a cell. */
function projectFrom(grid: Freeform, cell: number, target: Vector): Projection {
  const { columns, rows } = grid;
  const clamp = (value: number, count: number): number =>
    Math.min(count - 1 + OVERHANG, Math.max(-OVERHANG, value));
  let u = (cell % (columns - 1)) + 0.5;
  let v = Math.floor(cell / (columns - 1)) + 0.5;
  for (let step = 0; ; step++) {
    const { point, alongU, alongV } = evaluate(grid, u, v);
    const miss = subtract(target, point);
    const normal = normalize(cross(alongU, alongV));
    const height = dot(miss, normal);
    const aside = Math.sqrt(Math.max(0, dot(miss, miss) - height * height));
    if (aside <= GRID_ERROR) return { point, normal, distance: height };
    const uu = dot(alongU, alongU);
    const uv = dot(alongU, alongV);
    const vv = dot(alongV, alongV);
    const determinant = uu * vv - uv * uv || 1;
    const nextU = clamp(
      u + (vv * dot(miss, alongU) - uv * dot(miss, alongV)) / determinant,
      columns,
    );
    const nextV = clamp(v + (uu * dot(miss, alongV) - uv * dot(miss, alongU)) / determinant, rows);
    const stuck =
      Math.abs(nextU - u) * Math.sqrt(uu) + Math.abs(nextV - v) * Math.sqrt(vv) < aside / 100;
    if (stuck || step === NEWTON_STEPS) {
      return { point, normal, distance: height < 0 ? -norm(miss) : norm(miss) };
    }
    u = nextU;
    v = nextV;
  }
}

/** The middle of each cell. Unlike nodes, these stay apart where a rim shrinks to a pole. */
function cellMiddles({ columns, rows, positions }: Freeform): Float64Array {
  return Float64Array.from({ length: 3 * (columns - 1) * (rows - 1) }, (_, at) => {
    const above = at + 3 * Math.floor(at / (3 * (columns - 1)));
    const below = above + 3 * columns;
    return (positions[above] + positions[above + 3] + positions[below] + positions[below + 3]) / 4;
  });
}

/** The distance from a grid, positive on the side of (along a row) × (down a column). */
export function freeformField(grid: Freeform): DistanceField {
  let tree: PointTree | undefined;
  const cells = new Int32Array(STARTS);
  const squares = new Float64Array(STARTS);
  return fieldOfProjection((target) => {
    tree ??= new PointTree(cellMiddles(grid));
    const count = tree.nearestFew(target[0], target[1], target[2], cells, squares);
    let nearest: Projection = { point: target, normal: UP, distance: Infinity };
    for (let start = 0; start < count && !(Math.abs(nearest.distance) <= ON_SURFACE); start++) {
      const found = projectFrom(grid, cells[start], target);
      if (Math.abs(found.distance) < Math.abs(nearest.distance)) nearest = found;
    }
    return nearest;
  });
}
