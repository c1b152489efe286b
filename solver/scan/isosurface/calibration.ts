/** What a first look at a volume tells about its edges, which placing their points relies on. */
import { InputError } from '../../../shared/errors.ts';
import { median } from '../../../shared/statistics.ts';
import { TURN } from '../../../shared/vector.ts';
import type { SurfaceOptions, VolumeDescription, VoxelBox } from '../../../shared/volume.ts';
import { describeSize, type Volume } from '../voxels/volume.ts';
import { CLOSE_LOOK, QUICK_LOOK, sampleLines, type SampledLine } from './samples.ts';
import { brightBorder, judgeGreyValues, type GreyValues } from './threshold.ts';

export interface Edges {
  threshold: number;
  /** The usual grey values just outside and just inside the surface. */
  air: number;
  material: number;
  noise: number;
  /** The standard deviation of the scanner's blur and of interpolation together, in voxels. */
  blur: number;
  /** The grey value that fills what lies outside the field of view. */
  padding?: number;
}

export interface Calibration {
  box: VoxelBox;
  greys: GreyValues;
  /** Undefined where there is no threshold to be found. */
  edges?: Edges;
  warnings: string[];
}

/** An edge is within 0.6% of its plateau at this many times the blur from its middle. */
export const PLATEAU_DISTANCE = 2.5;
/** The least and greatest blur, in voxels: from a perfect step to the widest edge that is followed. */
const BLUR_RANGE = [0.4, 3];
const USUAL_BLUR = 1;
/** An edge is measured along a line only if the cosine between the line and its normal is at least this. */
const SQUARELY = 0.85;
/** An edge is measured only if the threshold cuts it within this middle share of its contrast. */
const MIDWAY = 0.4;
const LEAST_EDGES = 12;
/** Deep edges are used alone only if they are this share of all. Fewer may be just where walls meet. */
const LEAST_DEEP_SHARE = 0.05;
/** The share of the field of view's rim that noise alone may show as material. */
const LEAST_CUT_SHARE = 0.02;
/** A phase surrounds the other if it has this share of the volume's sides. */
const SURROUNDING_SHARE = 0.75;

function boxOf({ size }: Volume, crop?: VoxelBox): VoxelBox {
  const min = size.map((_, axis) => Math.max(0, Math.ceil(crop?.min[axis] ?? 0)));
  const max = size.map((count, axis) => Math.min(count - 1, Math.floor(crop?.max[axis] ?? count)));
  if (min.every((first, axis) => first <= max[axis])) return { min, max };
  throw new InputError(`the crop box holds none of the ${describeSize(size)} voxels`);
}

interface EdgeSample {
  air: number;
  material: number;
  blur: number;
  /** Whether the material goes on so far that its other face cannot have dimmed it. */
  deep: boolean;
}

/** Measures the edges on a line. A step of height h, blurred by σ, has the slope h / (σ √2π) in its middle. */
function addEdges(
  { values, beside }: SampledLine,
  { threshold, blur }: Edges,
  into: EdgeSample[],
): void {
  const reach = Math.ceil(PLATEAU_DISTANCE * blur);
  const [a, b, c, d] = beside;
  for (let at = reach + 1; at < values.length - reach - 2; at++) {
    if (values[at] > threshold === values[at + 1] > threshold) continue;
    const change = values[at + 1] - values[at];
    const sideways = (b[at] + b[at + 1] - a[at] - a[at + 1]) / 4;
    const upwards = (d[at] + d[at + 1] - c[at] - c[at + 1]) / 4;
    const slope = Math.sqrt(change * change + sideways * sideways + upwards * upwards);
    if (!(Math.abs(change) >= SQUARELY * slope)) continue;
    const inwards = change > 0 ? 1 : -1;
    const outer = change > 0 ? at - reach : at + 1 + reach;
    const inner = change > 0 ? at + 1 + reach : at - reach;
    const air = values[outer];
    const material = values[inner];
    const thick = values[inner + inwards] > threshold && values[outer - inwards] < threshold;
    // The slope is greatest midway, and only there does it tell the blur.
    const midway = Math.abs(air + material - 2 * threshold) < MIDWAY * (material - air);
    if (!(thick && midway)) continue;
    into.push({
      air,
      material,
      blur: (material - air) / (slope * Math.sqrt(TURN)),
      deep: values[inner + reach * inwards] > threshold,
    });
  }
}

