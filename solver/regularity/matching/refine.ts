/**
 * Improves an isometry between matched faces by Gauss-Newton on a small turn w and shift t:
 * a moved point q with target normal n has the residual d + ((q − c) × n) · w + n · t.
 */
import { Matrix, solve } from 'ml-matrix';
import {
  IDENTITY,
  compose,
  movePoint,
  rotationAbout,
  translationBy,
  type Isometry,
} from '../../../shared/isometry.ts';
import { cross, mean, norm, normalize, subtract, type Vector } from '../../../shared/vector.ts';
import { EDGE_FACTOR, type Matcher } from './matcher.ts';
import { evenlyChosen } from '../../topology/maximal-faces.ts';
import { normalAt } from '../../brep/surface.ts';

const ITERATIONS = 3;
const MOST_FACES = 100;
const MOST_POINTS_A_FACE = 12;
/** Relative to the largest entry: keeps still what the faces leave free. */
const DAMPING = 1e-11;
const AXES = [0, 3, 6].map((row) => IDENTITY.linear.slice(row, row + 3));

/** Each pair is a face and its image under `start`, within `leeway`. */
export function refineIsometry(
  matcher: Matcher,
  start: Isometry,
  pairs: [number, number][],
  leeway: number,
): Isometry {
  const { part, tolerance } = matcher;
  const chosen = evenlyChosen(pairs, MOST_FACES);
  const edgePairs = chosen.flatMap(([face, image]) =>
    evenlyChosen(part.faces[face].edges, MOST_POINTS_A_FACE).flatMap((edge) => {
      const found = matcher
        .edgeImages(start, edge, leeway)
        .find((other) => part.edges[other].faces.includes(image));
      return found === undefined ? [] : [[part.edges[edge], part.edges[found]]];
    }),
  );
  const center = mean(chosen.map(([, image]) => part.faces[image].middle));
  let isometry = start;
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const normals = Array.from({ length: 6 }, () => new Array<number>(6).fill(0));
    const right = new Array<number>(6).fill(0);
    const observe = (point: Vector, normal: Vector, residual: number, reach: number): void => {
      const row = [...cross(subtract(point, center), normal), ...normal];
      for (let i = 0; i < 6; i++) {
        right[i] -= (row[i] * residual) / reach ** 2;
        for (let j = 0; j < 6; j++) normals[i][j] += (row[i] * row[j]) / reach ** 2;
      }
    };
    for (const [face, image] of chosen) {
      const { deviation, slack } = part.faces[image];
      for (const sample of evenlyChosen(part.faces[face].samples, MOST_POINTS_A_FACE)) {
        const point = movePoint(isometry, sample);
        observe(
          point,
          normalAt(deviation, point),
          deviation(point[0], point[1], point[2]),
          tolerance + slack,
        );
      }
    }
    for (const [from, to] of edgePairs) {
      const point = movePoint(isometry, from.centroid);
      const reach = EDGE_FACTOR * tolerance + from.slack + to.slack;
      AXES.forEach((axis, index) => observe(point, axis, point[index] - to.centroid[index], reach));
    }
    const system = new Matrix(normals);
    const step = solve(
      system.add(Matrix.eye(6).mul(DAMPING * system.max())),
      Matrix.columnVector(right),
    ).to1DArray();
    const turn = step.slice(0, 3);
    isometry = [
      isometry,
      rotationAbout(center, normalize(turn), norm(turn)),
      translationBy(step.slice(3)),
    ].reduce(compose);
  }
  return isometry;
}
