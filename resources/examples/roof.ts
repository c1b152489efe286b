import { DEGREE } from '../../shared/vector.ts';
import { cylinderPatch, planePatch } from './patches.ts';
import { allCopies, type Design } from './synthesize.ts';

/** Degrees from the horizontal. */
const SLOPE = 48;
const LENGTH = 3;
const SIDE_WIDTH = 1.6;

const ridge = cylinderPatch(
  [0, 0, 0],
  [0, 1, 0],
  0.6,
  [-LENGTH / 2, LENGTH / 2],
  [90 - SLOPE, 90 + SLOPE],
);
const downhill = [SIDE_WIDTH * Math.cos(SLOPE * DEGREE), 0, -SIDE_WIDTH * Math.sin(SLOPE * DEGREE)];

/** Two mirrored planes, joined smoothly by a cylinder. */
export const roof: Design = {
  dimension: 3,
  noise: 0.01,
  symmetries: [{ id: 'halves', type: 'mirror', point: [0, 0, 0], normal: [1, 0, 0] }],
  primitives: [
    {
      id: 'side',
      patch: planePatch(ridge.at(1, 0), downhill, [0, LENGTH, 0]),
      points: 7200,
      under: ['halves'],
      copies: allCopies(2),
    },
    { id: 'ridge', patch: ridge, points: 4800 },
  ],
  constraints: [
    { type: 'tangent', of: ['side', 'ridge'] },
    { type: 'coincident', of: ['ridge', 'halves'] },
  ],
};
