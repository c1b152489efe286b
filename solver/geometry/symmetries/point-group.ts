/** The finite group that some mirrors and rotations about one point generate. */
import { IDENTITY, compose, reflects, type Isometry } from '../../../shared/isometry.ts';
import { canonicalSense, cross, norm, normalize, type Vector } from '../../../shared/vector.ts';
import { makeShape, motionOf, type Shape } from '../shape.ts';

export interface PointGroup {
  generators: Shape[];
  /** Only their linear parts count. */
  elements: Isometry[];
  /** Radians: elements closer than this are one. */
  resolution: number;
}

export const TRIVIAL_GROUP: PointGroup = { generators: [], elements: [IDENTITY], resolution: 0.05 };
/** That of an icosahedron; only a group with one main axis can be larger. */
const LARGEST_POLYHEDRAL = 120;

function includes(elements: Isometry[], { linear }: Isometry, resolution: number): boolean {
  return elements.some((element) => {
    for (let at = 0; at < 9; at++)
      if (Math.abs(element.linear[at] - linear[at]) > resolution) return false;
    return true;
  });
}

export function contains({ elements, resolution }: PointGroup, shape: Shape): boolean {
  return includes(elements, motionOf(shape, 1), resolution);
}

/** The same group, if the new generator would make it infinite. */
export function extended(group: PointGroup, generator: Shape): PointGroup {
  const generators = [...group.generators, generator];
  const highest = Math.max(...generators.map(({ order }) => order));
  const resolution = Math.min(TRIVIAL_GROUP.resolution, 1 / highest);
  const motions = generators.map((shape) => motionOf(shape, 1));
  const elements = [IDENTITY];
  for (const element of elements) {
    for (const motion of motions) {
      const product = compose(element, motion);
      if (!includes(elements, product, resolution)) elements.push(product);
    }
    if (elements.length > Math.max(LARGEST_POLYHEDRAL, 4 * highest)) return group;
  }
  return { generators, elements, resolution };
}

/** For L = cos θ · I + (1 − cos θ) a aᵀ + a skew part, or for −L, the unit vector a. */
function axisOf(linear: number[], sign: number): Vector {
  const cosine = (sign * (linear[0] + linear[4] + linear[8]) - 1) / 2;
  const rows = [0, 1, 2].map((i) =>
    [0, 1, 2].map(
      (j) => (sign * (linear[3 * i + j] + linear[3 * j + i])) / 2 - (i === j ? cosine : 0),
    ),
  );
  return canonicalSense(normalize(rows.reduce((a, b) => (norm(b) > norm(a) ? b : a))));
}

/** Every axis once, the highest order first, then every mirror. */
export function shapesIn({ elements, resolution }: PointGroup, point: Vector): Shape[] {
  const axes: Shape[] = [];
  const mirrors: Shape[] = [];
  for (const element of elements.slice(1)) {
    const { linear } = element;
    if (reflects(element)) {
      const isMirror = linear[0] + linear[4] + linear[8] > 1 - resolution * resolution;
      if (isMirror) mirrors.push(makeShape('mirror', { point, direction: axisOf(linear, -1) }));
      continue;
    }
    const direction = axisOf(linear, 1);
    const known = axes.find((axis) => norm(cross(axis.direction, direction)) < resolution);
    if (known) known.order++;
    else axes.push(makeShape('rotation', { point, direction, order: 2 }));
  }
  for (const axis of axes) axis.angle = (2 * Math.PI) / axis.order;
  return [...axes.sort((a, b) => b.order - a.order), ...mirrors];
}
