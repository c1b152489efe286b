/** The finite group that some mirrors and rotations about one point generate. */
import { compose, IDENTITY, reflects, type Isometry } from '../../../shared/isometry.ts';
import { sine, type Vector } from '../../../shared/vector.ts';
import { symmetryElementOf } from './elements.ts';
import { Symmetry } from './symmetry.ts';

export interface PointGroup {
  generators: Symmetry[];
  /** The group's elements, of which only the linear parts count. */
  elements: Isometry[];
  /** Elements that differ by less than this many radians are one. */
  resolution: number;
}

export const TRIVIAL_GROUP: PointGroup = { generators: [], elements: [IDENTITY], resolution: 0.05 };
/** The size of an icosahedron's group. Only a group with one main axis can be larger. */
const LARGEST_POLYHEDRAL = 120;

function includes(elements: Isometry[], { linear }: Isometry, resolution: number): boolean {
  return elements.some((element) => {
    for (let at = 0; at < 9; at++)
      if (Math.abs(element.linear[at] - linear[at]) > resolution) return false;
    return true;
  });
}

export function contains({ elements, resolution }: PointGroup, shape: Symmetry): boolean {
  return includes(elements, shape.motion(), resolution);
}

/** The group with one more generator, or the group unchanged if that would make it infinite. */
export function extended(group: PointGroup, generator: Symmetry): PointGroup {
  const generators = [...group.generators, generator];
  const highest = Math.max(...generators.map(({ order }) => order));
  const resolution = Math.min(TRIVIAL_GROUP.resolution, 1 / highest);
  const motions = generators.map((shape) => shape.motion());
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

/** A group's symmetries: every axis once, the highest order first, then every mirror. */
export function shapesIn(
  { generators, elements, resolution }: PointGroup,
  point: Vector,
): Symmetry[] {
  const axes: { direction: Vector; order: number }[] = [];
  const dimension = generators[0]?.dimension;
  const mirrors: Symmetry[] = [];
  for (const element of elements.slice(1)) {
    const { linear } = element;
    const { direction } = symmetryElementOf(element, point);
    if (reflects(element)) {
      const isMirror = linear[0] + linear[4] + linear[8] > 1 - resolution * resolution;
      if (isMirror) mirrors.push(Symmetry.mirror({ point, direction }, dimension));
      continue;
    }
    const known = axes.find((axis) => sine(axis.direction, direction) < resolution);
    if (known) known.order++;
    else axes.push({ direction, order: 2 });
  }
  const rotations = axes.map(({ direction, order }) =>
    Symmetry.rotation({ point, direction }, order, dimension),
  );
  return [...rotations.sort((a, b) => b.order - a.order), ...mirrors];
}
