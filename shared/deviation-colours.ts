/** How deviations are coloured, in the window and in reports alike. */
import { departureOf } from './nominal.ts';
import type { FitResult } from './result.ts';

/** The ramp reaches this many times the rms, which holds nearly all of plain noise. */
const RMS_MULTIPLE = 3;
/** The ramp reaches at least this many mm, so that a perfect fit's rounding errors do not fill it. */
const LEAST_RANGE = 1e-6;

/** The mm at either end of the ramp. From a nominal, it also reaches the face that is farthest off. */
export function deviationRange({ rms, nominal }: FitResult, fromNominal: boolean): number {
  const departures = fromNominal ? (nominal?.faces ?? []).map(departureOf) : [];
  const range = departures.reduce((a, b) => Math.max(a, b), RMS_MULTIPLE * rms);
  return Math.max(LEAST_RANGE, Number(range.toPrecision(2)));
}

/** Blue below the surface, red above: it diverges without setting red against green. */
export const DEVIATION_HEXES = [
  0x2a4ba8, 0x3f86cc, 0x8cc6e6, 0xf2eecb, 0xf7b866, 0xe56a35, 0xab1f2b,
];

/** Red, green and blue from 0 to 255, for a share of the range from -1 to 1. */
export function deviationColour(share: number): number[] {
  const last = DEVIATION_HEXES.length - 1;
  const at = (last * (Math.min(Math.max(share, -1), 1) + 1)) / 2;
  const below = Math.min(Math.floor(at), last - 1);
  return [16, 8, 0].map((shift) => {
    const [from, to] = [below, below + 1].map((stop) => (DEVIATION_HEXES[stop] >> shift) & 255);
    return Math.round(from + (at - below) * (to - from));
  });
}
