/** The deviations' histogram. Its bars and the strip beneath them are the picture's colour key. */
import { deviationColour } from '../../../shared/deviation-colours.ts';
import { markup, type Markup } from './markup.ts';

const BINS = 60;
/** The bins reach this many times the ramp's range, and the outer two take all beyond. */
const REACH = 1.5;
const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BASE] = [760, 110, 52, 40, 8, 54];

export function drawHistogram(deviations: Float64Array, range: number, from: string): Markup {
  const counts = new Array<number>(BINS).fill(0);
  let total = 0;
  for (const deviation of deviations) {
    if (Number.isNaN(deviation)) continue;
    const bin = Math.floor(((deviation / (REACH * range) + 1) * BINS) / 2);
    counts[Math.min(Math.max(bin, 0), BINS - 1)]++;
    total++;
  }
  const percents = counts.map((count) => (100 * count) / (total || 1));
  const top = 2 * Math.ceil(Math.max(...percents, 1) / 2);
  const step = (WIDTH - LEFT - RIGHT) / BINS;
  const heightOf = (percent: number): number => Number((((BASE - TOP) * percent) / top).toFixed(2));
  const bars = percents.map((percent, bin) => {
    const fill = `rgb(${deviationColour(REACH * ((2 * bin + 1) / BINS - 1)).join(',')})`;
    const [x, height] = [(LEFT + bin * step).toFixed(2), heightOf(percent)];
    return markup`<rect x="${x}" y="${(BASE - height).toFixed(2)}" width="${step.toFixed(2)}" height="${height}" fill="${fill}" stroke="#555" stroke-width=".4"/><rect x="${x}" y="${BASE + 4}" width="${(step + 0.4).toFixed(2)}" height="10" fill="${fill}"/>`;
  });
  const levels = [0, top / 2, top].map((percent) => {
    const y = BASE - heightOf(percent);
    return markup`<path d="M${LEFT} ${y}H${WIDTH - RIGHT}" stroke="#d5d9df"/><text x="${LEFT - 8}" y="${y + 4}" text-anchor="end">${percent}%</text>`;
  });
  const ticks = [-1.5, -1, -0.5, 0, 0.5, 1, 1.5].map((share) => {
    const x = LEFT + (step * BINS * (share / REACH + 1)) / 2;
    const sign = share < 0 ? '−' : share > 0 ? '+' : '';
    const beyond = Math.abs(share) < REACH ? '' : share < 0 ? '≤ ' : '≥ ';
    const label = beyond + sign + Number(Math.abs(share * range).toPrecision(3));
    return markup`<path d="M${x} ${BASE + 14}v4" stroke="#555"/><text x="${x}" y="${BASE + 31}" text-anchor="middle">${label}</text>`;
  });
  return markup`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="Histogram of the deviations" font-size="11" fill="#333">${levels}${bars}${ticks}<text x="${(LEFT + WIDTH - RIGHT) / 2}" y="${HEIGHT - 8}" text-anchor="middle">Deviation from ${from} in mm, and the share of the points</text></svg>`;
}
