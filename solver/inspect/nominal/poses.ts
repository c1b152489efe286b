/**
 * Guesses at where a scan lies on a nominal. Two points with their normals have a distance and three
 * angles that no motion changes; each pair of samples that has the same ones gives a pose.
 */
import type { Isometry } from '../../../shared/isometry.ts';
import { IDENTITY, moveDirection } from '../../../shared/isometry.ts';
import {
  cross,
  distance,
  dot,
  mean,
  normalize,
  reject,
  scale,
  subtract,
  vectorAt,
  type Vector,
} from '../../../shared/vector.ts';
import type { Samples } from './nominal.ts';

export interface Oriented {
  point: Vector;
  /** Its sense is not known. */
  normal: Vector;
}

/** As a difference of cosines: a scan's normals, and a sample's distance from the true match. */
const ANGLE_SLACK = 0.15;

/** At most `count` samples, evenly spread, with one on every face where there is room for that. */
export function coarsen(samples: Samples, count: number, spacing = samples.spacing): Samples {
  const { positions, labels } = samples;
  for (let cell = spacing, round = 0; ; round++) {
    const cells = new Map<number, number>();
    for (let index = 0; index < labels.length; index++) {
      let key = round < 6 ? labels[index] : 0;
      for (let axis = 0; axis < 3; axis++) {
        key =
          Math.imul(key ^ (key >>> 13), 0x2c1b3c6d) +
          Math.floor(positions[3 * index + axis] / cell);
      }
      if (!cells.has(key)) cells.set(key, index);
    }
    if (cells.size <= count) {
      const kept = [...cells.values()];
      const pick = (values: Float64Array): Float64Array =>
        Float64Array.from(kept.flatMap((index) => vectorAt(values, index)));
      return {
        dimension: samples.dimension,
        positions: pick(positions),
        normals: pick(samples.normals),
        labels: Int32Array.from(kept, (index) => labels[index]),
        spacing: cell,
      };
    }
    cell *= 1.1 * (cells.size / count) ** (1 / (samples.dimension - 1));
  }
}

/** Triples: two samples, and the sense of the first one's normal that matches the first point's. */
export function matchingPairs(
  [first, second]: Oriented[],
  { positions, normals, spacing }: Samples,
): number[] {
  const length = distance(first.point, second.point);
  const line = normalize(subtract(second.point, first.point));
  const [leanA, leanB, twist] = [
    dot(first.normal, line),
    dot(second.normal, line),
    dot(first.normal, second.normal),
  ];
  const [least, most] = [
    Math.max(spacing / 2, length - 0.7 * spacing) ** 2,
    (length + 0.7 * spacing) ** 2,
  ];
  const slack = ANGLE_SLACK + (0.5 * spacing) / length;
  const matches: number[] = [];
  const consider = (
    a: number,
    b: number,
    alongA: number,
    alongB: number,
    between: number,
  ): void => {
    for (let sense = -1; sense <= 1; sense += 2) {
      if (Math.abs(sense * alongA - leanA) > slack) continue;
      const direct = Math.max(Math.abs(alongB - leanB), Math.abs(sense * between - twist));
      const reverse = Math.max(Math.abs(alongB + leanB), Math.abs(sense * between + twist));
      if (Math.min(direct, reverse) <= slack) matches.push(a / 3, b / 3, sense);
    }
  };
  for (let a = 0; a < positions.length; a += 3) {
    const x = positions[a];
    const y = positions[a + 1];
    const z = positions[a + 2];
    for (let b = a + 3; b < positions.length; b += 3) {
      const dx = positions[b] - x;
      const dy = positions[b + 1] - y;
      const dz = positions[b + 2] - z;
      const square = dx * dx + dy * dy + dz * dz;
      if (square < least || square > most) continue;
      const alongA = (dx * normals[a] + dy * normals[a + 1] + dz * normals[a + 2]) / length;
      const alongB = (dx * normals[b] + dy * normals[b + 1] + dz * normals[b + 2]) / length;
      const between =
        normals[a] * normals[b] + normals[a + 1] * normals[b + 1] + normals[a + 2] * normals[b + 2];
      if (Math.abs(Math.abs(between) - Math.abs(twist)) > slack) continue;
      consider(a, b, alongA, alongB, between);
      consider(b, a, -alongB, -alongA, between);
    }
  }
  return matches;
}

function frameOf(from: Vector, to: Vector, normal: Vector): Vector[] {
  const line = normalize(subtract(to, from));
  const across = normalize(reject(normal, line));
  return [line, across, cross(line, across)];
}

/**
 * The motions that carry the pair onto each of its matches. In 2D one may turn the plane over, as a
 * section seen from its other side is.
 */
export function* posesOf(
  [first, second]: Oriented[],
  matches: number[],
  samples: Samples,
): Iterable<Isometry> {
  const from = frameOf(first.point, second.point, first.normal);
  const middle = mean([first.point, second.point]);
  for (let at = 0; at < matches.length; at += 3) {
    const [a, b] = [
      vectorAt(samples.positions, matches[at]),
      vectorAt(samples.positions, matches[at + 1]),
    ];
    const to = frameOf(a, b, scale(vectorAt(samples.normals, matches[at]), matches[at + 2]));
    const linear = IDENTITY.linear.map((_, entry) => {
      const [row, column] = [Math.floor(entry / 3), entry % 3];
      return (
        to[0][row] * from[0][column] + to[1][row] * from[1][column] + to[2][row] * from[2][column]
      );
    });
    if (samples.dimension === 2) linear[8] = 1;
    yield {
      linear,
      offset: subtract(mean([a, b]), moveDirection({ linear, offset: middle }, middle)),
    };
  }
}
