/** Small pieces of a design, one for each type of operand, placed by a point and a vector. */
import {
  arcPatch,
  cylinderPatch,
  linePatch,
  planePatch,
} from '../../resources/examples/patches.ts';
import { allCopies } from '../../resources/examples/synthesize.ts';
import { add, addScaled, basisAcross, scale } from '../../shared/vector.ts';
import { conePatch, spherePatch, torusPatch } from './patches.ts';

/** Each takes a point, its normal or axis, and a size: the radius, or a cone's half angle. */
export const patches = {
  line: (point, [x, y]) => linePatch(addScaled(point, [y, -x], -5), addScaled(point, [y, -x], 5)),
  circle: (point, _, radius = 3) => arcPatch(point, radius),
  plane: (point, normal) => {
    const [u, v] = basisAcross(normal).map((side) => scale(side, 10));
    return planePatch(addScaled(point, add(u, v), -0.5), u, v);
  },
  sphere: (point, _, radius = 3) => spherePatch(point, radius),
  cylinder: (point, axis, radius = 3) => cylinderPatch(point, axis, radius, [-4, 4]),
  cone: (point, axis, halfAngle = 30) => conePatch(point, axis, halfAngle, [3, 9]),
  torus: (point, axis, minor = 2, major = 8) => torusPatch(point, axis, major, minor),
};

export function primitive(id, patch, under = [], copies = undefined) {
  return { id, patch, under, copies, points: patch.at(0, 0).length === 2 ? 20 : 60 };
}

export function rotation(id, point, direction, order, sense = 1) {
  const angle = (sense * 360) / order;
  return { id, type: 'rotation', point, order, angle, ...(point.length === 3 && { direction }) };
}

/** A primitive, or a symmetry with the balls that show it. `point` sets the dimension. */
export function part(type, point, vector = [0, 0, 1], ...sizes) {
  const dimension = point.length;
  const along = vector.slice(0, dimension);
  return (id) => {
    if (type in patches) {
      return { dimension, primitives: [primitive(id, patches[type](point, along, ...sizes))] };
    }
    const [symmetry, count] = {
      translation: [{ id, type, step: scale(along, sizes[0] ?? 9) }, 3],
      rotation: [rotation(id, point, along, 5), 4],
      mirror: [{ id, type, point, normal: along }, 2],
    }[type];
    const ball = patches[dimension === 2 ? 'circle' : 'sphere'](add(point, [9, 7, 5]), along, 2);
    const primitives = [primitive(`${id}Ball`, ball, [id], allCopies(count))];
    return { dimension, symmetries: [symmetry], primitives };
  };
}

/** `parts` maps each id to a `part`. */
export function designOf(parts, constraints = []) {
  const made = Object.entries(parts).map(([id, make]) => make(id));
  return {
    dimension: made[0].dimension,
    noise: 0.01,
    symmetries: made.flatMap(({ symmetries = [] }) => symmetries),
    primitives: made.flatMap(({ primitives }) => primitives),
    constraints,
  };
}

export const constraint = (type, of, value = undefined) => ({
  type,
  of,
  ...(value !== undefined && { value }),
});
