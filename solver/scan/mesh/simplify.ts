/**
 * Thins a manifold mesh by moving vertices onto their neighbours, those that change its shape least
 * first. Its topology stays, and so does the place of each vertex that is left.
 */
import type { Mesh } from '../../../shared/scan.ts';
import {
  basisAcross,
  cross,
  distance,
  dot,
  norm,
  normalize,
  subtract,
  vectorAt,
  vectorsOf,
  type Vector,
} from '../../../shared/vector.ts';
import { fansOf, nextCorner, oppositesOf } from './connectivity.ts';

/** The numbers of a quadric: a weighted sum of squared distances from planes, then the sum of the weights. */
const QUADRIC = 11;
/** A move may turn a triangle's normal down to this cosine. */
const LEAST_COSINE = 0.5;
/** Twice the area over the longest side's square. No move makes a triangle thinner than this. */
const THINNEST = 0.02;
/** The border is held this many times as closely as the inside. */
const BORDER_WEIGHT = 2;

class Quadrics {
  private readonly sums: Float64Array;

  constructor(count: number) {
    this.sums = new Float64Array(QUADRIC * count);
  }

  addPlane(vertex: number, point: Vector, normal: Vector, weight: number): void {
    const plane = [...normal, -dot(normal, point)];
    let at = QUADRIC * vertex;
    for (let row = 0; row < 4; row++)
      for (let column = row; column < 4; column++)
        this.sums[at++] += weight * plane[row] * plane[column] * (row === column ? 1 : 2);
    this.sums[at] += weight;
  }

  merge(from: number, into: number): void {
    for (let slot = 0; slot < QUADRIC; slot++)
      this.sums[QUADRIC * into + slot] += this.sums[QUADRIC * from + slot];
  }

  /** The mean squared distance of a place from a vertex's planes. */
  error(vertex: number, [x, y, z]: Vector): number {
    const { sums } = this;
    const at = QUADRIC * vertex;
    const sum =
      x * (sums[at] * x + sums[at + 1] * y + sums[at + 2] * z + sums[at + 3]) +
      y * (sums[at + 4] * y + sums[at + 5] * z + sums[at + 6]) +
      z * (sums[at + 7] * z + sums[at + 8]) +
      sums[at + 9];
    return sum / (sums[at + 10] || 1);
  }
}

function shapeOf([a, b, c]: Vector[]): { normal: Vector; area: number; fullness: number } {
  const normal = cross(subtract(b, a), subtract(c, a));
  const longest = Math.max(distance(a, b), distance(b, c), distance(c, a));
  return { normal: normalize(normal), area: norm(normal), fullness: norm(normal) / longest ** 2 };
}

class Simplifier {
  count: number;
  /** Each vertex's triangles. */
  readonly fans: number[][][];
  private readonly points: Vector[];
  private readonly faces: Quadrics;
  private readonly borders: Quadrics;
  private readonly onBorder: Uint8Array;

  constructor(mesh: Mesh) {
    const origin = vectorAt(mesh.vertices, 0);
    const points = (this.points = vectorsOf(mesh.vertices).map((each) => subtract(each, origin)));
    this.count = mesh.triangles.length / 3;
    this.fans = points.map(() => []);
    this.faces = new Quadrics(points.length);
    this.borders = new Quadrics(points.length);
    this.onBorder = new Uint8Array(points.length);
    for (const triangle of vectorsOf(mesh.triangles)) {
      const { normal, area } = shapeOf(triangle.map((vertex) => points[vertex]));
      for (const vertex of triangle) {
        this.fans[vertex].push(triangle);
        this.faces.addPlane(vertex, points[vertex], normal, area);
      }
    }
    oppositesOf(mesh, fansOf(mesh)).forEach((other, corner) => {
      if (other >= 0) return;
      const ends = [mesh.triangles[corner], mesh.triangles[nextCorner(corner)]];
      const side = subtract(points[ends[1]], points[ends[0]]);
      for (const vertex of ends) {
        this.onBorder[vertex] = 1;
        if (norm(side) === 0) continue;
        for (const across of basisAcross(normalize(side)))
          this.borders.addPlane(vertex, points[vertex], across, norm(side));
      }
    });
  }

