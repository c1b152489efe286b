/** NIST's least-squares reference pairs, as scans with a reference geometry. */
import { readFileSync, readdirSync } from 'node:fs';
import { DEGREE, addScaled, dot, normalize, scale, subtract } from '../../shared/vector.ts';
import { referencePath } from './reference-data.ts';

const numbersIn = (path) => readFileSync(path, 'utf8').trim().split(/\s+/).map(Number);

function coneOf(point, axis, [gap, apexAngle], points) {
  const halfAngle = apexAngle / 2;
  const height = gap / Math.sin(halfAngle * DEGREE);
  // The files give the axis in either sense: the wide end is where the points lie further out.
  const misfit = (direction) =>
    points.reduce((sum, each) => {
      const offset = subtract(each, addScaled(point, direction, -height));
      const along = dot(offset, direction) / Math.sqrt(dot(offset, offset));
      return sum + Math.abs(along - Math.cos(halfAngle * DEGREE));
    }, 0);
  const [direction] = [axis, scale(axis, -1)].sort((a, b) => misfit(a) - misfit(b));
  return { type: 'cone', apex: addScaled(point, direction, -height), direction, halfAngle };
}

function readPair(folder, name) {
  const [count, ...values] = numbersIn(referencePath('nist', folder, `${name}.ds`));
  const points = Array.from({ length: count }, (_, index) =>
    values.slice(3 * index, 3 * index + 3),
  );
  const answer = numbersIn(referencePath('nist', folder, `${name}.fit`));
  const [point, axis, sizes] = [answer.slice(0, 3), answer.slice(3, 6), answer.slice(6)];

  const dimension = folder.endsWith('2d') ? 2 : 3;
  const level = [0, 1, 2].find((at) => points.every((each) => each[at] === points[0][at]));
  const flatten = (vector) => vector.filter((_, at) => at !== level);
  const reference = {
    Line2d: () => ({ type: 'line', point: flatten(point), direction: normalize(flatten(axis)) }),
    Circle2d: () => ({ type: 'circle', center: flatten(point), radius: sizes[0] / 2 }),
    Plane: () => ({ type: 'plane', point, normal: axis }),
    Sphere: () => ({ type: 'sphere', center: point, radius: answer[3] / 2 }),
    Cylinder: () => ({ type: 'cylinder', point, direction: axis, radius: sizes[0] / 2 }),
    Cone: () => coneOf(point, axis, sizes, points),
  }[folder]();

  const positions = points.flatMap((each) => (dimension === 2 ? [...flatten(each), 0] : each));
  const primitive = { id: name, type: reference.type, under: [], copies: [{ label: 0, copy: [] }] };
  const frame = { format: 'nfold-model', version: 1, symmetries: [], constraints: [] };
  return {
    name,
    cloud: { dimension, positions: Float64Array.from(positions) },
    labels: new Int32Array(count),
    model: { ...frame, primitives: [primitive] },
    truth: { ...frame, primitives: [{ ...primitive, ...reference }] },
  };
}

export function nistSets() {
  return readdirSync(referencePath('nist')).flatMap((folder) =>
    readdirSync(referencePath('nist', folder))
      .filter((file) => file.endsWith('.ds'))
      .map((file) => readPair(folder, file.slice(0, -3))),
  );
}
