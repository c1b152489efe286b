/** Gathers a reader's polygons, and turns them into triangles once the vertices are known. */
import earcut from 'earcut';
import { InputError } from '../../../shared/errors.ts';
import { limits } from '../../../shared/limits.ts';

/** A closed surface has two triangles for each vertex. */
const MOST_TRIANGLES = 2 * limits.points;
/** Splitting a polygon can take time that grows as the square of its corners. */
const MOST_CORNERS = 20_000;

export function refuseTooManyTriangles(count: number): void {
  if (count <= MOST_TRIANGLES) return;
  const [held, limit] = [count, MOST_TRIANGLES].map((value) => value.toLocaleString('en'));
  throw new InputError(`${held} triangles are more than the limit of ${limit}; thin the mesh`);
}

export interface Faces {
  triangles: Uint32Array;
  /** One label for each triangle. */
  labels?: Int32Array;
}

/** Splits a polygon, which may be concave, into triples of positions in `corners`, wound as it is. */
function splitPolygon(corners: Int32Array, vertices: Float64Array): number[] {
  const at = (corner: number, axis: number): number =>
    vertices[3 * corners[corner % corners.length] + (axis % 3)] -
    vertices[3 * corners[0] + (axis % 3)];
  const turn = (from: number, to: number, axis: number): number =>
    at(from, axis + 1) * at(to, axis + 2) - at(from, axis + 2) * at(to, axis + 1);
  const areas = [0, 1, 2].map((axis) =>
    corners.reduce((sum, _, corner) => sum + turn(corner, corner + 1, axis), 0),
  );
  const axis = areas.map(Math.abs).indexOf(Math.max(...areas.map(Math.abs)));
  if (corners.length === 4) {
    return turn(1, 2, axis) * turn(2, 3, axis) >= 0 ? [0, 1, 2, 0, 2, 3] : [1, 2, 3, 1, 3, 0];
  }
  const split = earcut(
    [...corners.keys()].flatMap((corner) => [at(corner, axis + 1), at(corner, axis + 2)]),
  );
  let area = 0;
  for (let first = 0; first < split.length; first += 3) {
    const [a, b, c] = split.slice(first, first + 3);
    area += turn(a, b, axis) + turn(b, c, axis) + turn(c, a, axis);
  }
  return area * areas[axis] < 0 ? split.reverse() : split;
}

export class FaceCollector {
  /** Each polygon in turn: the number of its corners, its label, then the corners. */
  private entries = new Int32Array(1024);
  private length = 0;
  private triangleCount = 0;
  private hasLabels = false;
  private highest = { index: -1, place: '', number: 0 };

  get isEmpty(): boolean {
    return this.triangleCount === 0;
  }

  /** `corners` count from 0. `place` and `number` name the face in a message: line 12. */
  add(corners: number[], place: string, number: number, label?: number): void {
    if (corners.length < 3) return;
    if (corners.length > MOST_CORNERS) {
      throw new InputError(`${place} ${number}: a face may have at most ${MOST_CORNERS} corners`);
    }
    if (label !== undefined && (label | 0) !== label) {
      throw new InputError(`${place} ${number}: the label ${label} is not a 32-bit whole number`);
    }
    refuseTooManyTriangles((this.triangleCount += corners.length - 2));
    if (this.length + 2 + corners.length > this.entries.length) {
      const { entries } = this;
      this.entries = new Int32Array(Math.ceil(1.5 * entries.length) + corners.length);
      this.entries.set(entries);
    }
    this.hasLabels ||= label !== undefined;
    this.entries[this.length++] = corners.length;
    this.entries[this.length++] = label ?? 0;
    for (const index of corners) {
      if (index >>> 0 !== index) {
        throw new InputError(`${place} ${number}: a face names a vertex that does not exist`);
      }
      if (index > this.highest.index) this.highest = { index, place, number };
      this.entries[this.length++] = index;
    }
  }

  /** Whether any face has one of these vertices as a corner. */
  namesAny(vertices: number[]): boolean {
    const { entries } = this;
    const sought = new Set(vertices);
    for (let at = 0; sought.size > 0 && at < this.length; at += 2 + entries[at]) {
      for (let corner = at + 2; corner < at + 2 + entries[at]; corner++) {
        if (sought.has(entries[corner])) return true;
      }
    }
    return false;
  }

  /** `leftOut` lists, in order, the file's vertices that `vertices` lacks. Their faces go too. */
  finish(vertices: Float64Array, leftOut: number[]): Faces {
    const { entries, highest } = this;
    const renumbered = new Int32Array(vertices.length / 3 + leftOut.length);
    if (highest.index >= renumbered.length) {
      throw new InputError(
        `${highest.place} ${highest.number}: a face names a vertex beyond the ${renumbered.length} that the file has`,
      );
    }
    for (let row = 0, skipped = 0; row < renumbered.length; row++) {
      renumbered[row] = leftOut[skipped] === row ? -++skipped : row - skipped;
    }
    const triangles = new Uint32Array(3 * this.triangleCount);
    const labels = new Int32Array(this.hasLabels ? this.triangleCount : 0);
    let filled = 0;
    for (let at = 0; at < this.length; at += 2 + entries[at]) {
      const [first, end, before] = [at + 2, at + 2 + entries[at], filled];
      let isWhole = true;
      for (let corner = first; corner < end; corner++) {
        entries[corner] = renumbered[entries[corner]];
        isWhole &&= entries[corner] >= 0;
      }
      if (!isWhole) continue;
      const order =
        entries[at] === 3 ? [0, 1, 2] : splitPolygon(entries.subarray(first, end), vertices);
      for (const corner of order) triangles[filled++] = entries[first + corner];
      if (this.hasLabels) labels.fill(entries[at + 1], before / 3, filled / 3);
    }
    return {
      triangles: filled < triangles.length ? triangles.slice(0, filled) : triangles,
      labels: this.hasLabels ? labels.subarray(0, filled / 3) : undefined,
    };
  }
}
