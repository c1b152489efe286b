import { heading } from '../../../../resources/examples/patches.ts';
import { part } from '../../../support/operands.ts';
import { X, Y, Z, itHolds, itHoldsForACopy, itRefuses } from './cases.ts';

const O = [0, 0, 0];
/** In the xz plane, this many degrees from z towards x. */
const leaning = (degrees) => [heading(degrees)[1], 0, heading(degrees)[0]];
const [COS, SIN] = heading(30);
/** 8 mm up the side of `cone`, then `height` off it. */
const offCone = (height) => [8 * SIN + height * COS, 0, 8 * COS - height * SIN];

const circle = part('circle', [0, 0], Z, 5);
const plane = part('plane', O, Z);
const sphere = part('sphere', O, Z, 5);
const cylinder = part('cylinder', O, Z, 5);
const cone = part('cone', O, Z, 30);
const torus = part('torus', O, Z, 2, 8);

const cases = {
  'a circle and a line': [circle, part('line', [5, 2], X)],
  'a circle and a mirror': [circle, part('mirror', [5, 2], X)],
  'circles side by side': [circle, part('circle', [8, 0], Z, 3)],
  'a circle inside a circle': [circle, part('circle', [2, 0], Z, 3)],
  'a sphere on a plane': [plane, part('sphere', [1, 2, 3], Z, 3)],
  'a cylinder on a plane': [plane, part('cylinder', [1, 2, -3], X, 3)],
  'a cylinder on a mirror': [part('mirror', O, Z), part('cylinder', [1, 2, 3], X, 3)],
  'a cone on a plane': [plane, part('cone', O, leaning(60), 30)],
  'a torus on a plane': [plane, part('torus', [1, 2, 2], Z, 2, 8)],
  'spheres side by side': [sphere, part('sphere', [8, 0, 0], Z, 3)],
  'a sphere inside a sphere': [sphere, part('sphere', [2, 0, 0], Z, 3)],
  'a sphere beside a cylinder': [cylinder, part('sphere', [8, 0, 1], Z, 3)],
  'a sphere inside a cylinder': [cylinder, part('sphere', [2, 0, 1], Z, 3)],
  'a sphere that caps a cylinder': [cylinder, part('sphere', [0, 0, 4], Z, 5)],
  'a sphere seated in a cone': [cone, part('sphere', [0, 0, 8], Z, 4)],
  'a sphere beside a cone': [cone, part('sphere', offCone(3), Z, 3)],
  'a sphere seated on a torus': [torus, part('sphere', [0, 0, 6], Z, 8)],
  'a sphere round a torus': [torus, part('sphere', [0, 0, 6], Z, 12)],
  'a sphere beside a torus': [torus, part('sphere', [11, 0, 4], Z, 3)],
  'cylinders side by side': [cylinder, part('cylinder', [8, 0, 0], Z, 3)],
  'a cylinder inside a cylinder': [cylinder, part('cylinder', [2, 0, 0], Z, 3)],
  'crossed cylinders': [cylinder, part('cylinder', [8, 0, 0], Y, 3)],
  'a cylinder along a cone': [cone, part('cylinder', offCone(3), leaning(30), 3)],
  'a cylinder through a torus': [torus, part('cylinder', O, Z, 6)],
  'a cylinder round a torus': [torus, part('cylinder', O, Z, 10)],
  'a pipe and its bend': [torus, part('cylinder', [8, 4, 0], Y, 2)],
  'cones that roll on each other': [cone, part('cone', O, leaning(50), 20)],
  'a torus round a cone': [cone, part('torus', [0, 0, offCone(2)[2]], Z, 2, offCone(2)[0])],
  'a torus inside a cone': [cone, part('torus', [0, 0, offCone(-1)[2]], Z, 1, offCone(-1)[0])],
  'tori side by side': [torus, part('torus', [0, 0, 3], Z, 3, 12)],
  'a torus inside a torus': [torus, part('torus', [0, 0, 0.6], Z, 1, 8.8)],
};

for (const [name, [first, second]] of Object.entries(cases)) {
  itHolds(name, 'tangent', { first, second });
}
itHoldsForACopy('tangent', 'circle', part('line', [10, 23], Y));
itHoldsForACopy('tangent', 'plane', part('cylinder', [10, 23, 0], Z));
itRefuses('tangent', [['line', 'line'], ['plane', 'plane'], ['circle', 'translation'], ['circle']]);