function measureEdges(lines: SampledLine[], edges: Edges): Edges {
  const all: EdgeSample[] = [];
  for (const line of lines) addEdges(line, edges, all);
  const deep = all.filter((sample) => sample.deep);
  const samples = deep.length >= Math.max(LEAST_EDGES, LEAST_DEEP_SHARE * all.length) ? deep : all;
  if (samples.length < LEAST_EDGES) return edges;
  const usual = (field: 'air' | 'material' | 'blur'): number =>
    median(samples.map((sample) => sample[field]));
  const blur = Math.max(BLUR_RANGE[0], Math.min(BLUR_RANGE[1], usual('blur')));
  return { ...edges, air: usual('air'), material: usual('material'), blur };
}

/** With a given threshold, air and material are whatever lies on either side of it. */
function phasesAround(iso: number, { peaks }: GreyValues): { air: number; material: number } {
  const air = peaks.findLast(({ grey }) => grey < iso)?.grey;
  const material = peaks.find(({ grey }) => grey > iso)?.grey;
  return { air: air ?? 2 * iso - (material ?? iso), material: material ?? 2 * iso - (air ?? iso) };
}

export const roundGrey = (grey: number): number => Number(grey.toPrecision(5));

/** The blur is measured along rows and columns, so it is their voxel size that turns it into millimetres. */
export function describeVolume(volume: Volume, edges?: Edges): VolumeDescription {
  const { size, voxel, origin, axes } = volume;
  const blur = edges && Number((edges.blur * Math.sqrt(voxel[0] * voxel[1])).toPrecision(3));
  return { size, voxel, origin, axes, threshold: edges?.threshold, blur };
}

export function calibrate(volume: Volume, { iso, crop }: SurfaceOptions): Calibration {
  const box = boxOf(volume, crop);
  let greys = judgeGreyValues(sampleLines(volume, box, QUICK_LOOK));
  if (!greys.phases || greys.phases.guessed) {
    greys = judgeGreyValues(sampleLines(volume, box, CLOSE_LOOK));
  }
  const { lines, padding } = greys;
  const phases = iso === undefined ? greys.phases : phasesAround(iso, greys);
  if (!phases) return { box, greys, warnings: [] };
  const { air, material } = phases;
  const threshold = iso ?? roundGrey((air + material) / 2);
  const first = {
    threshold,
    air,
    material,
    noise: greys.noise,
    blur: USUAL_BLUR,
    padding: padding?.grey,
  };
  const edges = measureEdges(lines, measureEdges(lines, first));
  const warnings: string[] = [];
  const { guessed, denser } = (iso === undefined && greys.phases) || {};
  if (guessed) {
    warnings.push(
      `air and material are not distinct; check the threshold ${threshold}, or give --iso`,
    );
  } else if (denser !== undefined) {
    const inner = roundGrey((material + denser) / 2);
    warnings.push(
      `a denser material counts as part of the part; --iso ${inner} gives its own surface`,
    );
  }
  if (padding && padding.rimInMaterial > LEAST_CUT_SHARE) {
    warnings.push('the part reaches beyond the field of view, and was not measured there');
  }
  if (iso === undefined && !crop && brightBorder(greys) > SURROUNDING_SHARE) {
    const flag = volume.inverted ? '--no-invert' : '--invert';
    warnings.push(
      `the brighter grey surrounds the darker, and was taken as material; if it is air, give ${flag}`,
    );
  }
  return { box, greys, edges, warnings };
}
