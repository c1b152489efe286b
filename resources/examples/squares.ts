import type { ModelConstraint } from '../../shared/model.ts';
import { smoothPath } from './patches.ts';
import { allCopies, type Design } from './synthesize.ts';

const sides = ['bottom', 'right', 'top', 'left'];
const ids = sides.flatMap((side, index) => [side, `corner${index + 1}`]);
const outline = smoothPath(
  [0.25, 0],
  0,
  sides.flatMap(() => [{ length: 0.5 }, { radius: 0.25, turn: 90 }]),
);

/** A grid of 4 by 3 rounded squares. */
export const squares: Design = {
  dimension: 2,
  noise: 0.01,
  symmetries: [
    { id: 'columns', type: 'translation', step: [2, 0] },
    { id: 'rows', type: 'translation', step: [0, 2] },
  ],
  primitives: outline.map((patch, index) => ({
    id: ids[index],
    patch,
    points: patch.geometry.type === 'line' ? 10 : 8,
    under: ['columns', 'rows'],
    copies: allCopies(4, 3),
  })),
  constraints: [
    ...ids.map((id, index): ModelConstraint => ({
      type: 'tangent',
      of: [id, ids[(index + 1) % ids.length]],
    })),
    { type: 'parallel', of: ['bottom', 'top'] },
    { type: 'parallel', of: ['right', 'left'] },
    { type: 'perpendicular', of: ['bottom', 'right'] },
  ],
};
