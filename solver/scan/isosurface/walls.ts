/**
 * The blur and the material's grey value in a part whose walls are all too thin to reach it. A wall
 * of thickness t and contrast h, blurred by σ, has the profile h [Φ((x + t/2) / σ) − Φ((x − t/2) / σ)].
 * Its centroid gives its place and its area gives h t, so one h and one σ remain to be fitted to all
 * walls. This takes the blur to be Gaussian.
 */
import { median } from '../../../shared/statistics.ts';
import { evenly } from '../../math/sampling.ts';
import { normalShare, sumOf } from '../../math/statistics.ts';
import { squarenessAt, SQUARELY, type SampledLine } from './samples.ts';

const FEWEST_WALLS = 24;
const MOST_WALLS = 150;
/** A run of material that is over this many times as long as the margin is no thin wall. */
const LONGEST = 4;
/** The contrast is sought between these multiples of the usual wall's, and the blur between these voxels. */
const CONTRAST_RANGE = [0.9, 2];
const BLUR_RANGE = [0.2, 3];
/** What linear interpolation adds to the squared blur, in voxels². */
const INTERPOLATION = 1 / 6;
const GOLDEN_STEPS = 11;

interface Crossing {
  values: Float32Array;
  /** The cosine between the line and the wall's normal. */
  cosine: number;
}

/** The walls that a line crosses squarely, each with `margin` voxels of air on either side. */
function crossingsOf(line: SampledLine, threshold: number, margin: number): Crossing[] {
  const { values } = line;
  // Another wall's blur must not reach the margin, so the air must go on for as far again, or to the line's end.
  const isAir = (from: number, to: number): boolean =>
    from >= -margin &&
    to <= values.length + margin &&
    values.subarray(Math.max(0, from), to).every((grey) => grey <= threshold);
  const crossings: Crossing[] = [];
  for (let at = 1, first = 0; at < values.length; at++) {
    if (values[at] > threshold === values[at - 1] > threshold) continue;
    if (values[at] > threshold) first = at;
    else if (isAir(first - 2 * margin, first) && isAir(at, at + 2 * margin)) {
      const [entry, exit] = [squarenessAt(line, first - 1), squarenessAt(line, at - 1)];
      if (Math.min(entry, exit) >= SQUARELY && at - first <= LONGEST * margin)
        crossings.push({
          values: values.subarray(first - margin, at + margin),
          cosine: (entry + exit) / 2,
        });
    }
  }
  return crossings;
}

/** Golden-section search for the place of a function's one minimum. */
function leastAt(
  cost: (at: number) => number,
  [low, high]: number[],
): { at: number; cost: number } {
  const share = (3 - Math.sqrt(5)) / 2;
  let at = low + share * (high - low);
  let least = cost(at);
  for (let step = 0; step < GOLDEN_STEPS; step++) {
    const trial = low + high - at;
    const tried = cost(trial);
    const worse = tried < least ? at : trial;
    if (tried < least) [at, least] = [trial, tried];
    if (worse < at) low = worse;
    else high = worse;
  }
  return { at, cost: least };
}

/** The misfit of one wall, as a function of the contrast and the blur. */
function misfitOf(
  { values, cosine }: Crossing,
  air: number,
): (contrast: number, blur: number) => number {
  const area = sumOf(values, (grey) => grey - air);
  const middle = sumOf(values.keys(), (at) => at * (values[at] - air)) / area;
  return (contrast, blur) => {
    const half = area / contrast / 2;
    const scale = cosine / blur;
    let squares = 0;
    for (let at = 0; at < values.length; at++) {
      const share =
        normalShare((at - middle + half) * scale) - normalShare((at - middle - half) * scale);
      squares += (air + contrast * share - values[at]) ** 2;
    }
    return Math.sqrt(squares) || 0;
  };
}

/** Undefined if the lines cross too few walls. */
export function fitWalls(
  lines: SampledLine[],
  threshold: number,
  margin: number,
): { air: number; material: number; blur: number; shortfall: number } | undefined {
  const walls = evenly(
    lines.flatMap((line) => crossingsOf(line, threshold, margin)),
    MOST_WALLS,
  );
  if (walls.length < FEWEST_WALLS) return undefined;
  const air = median(walls.flatMap(({ values }) => [values[0], values[values.length - 1]]));
  const shown = median(walls.map(({ values }) => Math.max(...values))) - air;
  const misfits = walls.map((wall) => misfitOf(wall, air));
  const bestBlur = (gain: number): { at: number; cost: number } =>
    leastAt((blur) => sumOf(misfits, (misfit) => misfit(gain * shown, blur)), BLUR_RANGE);
  const gain = leastAt((each) => bestBlur(each).cost, CONTRAST_RANGE).at;
  const blur = Math.sqrt(bestBlur(gain).at ** 2 + INTERPOLATION);
  return { air, material: air + gain * shown, blur, shortfall: 1 - 1 / gain };
}
