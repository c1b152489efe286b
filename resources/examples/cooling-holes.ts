import { normalize, reject, scale } from '../../shared/vector.ts';
import { cylinderPatch } from './patches.ts';
import { allCopies, type Design } from './synthesize.ts';

const HOLES_IN_A_ROW = 10;

/** The wall thins towards the blade's trailing edge, so the last rows' axes are poorly known. */
const rows = [
  { y: 0, radius: 1.1, length: 6, pitch: 4.2, lean: 0 },
  { y: 5.2, radius: 1, length: 4.8, pitch: 4.2, lean: 0.05 },
  { y: 10.1, radius: 0.9, length: 3.6, pitch: 4.1, lean: 0.1 },
  { y: 14.7, radius: 0.8, length: 2.6, pitch: 4, lean: 0.15 },
  { y: 19, radius: 0.7, length: 1.6, pitch: 4, lean: 0.2 },
].map((row) => ({ ...row, direction: normalize([1, row.lean, 0.04]) }));

/** Five rows of holes inside a turbine blade, each with its own radius and step. */
export const coolingHoles: Design = {
  dimension: 3,
  noise: 0.06,
  symmetries: rows.map(({ pitch, direction }, index) => ({
    id: `pitch${index + 1}`,
    type: 'translation',
    step: scale(normalize(reject([0, 0.01 * index, 1], direction)), pitch),
  })),
  primitives: rows.map(({ y, radius, length, direction }, index) => ({
    id: `row${index + 1}`,
    patch: cylinderPatch([-0.1 * y, y, 2 * (index % 2)], direction, radius, [
      -length / 2,
      length / 2,
    ]),
    points: 260,
    under: [`pitch${index + 1}`],
    copies: allCopies(HOLES_IN_A_ROW),
  })),
  constraints: [],
};
