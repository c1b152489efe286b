/** The surface on which a field is zero, found by following it from cube to cube of a sparse grid. */
import type { Mesh } from '../../../shared/scan.ts';
import { CUBE_TRIANGLES } from './cube-cases.ts';

/** Negative inside the material. It must be infinite far from the seeds, and the surface ends there. */
export type Field = (x: number, y: number, z: number) => number;

/** The grid is stored in blocks of 8 × 8 × 8 nodes. */
const BLOCK_NODES = 512;
/** The most blocks along an axis, half of them on each side of the origin. */
const SPAN = 2 ** 16;
/** A vertex keeps this share of a step away from the nodes, so that no triangle is degenerate. */
const CLEARANCE = 0.02;
/** The corners on a cube's lower face across each axis, as bits of its pattern. */
const LOWER_FACES = [0x55, 0x33, 0x0f];

interface Block {
  values: Float32Array;
  /** One more than the vertex on each of a node's three edges, or 0. */
  vertices: Int32Array;
  visited: Uint8Array;
}

function slotOf(i: number, j: number, k: number): number {
  return (i & 7) | ((j & 7) << 3) | ((k & 7) << 6);
}

class SparseGrid {
  private readonly blocks = new Map<number, Block>();
  private lastKey = NaN;
  private last: Block | undefined;

  blockAt(i: number, j: number, k: number): Block {
    const key = (i >> 3) + SPAN * ((j >> 3) + SPAN * (k >> 3));
    if (key === this.lastKey) return this.last!;
    let block = this.blocks.get(key);
    if (!block) {
      block = {
        values: new Float32Array(BLOCK_NODES).fill(NaN),
        vertices: new Int32Array(3 * BLOCK_NODES),
        visited: new Uint8Array(BLOCK_NODES),
      };
      this.blocks.set(key, block);
    }
    this.lastKey = key;
    return (this.last = block);
  }
}

/** Every piece of the surface that passes through a cube with a seed in it. */
export function contour(field: Field, seeds: Float64Array, step: number): Mesh {
  const grid = new SparseGrid();
  // The offset keeps the grid's nodes off a flat face through the first seed.
  const [x0, y0, z0] = [0, 1, 2].map((axis) => seeds[axis] + 0.37 * step);
  const vertices: number[] = [];
  const triangles: number[] = [];
  const values = new Float64Array(8);
  const pending: number[] = [];

  const visit = (i: number, j: number, k: number): void => {
    const { visited } = grid.blockAt(i, j, k);
    if (visited[slotOf(i, j, k)]) return;
    visited[slotOf(i, j, k)] = 1;
    pending.push(i, j, k);
  };
  const valueAt = (i: number, j: number, k: number): number => {
    const known = grid.blockAt(i, j, k).values;
    const slot = slotOf(i, j, k);
    if (Number.isNaN(known[slot])) known[slot] = field(x0 + i * step, y0 + j * step, z0 + k * step);
    return known[slot];
  };
  const vertexOn = (i: number, j: number, k: number, corner: number, axis: number): number => {
    const known = grid.blockAt(i, j, k).vertices;
    const slot = 3 * slotOf(i, j, k) + axis;
    if (known[slot] === 0) {
      const share = values[corner] / (values[corner] - values[corner | (1 << axis)]);
      vertices.push(x0 + i * step, y0 + j * step, z0 + k * step);
      vertices[vertices.length - 3 + axis] +=
        step * Math.min(1 - CLEARANCE, Math.max(CLEARANCE, share));
      known[slot] = vertices.length / 3;
    }
    return known[slot] - 1;
  };
  const march = (k: number, j: number, i: number): void => {
    let pattern = 0;
    for (let corner = 0; corner < 8; corner++) {
      values[corner] = valueAt(i + (corner & 1), j + ((corner >> 1) & 1), k + (corner >> 2));
      if (values[corner] === Infinity) return;
      if (values[corner] < 0) pattern |= 1 << corner;
    }
    for (const edge of CUBE_TRIANGLES[pattern]) {
      const corner = (edge / 3) | 0;
      triangles.push(
        vertexOn(i + (corner & 1), j + ((corner >> 1) & 1), k + (corner >> 2), corner, edge % 3),
      );
    }
    for (let face = 0; face < 6; face++) {
      const axis = face >> 1;
      const sense = face & 1 ? 1 : -1;
      const corners = sense < 0 ? LOWER_FACES[axis] : 0xff ^ LOWER_FACES[axis];
      if ((pattern & corners) === 0 || (pattern & corners) === corners) continue;
      visit(
        i + (axis === 0 ? sense : 0),
        j + (axis === 1 ? sense : 0),
        k + (axis === 2 ? sense : 0),
      );
    }
  };

  for (let at = 0; at < seeds.length; at += 3) {
    visit(
      Math.floor((seeds[at] - x0) / step),
      Math.floor((seeds[at + 1] - y0) / step),
      Math.floor((seeds[at + 2] - z0) / step),
    );
    while (pending.length > 0) march(pending.pop()!, pending.pop()!, pending.pop()!);
  }
  return { vertices: Float64Array.from(vertices), triangles: Uint32Array.from(triangles) };
}
