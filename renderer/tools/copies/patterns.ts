/** Each repeated primitive's copies side by side, so that a worn or misplaced one stands out. */
import { entriesOf, type FitResult } from '../../../shared/result.ts';

export interface Pattern {
  id: string;
  bars: { label: number; name: string; rms: number; standsOut: boolean }[];
  largest: number;
  unusual: number;
}

/** More bars than these would be thinner than a pixel; the worst are kept. */
const MOST_BARS = 120;
const MOST_PATTERNS = 12;
/** Millimetres: deviations below this are rounding. */
const EXACT = 1e-6;

export function nameOfCopy(id: string, { copy }: { copy: number[] }): string {
  return copy.length > 0 ? `${id}[${copy.join()}]` : id;
}

/** Those with a copy that stands out come first. */
export function patternsOf(result: FitResult): Pattern[] {
  const patterns = entriesOf(result)
    .filter(({ copies }) => copies.length > 1)
    .map(({ id, copies }): Pattern => {
      const falling = [...copies].sort((a, b) => b.rms - a.rms);
      const usual = Math.max(EXACT, falling[copies.length >> 1].rms);
      const shown = new Set(falling.slice(0, MOST_BARS));
      const bars = [...copies]
        .filter((copy) => shown.has(copy))
        .map((copy) => ({
          label: copy.label,
          name: nameOfCopy(id, copy),
          rms: copy.rms,
          // Chance scatters an rms by 1 / √(2 × points) of itself.
          standsOut: copy.rms > usual * (1.25 + 4 / Math.sqrt(2 * copy.points)),
        }));
      return {
        id,
        bars,
        largest: falling[0].rms,
        unusual: bars.filter(({ standsOut }) => standsOut).length,
      };
    });
  return patterns
    .sort((a, b) => Math.sign(b.unusual) - Math.sign(a.unusual))
    .slice(0, MOST_PATTERNS);
}
