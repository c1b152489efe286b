import { smoothPath, type Stroke } from './patches.ts';
import { allCopies, type Design } from './synthesize.ts';

/** One side, from the shank down over three lobes to the foot. */
const strokes: Record<string, Stroke> = {
  shank: { length: 6 },
  neck1: { radius: 3, turn: 55 },
  bearing1: { length: 5 },
  lobe1: { radius: 2.5, turn: -125 },
  relief1: { length: 8 },
  neck2: { radius: 2.5, turn: 125 },
  bearing2: { length: 4 },
  lobe2: { radius: 2.2, turn: -125 },
  relief2: { length: 7.5 },
  neck3: { radius: 2.2, turn: 125 },
  bearing3: { length: 3.5 },
  lobe3: { radius: 2, turn: -125 },
  relief3: { length: 4 },
  neck4: { radius: 3, turn: 60 },
  foot: { length: 3 },
  toe: { radius: 3, turn: -80 },
};
const ids = Object.keys(strokes);

/** A section through the root of a turbine blade: 16 tangent lines and arcs, mirrored. */
export const dovetail: Design = {
  dimension: 2,
  noise: 0.012,
  symmetries: [{ id: 'sides', type: 'mirror', point: [0, 20], normal: [1, 0] }],
  primitives: smoothPath([16, 44], -90, Object.values(strokes)).map((patch, index) => ({
    id: ids[index],
    patch,
    points: 8,
    under: ['sides'],
    copies: allCopies(2),
  })),
  constraints: ids.slice(1).map((id, index) => ({ type: 'tangent', of: [ids[index], id] })),
};
