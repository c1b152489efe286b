/** How deviations are coloured, in the window and in reports alike. */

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
