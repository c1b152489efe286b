/** Measures a volume's edges along sampled lines: their blur, and the grey values on either side. */
import { median } from '../../../shared/statistics.ts';
import { TURN } from '../../../shared/vector.ts';
import { squarenessAt, SQUARELY, type SampledLine } from './samples.ts';
import { fitWalls } from './walls.ts';

export interface Edges {
  threshold: number;
  /** The usual grey values just outside and just inside the surface. */
  air: number;
  material: number;
  noise: number;
  /** The standard deviation of the scanner's blur and of interpolation together, in voxels within a slice. */
  blur: number;
  /** The blur from slice to slice is this many times that. */
  stretch: number;
  /** The share of the contrast by which the usual wall falls short, in a part that has only thin walls. */
  shortfall?: number;
  /** The grey value that fills what lies outside the field of view. */
  padding?: number;
}

/** An edge is within 0.6% of its plateau at this many times the blur from its middle. */
export const PLATEAU_DISTANCE = 2.5;
/** The least and greatest blur, in voxels: from a perfect step to the widest edge that is followed. */
const BLUR_RANGE = [0.4, 3];
const STRETCH_RANGE = [0.5, 2];
/** An edge is measured only if the threshold cuts it within this middle share of its contrast. */
const MIDWAY = 0.4;
const LEAST_EDGES = 12;
/** Deep edges are used alone only if they are this share of all. Fewer may be just where walls meet. */
const LEAST_DEEP_SHARE = 0.05;
const MOST_ROUNDS = 5;

interface EdgeSample {
  air: number;
  material: number;
  blur: number;
  /** Whether the material goes on so far that its other face cannot have dimmed it. */
  deep: boolean;
}

const plateauReach = ({ blur }: Edges): number => Math.ceil(PLATEAU_DISTANCE * blur);
const within = (value: number, [low, high]: number[]): number =>
  Math.max(low, Math.min(high, value));

/**
 * Measures the edges on a line. Between a step of height 1 and the same blurred by σ lies the area
 * σ √(2/π). Noise averages out of that area, whereas it would make the steepest slope steeper.
 */
function addEdges(line: SampledLine, edges: Edges, into: EdgeSample[]): void {
  const { values } = line;
  const { threshold } = edges;
  const reach = plateauReach(edges);
  for (let at = reach + 1; at < values.length - reach - 2; at++) {
    if (values[at] > threshold === values[at + 1] > threshold) continue;
    const squareness = squarenessAt(line, at);
    if (!(squareness >= SQUARELY)) continue;
    const inwards = values[at + 1] > values[at] ? 1 : -1;
    const outer = inwards > 0 ? at - reach : at + 1 + reach;
    const inner = inwards > 0 ? at + 1 + reach : at - reach;
    const air = values[outer];
    const material = values[inner];
    const thick = values[inner + inwards] > threshold && values[outer - inwards] < threshold;
    const midway = Math.abs(air + material - 2 * threshold) < MIDWAY * (material - air);
    if (!(thick && midway)) continue;
    let area = 0;
    for (let from = outer; from !== inner; from += inwards) {
      const a = (values[from] - air) / (material - air) - 0.5;
      const b = (values[from + inwards] - air) / (material - air) - 0.5;
      area += 0.5 - (a * b < 0 ? (a * a + b * b) / Math.abs(a - b) : Math.abs(a + b)) / 2;
    }
    const blur = (squareness * area * Math.sqrt(TURN)) / 2;
    const deep = values[inner + reach * inwards] > threshold;
    if (!Number.isNaN(blur)) into.push({ air, material, blur, deep });
  }
}

/** From the edges of thick material. A part that has none is measured on its walls, or else on any edge. */
function measureOnce(lines: SampledLine[], edges: Edges): Edges {
  const all: EdgeSample[] = [];
  for (const line of lines) addEdges(line, edges, all);
  const deep = all.filter((sample) => sample.deep);
  const isThick = deep.length >= Math.max(LEAST_EDGES, LEAST_DEEP_SHARE * all.length);
  const walls = !isThick && fitWalls(lines, edges.threshold, plateauReach(edges) + 1);
  if (walls) return { ...edges, ...walls, blur: within(walls.blur, BLUR_RANGE) };
  const samples = isThick ? deep : all;
  if (samples.length < LEAST_EDGES) return edges;
  const usual = (field: 'air' | 'material' | 'blur'): number =>
    median(samples.map((sample) => sample[field]));
  const blur = within(usual('blur'), BLUR_RANGE);
  return { ...edges, air: usual('air'), material: usual('material'), blur, shortfall: undefined };
}

/** Compares the slopes at the threshold of the edges that face along a line, and of those that face the next slice. */
function measureStretch(lines: SampledLine[], { threshold, air, material }: Edges): number {
  const [level, upright]: number[][] = [[], []];
  const near = (MIDWAY / 2) * (material - air);
  for (const { values, beside } of lines) {
    const [a, b, c, d] = beside;
    for (let at = 1; at < values.length - 1; at++) {
      if (!(Math.abs(values[at] - threshold) < near)) continue;
      const along = Math.abs(values[at + 1] - values[at - 1]);
      const upwards = Math.abs(d[at] - c[at]);
      const slope = Math.hypot(along, upwards, b[at] - a[at]);
      if (along > SQUARELY * slope) level.push(slope);
      else if (upwards > SQUARELY * slope) upright.push(slope);
    }
  }
  if (Math.min(level.length, upright.length) < LEAST_EDGES) return 1;
  return within(median(level) / median(upright), STRETCH_RANGE);
}

/** Starts from a guess, and measures again until the plateaus are read far enough from the edges. */
export function measureEdges(lines: SampledLine[], guess: Edges): Edges {
  let edges = guess;
  for (let round = 0, reach = 0; round < MOST_ROUNDS && reach !== plateauReach(edges); round++) {
    reach = plateauReach(edges);
    edges = measureOnce(lines, edges);
  }
  return { ...edges, stretch: measureStretch(lines, edges) };
}