  /** Moves a vertex onto the neighbour where its error is least, if that is below the limit. */
  reduce(from: number, limit: number): number | undefined {
    const around = this.neighboursOf(from);
    const choices = around
      .map((to) => ({ to, error: this.errorOf(from, to) }))
      .filter(({ error }) => error < limit)
      .sort((a, b) => a.error - b.error);
    const to = choices.find((choice) => this.allows(from, choice.to, around))?.to;
    if (to !== undefined) this.move(from, to);
    return to;
  }

  private neighboursOf(vertex: number): number[] {
    const found: number[] = [];
    for (const triangle of this.fans[vertex])
      for (const other of triangle)
        if (other !== vertex && !found.includes(other)) found.push(other);
    return found;
  }

  private errorOf(from: number, to: number): number {
    const error = this.faces.error(from, this.points[to]);
    if (!this.onBorder[from]) return error;
    return Math.max(error, BORDER_WEIGHT ** 2 * this.borders.error(from, this.points[to]));
  }

  private allows(from: number, to: number, around: number[]): boolean {
    const { fans, points } = this;
    const lost = fans[from].filter((triangle) => triangle.includes(to)).length;
    if (this.onBorder[from] && lost !== 1) return false;
    const beyond = this.neighboursOf(to);
    if (around.filter((other) => beyond.includes(other)).length !== lost) return false;
    // A lone triangle and a tetrahedron are the least of their kinds.
    if (around.length === lost + 1 && beyond.length === lost + 1) return false;
    return fans[from].every((triangle) => {
      if (triangle.includes(to)) return true;
      const before = shapeOf(triangle.map((vertex) => points[vertex]));
      const after = shapeOf(triangle.map((vertex) => points[vertex === from ? to : vertex]));
      if (!(before.fullness > THINNEST)) return !(after.fullness < before.fullness);
      return after.fullness > THINNEST && dot(before.normal, after.normal) > LEAST_COSINE;
    });
  }

  private move(from: number, to: number): void {
    const { fans } = this;
    for (const triangle of fans[from].splice(0)) {
      if (triangle.includes(to)) {
        this.count--;
        for (const vertex of triangle)
          fans[vertex] = fans[vertex].filter((each) => each !== triangle);
      } else {
        triangle[triangle.indexOf(from)] = to;
        fans[to].push(triangle);
      }
    }
    this.faces.merge(from, to);
    this.borders.merge(from, to);
  }
}

/**
 * The triangles that are left when the shape may change by about `tolerance`, or by as much more, up to
 * `loosest`, as it takes to leave at most `most`. The `fixed` vertices stay.
 */
export function simplify(
  mesh: Mesh,
  fixed: Set<number>,
  [tolerance, loosest]: [number, number],
  most: number,
): Uint32Array {
  if (mesh.triangles.length === 0) return mesh.triangles;
  const simplifier = new Simplifier(mesh);

  let waiting = [...simplifier.fans.keys()].filter((vertex) => !fixed.has(vertex));
  for (let allowed = tolerance / 2; ;) {
    // A vertex that has just gained triangles waits a round, so that the mesh thins evenly.
    const grown = new Set<number | undefined>();
    const before = waiting.length;
    waiting = waiting.filter((vertex) => {
      if (grown.has(vertex) || (allowed > tolerance && simplifier.count <= most)) return true;
      const to = simplifier.reduce(vertex, allowed ** 2);
      grown.add(to);
      return to === undefined;
    });
    if (waiting.length < 0.9 * before) continue;
    if (allowed < tolerance) allowed = tolerance;
    else if (simplifier.count > most && allowed < loosest) allowed *= 1.3;
    else if (waiting.length === before) break;
  }
  return Uint32Array.from([...new Set(simplifier.fans.flat())].flat());
}
