/**
 * Finds the primitive that a spline or swept surface stands for. The normals give a start: those of
 * a cylinder are all across its axis, and those of any surface of revolution meet it, so that
 * a · (p × n) + ā · n = 0 for the axis' direction a and moment ā.
 */
import { EigenvalueDecomposition, Matrix, pseudoInverse } from 'ml-matrix';
import { signedDistanceTo, type PrimitiveGeometry } from '../../../shared/geometry.ts';
import {
  addScaled,
  basisAcross,
  cross,
  dot,
  mean,
  norm,
  scale,
  subtract,
} from '../../../shared/vector.ts';
import type { Vector } from '../../../shared/vector.ts';
import { segmentOf } from '../../scan/points/segments.ts';
import { toGeometry } from '../../fit/shape-geometry.ts';
import { aboutAxis, isValid, makeShape, uprightCone, type Shape } from '../shape.ts';
import { fitFlat, fitRound } from '../../math/eigen.ts';
import { refineSingle } from '../../fit/start/single.ts';

/** In mm: exporters approximate to about their modelling tolerance. */
const RECOGNITION_TOLERANCE = 1e-3;
/** A start this many tolerances off is worth refining. */
const PROMISING = 20;
/** A radius this many times the face's size is not measured by it. */
const FLATTEST = 1000;

function leastDirection(symmetric: Matrix): Vector {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(symmetric, {
    assumeSymmetric: true,
  });
  return eigenvectorMatrix.getColumn(realEigenvalues.indexOf(Math.min(...realEigenvalues)));
}

/** Simplest first. */
function* startsFor(points: Vector[], normals: Vector[]): Generator<Shape> {
  const flat = fitFlat(points);
  yield makeShape('plane', { point: flat.point, direction: flat.vectors[0] });

  const along = new Matrix(normals);
  const spread = along.transpose().mmul(along);
  const straight = leastDirection(spread);
  const [u, v] = basisAcross(straight);
  const section = fitRound(points.map((point) => [dot(point, u), dot(point, v)]));
  const onAxis = addScaled(scale(u, section.center[0]), v, section.center[1]);
  yield makeShape('cylinder', { point: onAxis, direction: straight, radius: section.radius });

  const ball = fitRound(points);
  yield makeShape('sphere', { point: ball.center, radius: ball.radius });

  const moments = new Matrix(points.map((point, index) => cross(point, normals[index])));
  const toMoment = pseudoInverse(spread).mmul(along.transpose().mmul(moments)).neg();
  const left = Matrix.add(moments, along.mmul(toMoment));
  const direction = leastDirection(left.transpose().mmul(left));
  const point = cross(direction, toMoment.mmul(Matrix.columnVector(direction)).to1DArray());
  const frame = makeShape('cone', { point, direction });
  const profile = points
    .map((sample) => aboutAxis(frame, sample))
    .map(({ radial, height }) => [radial, height]);
  const line = fitFlat(profile);
  const angle = Math.atan2(-line.vectors[0][1], line.vectors[0][0]);
  yield uprightCone(
    makeShape('cone', { point, direction, angle, radius: dot(line.point, line.vectors[0]) }),
  );

  const { center, radius } = fitRound(profile);
  yield makeShape('torus', {
    point: addScaled(point, direction, center[1]),
    direction,
    radius,
    majorRadius: Math.abs(center[0]),
  });
}

export function largestDeviation(geometry: PrimitiveGeometry, points: Vector[]): number {
  const deviation = signedDistanceTo(geometry);
  return points.reduce((worst, [x, y, z]) => Math.max(worst, Math.abs(deviation(x, y, z))), 0);
}

export function recognise(
  points: Vector[],
  normals: Vector[],
): { geometry: PrimitiveGeometry; slack: number } | undefined {
  const origin = mean(points);
  const centred = points.map((point) => subtract(point, origin));
  const size = Math.max(...centred.map(norm));
  const measured = (shape: Shape): { geometry: PrimitiveGeometry; slack: number } => {
    const geometry = toGeometry(shape, { dimension: 3, origin }) as PrimitiveGeometry;
    return { geometry, slack: largestDeviation(geometry, points) };
  };
  for (const start of startsFor(centred, normals)) {
    if (!isValid(start) || Math.max(start.radius, start.majorRadius) > FLATTEST * size) continue;
    let found = measured(start);
    if (
      found.slack > RECOGNITION_TOLERANCE / PROMISING &&
      found.slack < PROMISING * RECOGNITION_TOLERANCE
    ) {
      const segment = segmentOf(Float64Array.from(centred.flat()));
      const refined = measured(
        refineSingle(start, segment, 3, { exactly: true, iterations: 8 }).shape,
      );
      if (refined.slack < found.slack) found = refined;
    }
    if (found.slack <= RECOGNITION_TOLERANCE) return found;
  }
  return undefined;
}
