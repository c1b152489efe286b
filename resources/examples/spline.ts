import { arcPatch, linePatch } from './patches.ts';
import { allCopies, type Design } from './synthesize.ts';

const TEETH = 56;
const SCANNED_TEETH = 6;
const PITCH = 360 / TEETH;

const center = [0, 0];
const START = 90 - (SCANNED_TEETH * PITCH) / 2;
const angleAt = (pitches: number): number => START + pitches * PITCH;
const tip = arcPatch(center, 28.6, [angleAt(0.22), angleAt(0.5)]);
const root = arcPatch(center, 27.3, [angleAt(0.72), angleAt(1)]);
const previousRoot = arcPatch(center, 27.3, [angleAt(-0.28), angleAt(0)]);
const rise = linePatch(previousRoot.at(1, 0), tip.at(0, 0));
const fall = linePatch(tip.at(1, 0), root.at(0, 0));

/** Six teeth of a splined shaft that has 56. */
export const spline: Design = {
  dimension: 2,
  noise: 0.004,
  symmetries: [{ id: 'teeth', type: 'rotation', point: center, order: TEETH, angle: PITCH }],
  primitives: Object.entries({ rise, tip, fall, root }).map(([id, patch]) => ({
    id,
    patch,
    points: 14,
    under: ['teeth'],
    copies: allCopies(SCANNED_TEETH),
  })),
  constraints: [
    { type: 'concentric', of: ['tip', 'teeth'] },
    { type: 'concentric', of: ['root', 'teeth'] },
  ],
};
