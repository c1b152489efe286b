/** The global symmetries of a part whose main axis is z. */
import type { SymmetryGeometry } from '../../../shared/geometry.ts';
import { moveDirection, movePoint, type Isometry } from '../../../shared/isometry.ts';
import { to3D, type Vector } from '../../../shared/vector.ts';
import { heading } from '../../../resources/examples/patches.ts';

/** Every rotation about an axis, and every mirror through it. */
interface Revolution {
  type: 'revolution';
  point: Vector;
  direction: Vector;
}

export type PartSymmetry =
  | Extract<SymmetryGeometry, { type: 'mirror' }>
  | (Extract<SymmetryGeometry, { type: 'rotation' }> & { direction: Vector })
  | Revolution;

export function mirror(normal: Vector, height = 0): PartSymmetry {
  return { type: 'mirror', point: [0, 0, height], normal };
}

export function rotation(order: number, direction = [0, 0, 1], height = 0): PartSymmetry {
  return { type: 'rotation', point: [0, 0, height], direction, order, angle: 360 / order };
}

function spokes(order: number, firstDegrees: number): Vector[] {
  return Array.from({ length: order }, (_, index) =>
    to3D(heading(firstDegrees + (180 * index) / order)),
  );
}

/** Those of a regular pyramid with a corner towards x. */
export function pyramidal(order: number): PartSymmetry[] {
  return [rotation(order), ...spokes(order, 90).map((normal) => mirror(normal))];
}

/** Those of a regular prism with a corner towards x, from z = 0 to `height`. */
export function prismatic(order: number, height: number): PartSymmetry[] {
  return [
    ...pyramidal(order),
    mirror([0, 0, 1], height / 2),
    ...spokes(order, 0).map((direction) => rotation(2, direction, height / 2)),
  ];
}

export function moveSymmetry(pose: Isometry, symmetry: PartSymmetry): PartSymmetry {
  const point = movePoint(pose, symmetry.point);
  return symmetry.type === 'mirror'
    ? { ...symmetry, point, normal: moveDirection(pose, symmetry.normal) }
    : { ...symmetry, point, direction: moveDirection(pose, symmetry.direction) };
}
