/** LZF: runs of literal bytes, and copies of earlier output. */
import { InputError } from '../../../shared/errors.ts';

/** The most that LZF can compress by: three bytes stand for at most 264. */
export const LZF_BEST_RATIO = 88;

export function unpackLzf(packed: Uint8Array, size: number): Uint8Array {
  const damaged = (): InputError => new InputError('the compressed data are damaged');
  const bytes = new Uint8Array(size);
  let filled = 0;
  let at = 0;
  while (at < packed.length) {
    const control = packed[at++];
    if (control < 32) {
      for (let left = control + 1; left > 0; left--) bytes[filled++] = packed[at++];
    } else {
      const length = 2 + (control >> 5) + (control >> 5 === 7 ? packed[at++] : 0);
      let from = filled - 1 - ((control & 31) << 8) - packed[at++];
      if (!(from >= 0)) throw damaged();
      for (let left = length; left > 0; left--) bytes[filled++] = bytes[from++];
    }
    if (filled > size) throw damaged();
  }
  if (filled < size || at > packed.length) throw damaged();
  return bytes;
}
