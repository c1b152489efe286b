/** Finds the triangle of a mesh that is nearest to a place. */
import type { Mesh } from '../../../shared/scan.ts';
import { cross, dot, normalize, subtract, vectorsOf, type Vector } from '../../../shared/vector.ts';
import { distanceToSegment } from '../../geometry/curves/space-curve.ts';
import { mostBy } from '../../math/statistics.ts';

interface Node {
  min: Vector;
  max: Vector;
  triangles: number[];
  halves?: Node[];
}

const LEAF_TRIANGLES = 4;

function distanceToTriangle([a, b, c]: Vector[], point: Vector): number {
  const normal = normalize(cross(subtract(b, a), subtract(c, a)));
  const beyond = [
    [a, b],
    [b, c],
    [c, a],
  ].filter(([from, to]) => !(dot(cross(subtract(to, from), subtract(point, from)), normal) > 0));
  if (beyond.length === 0) return Math.abs(dot(subtract(point, a), normal));
  return Math.min(...beyond.map(([from, to]) => distanceToSegment(from, to, point)));
}

function distanceToBox({ min, max }: Node, point: Vector): number {
  let square = 0;
  for (let axis = 0; axis < 3; axis++)
    square += Math.max(0, min[axis] - point[axis], point[axis] - max[axis]) ** 2;
  return Math.sqrt(square);
}

export class TriangleTree {
  private readonly corners: Vector[][];
  private readonly root: Node;

  constructor({ vertices, triangles }: Mesh) {
    const points = vectorsOf(vertices);
    this.corners = vectorsOf(triangles).map((corners) => corners.map((vertex) => points[vertex]));
    this.root = this.nodeOf([...this.corners.keys()]);
  }

  nearest(point: Vector): { triangle: number; distance: number } {
    let best = { triangle: -1, distance: Infinity };
    const visit = ({ triangles, halves }: Node): void => {
      if (halves) {
        const gaps = halves.map((half) => distanceToBox(half, point));
        for (const which of gaps[0] < gaps[1] ? [0, 1] : [1, 0])
          if (gaps[which] < best.distance) visit(halves[which]);
        return;
      }
      for (const triangle of triangles) {
        const distance = distanceToTriangle(this.corners[triangle], point);
        if (distance < best.distance) best = { triangle, distance };
      }
    };
    visit(this.root);
    return best;
  }

  private nodeOf(triangles: number[]): Node {
    const [min, max] = [Infinity, -Infinity].map((start) => [start, start, start]);
    for (const triangle of triangles) {
      for (const corner of this.corners[triangle]) {
        for (let axis = 0; axis < 3; axis++) {
          min[axis] = Math.min(min[axis], corner[axis]);
          max[axis] = Math.max(max[axis], corner[axis]);
        }
      }
    }
    if (triangles.length <= LEAF_TRIANGLES) return { min, max, triangles };
    const axis = mostBy([0, 1, 2], (each) => max[each] - min[each]);
    const placeOf = (triangle: number): number => {
      const [a, b, c] = this.corners[triangle];
      return a[axis] + b[axis] + c[axis];
    };
    triangles.sort((a, b) => placeOf(a) - placeOf(b));
    const halves = [triangles.splice(0, triangles.length >> 1), triangles.splice(0)];
    return { min, max, triangles, halves: halves.map((half) => this.nodeOf(half)) };
  }
}
