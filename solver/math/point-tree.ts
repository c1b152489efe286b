/** A balanced k-d tree on typed arrays. Points take three numbers; in 2D their z is 0. */
import type { Vector } from '../../shared/vector.ts';

const LEAF_POINTS = 16;
/** The size of a search's stack, which is deeper than any tree of 2³¹ points. */
const STACK_DEPTH = 64;

export class PointTree {
  /** The points' indices, leaf by leaf: points that are close here are close in space. */
  readonly order: Int32Array;
  /** The points in that order. */
  readonly sorted: Float64Array;
  /** Node n has the children 2n and 2n + 1, which halve its range of points. */
  private readonly axes: Uint8Array;
  private readonly splits: Float64Array;
  private readonly pending = new Int32Array(3 * STACK_DEPTH);
  private readonly gaps = new Float64Array(STACK_DEPTH);
  private readonly oneIndex = new Int32Array(1);
  private readonly oneSquare = new Float64Array(1);

  constructor(positions: Float64Array) {
    const count = positions.length / 3;
    this.sorted = positions.slice();
    this.order = new Int32Array(count);
    for (let index = 0; index < count; index++) this.order[index] = index;
    const nodes = 2 ** Math.ceil(Math.log2(count / LEAF_POINTS + 1));
    this.axes = new Uint8Array(nodes);
    this.splits = new Float64Array(nodes);
    this.divide(1, 0, count);
  }

  /** Makes this the tree of `sorted`. Returns the indices that the points had before. */
  renumber(): Int32Array {
    const before = this.order.slice();
    for (let index = 0; index < before.length; index++) this.order[index] = index;
    return before;
  }

  /** The index of the nearest point, or -1 if none is closer than `reach`. */
  nearest(x: number, y: number, z: number, reach = Infinity): number {
    return this.nearestFew(x, y, z, this.oneIndex, this.oneSquare, reach) ? this.oneIndex[0] : -1;
  }

  /**
   * Fills `indices` with the nearest points closer than `reach`, nearest first, and `squares` with
   * their squared distances. Returns how many there are: at most the length of `indices`.
   */
  nearestFew(
    x: number,
    y: number,
    z: number,
    indices: Int32Array,
    squares: Float64Array,
    reach = Infinity,
  ): number {
    const { sorted, order, axes, splits, pending, gaps } = this;
    const wanted = indices.length;
    let worst = reach * reach;
    let found = 0;
    let node = 1;
    let low = 0;
    let high = order.length;
    let depth = 0;
    for (;;) {
      while (high - low > LEAF_POINTS) {
        const middle = (low + high) >>> 1;
        const axis = axes[node];
        const gap = (axis === 0 ? x : axis === 1 ? y : z) - splits[node];
        const at = 3 * depth;
        gaps[depth++] = gap * gap;
        node *= 2;
        if (gap < 0) {
          pending[at] = node + 1;
          pending[at + 1] = middle;
          pending[at + 2] = high;
          high = middle;
        } else {
          pending[at] = node++;
          pending[at + 1] = low;
          pending[at + 2] = middle;
          low = middle;
        }
      }
      for (let index = low; index < high; index++) {
        const dx = sorted[3 * index] - x;
        const dy = sorted[3 * index + 1] - y;
        const dz = sorted[3 * index + 2] - z;
        const square = dx * dx + dy * dy + dz * dz;
        if (!(square < worst)) continue;
        let slot = found < wanted ? found++ : wanted - 1;
        for (; slot > 0 && squares[slot - 1] > square; slot--) {
          squares[slot] = squares[slot - 1];
          indices[slot] = indices[slot - 1];
        }
        squares[slot] = square;
        indices[slot] = order[index];
        if (found === wanted) worst = squares[wanted - 1];
      }
      do if (--depth < 0) return found;
      while (!(gaps[depth] < worst));
      node = pending[3 * depth];
      low = pending[3 * depth + 1];
      high = pending[3 * depth + 2];
    }
  }

  /** The `count` points nearest to a place, nearest first, and the distance to the last of them. */
  around(
    [x, y, z = 0]: Vector,
    count: number,
    limit = Infinity,
  ): { indices: Int32Array; reach: number } {
    const [indices, squares] = [new Int32Array(count), new Float64Array(count)];
    const found = this.nearestFew(x, y, z, indices, squares, limit);
    return { indices: indices.subarray(0, found), reach: Math.sqrt(squares[found - 1]) };
  }

  /** The indices of all points no farther than `radius`, in no particular order. */
  within(x: number, y: number, z: number, radius: number): number[] {
    const { sorted, order, axes, splits } = this;
    const found: number[] = [];
    const visit = (node: number, low: number, high: number): void => {
      if (high - low > LEAF_POINTS) {
        const middle = (low + high) >>> 1;
        const gap = (axes[node] === 0 ? x : axes[node] === 1 ? y : z) - splits[node];
        if (gap <= radius) visit(2 * node, low, middle);
        if (gap >= -radius) visit(2 * node + 1, middle, high);
        return;
      }
      for (let index = low; index < high; index++) {
        const dx = sorted[3 * index] - x;
        const dy = sorted[3 * index + 1] - y;
        const dz = sorted[3 * index + 2] - z;
        if (dx * dx + dy * dy + dz * dz <= radius * radius) found.push(order[index]);
      }
    };
    visit(1, 0, order.length);
    return found;
  }

  private divide(node: number, low: number, high: number): void {
    if (high - low <= LEAF_POINTS) return;
    const axis = this.widestAxis(low, high);
    const middle = (low + high) >>> 1;
    this.select(axis, middle, low, high - 1);
    this.axes[node] = axis;
    this.splits[node] = this.sorted[3 * middle + axis];
    this.divide(2 * node, low, middle);
    this.divide(2 * node + 1, middle, high);
  }

  /** The axis along which a range of points spreads most, judged from a few dozen of them. */
  private widestAxis(low: number, high: number): number {
    const stride = 1 + ((high - low) >>> 5);
    let widest = 0;
    let widestExtent = -1;
    for (let axis = 0; axis < 3; axis++) {
      let least = Infinity;
      let most = -Infinity;
      for (let index = low; index < high; index += stride) {
        const value = this.sorted[3 * index + axis];
        if (value < least) least = value;
        if (value > most) most = value;
      }
      if (most - least <= widestExtent) continue;
      widest = axis;
      widestExtent = most - least;
    }
    return widest;
  }

  /** Hoare's selection: no point before `rank` is then above it on the axis, and none after below. */
  private select(axis: number, rank: number, first: number, last: number): void {
    const { sorted, order } = this;
    while (first < last) {
      // Scans come in rows and slices, on which a pivot at a regular place does badly.
      const scattered = (Math.imul(first ^ (last << 7), 0x9e3779b1) >>> 1) % (last - first + 1);
      const pivot = sorted[3 * (first + scattered) + axis];
      let left = first;
      let right = last;
      while (left <= right) {
        while (sorted[3 * left + axis] < pivot) left++;
        while (sorted[3 * right + axis] > pivot) right--;
        if (left > right) break;
        for (let part = 0; part < 3; part++) {
          const value = sorted[3 * left + part];
          sorted[3 * left + part] = sorted[3 * right + part];
          sorted[3 * right + part] = value;
        }
        const index = order[left];
        order[left++] = order[right];
        order[right--] = index;
      }
      if (right < rank) first = left;
      if (rank < left) last = right;
    }
  }
}
