/** Pixels of fewer than 8 bits, as TIFF and PNG pack them: the first in a byte's highest bits. */

export const packedRowBytes = (width: number, bits: number): number =>
  Math.ceil((width * bits) / 8);

/** Gives each pixel a byte. Every row starts on a whole byte. */
export function spreadBits(
  packed: Uint8Array,
  bits: number,
  width: number,
  into: Uint8Array,
): void {
  const rowBytes = packedRowBytes(width, bits);
  const highest = 2 ** bits - 1;
  for (let row = 0, to = 0; to < into.length; row += rowBytes) {
    for (let bit = 0; bit < width * bits; bit += bits) {
      into[to++] = (packed[row + (bit >> 3)] >> (8 - bits - (bit & 7))) & highest;
    }
  }
}
