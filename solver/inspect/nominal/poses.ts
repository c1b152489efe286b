/**
 * Guesses at where a scan lies on a nominal. Two points with their normals have a distance and three
 * angles that no motion changes; each pair of samples that has the same ones gives a pose.
 */
import { compose, fromFrame, intoFrame, type Isometry } from '../../../shared/isometry.ts';
import {
  basisOf,
  distance,
  dot,
  mean,
  normalize,
  scale,
  subtract,
  vectorAt,
  type Vector,
} from '../../../shared/vector.ts';
import { PointTree } from '../../math/point-tree.ts';
import { pick, spacedOut } from '../../math/sampling.ts';
import type { Samples } from './nominal.ts';

export interface Oriented {
  point: Vector;
  /** A normal, which may point to either side. */
  normal: Vector;
}

/** Matching cosines may differ by this, for the scan's normals and a sample's distance from the true match. */
const ANGLE_SLACK = 0.15;
/** Samples that keep this many spacings apart are about as dense as a grid of that spacing. */
const LEAST_APART = 0.7;

/** At most `count` samples, evenly spread, with one on every face where there is room for that. */
export function coarsen(samples: Samples, count: number, spacing = samples.spacing): Samples {
  const { positions, labels, dimension } = samples;
  const tree = new PointTree(positions);
  const byFace = new Set(labels).size < count / 2;
  for (;;) {
    const kept = spacedOut(tree.order, (index) => {
      const [x, y, z] = vectorAt(positions, index);
      const near = tree.within(x, y, z, LEAST_APART * spacing);
      return byFace ? near.filter((other) => labels[other] === labels[index]) : near;
    });
    if (kept.length <= count) {
      return {
        dimension,
        positions: pick(positions, kept),
        normals: pick(samples.normals, kept),
        labels: Int32Array.from(kept, (index) => labels[index]),
        spacing,
      };
    }
    spacing *= 1.1 * (kept.length / count) ** (1 / (dimension - 1));
  }
}

/** The pairs of samples that match a pair of points, as triples: two indices, and the first normal's sense. */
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

/**
 * The motions that carry the pair onto each of its matches. In 2D one may turn the plane over, as a
 * section seen from its other side is.
 */
export function* posesOf(
  [first, second]: Oriented[],
  matches: number[],
  samples: Samples,
): Iterable<Isometry> {
  const inward = intoFrame(
    mean([first.point, second.point]),
    basisOf(subtract(second.point, first.point), first.normal),
  );
  for (let at = 0; at < matches.length; at += 3) {
    const [a, b] = [
      vectorAt(samples.positions, matches[at]),
      vectorAt(samples.positions, matches[at + 1]),
    ];
    const normal = scale(vectorAt(samples.normals, matches[at]), matches[at + 2]);
    const pose = compose(inward, fromFrame(mean([a, b]), basisOf(subtract(b, a), normal)));
    if (samples.dimension === 2) pose.linear[8] = 1;
    yield pose;
  }
}
