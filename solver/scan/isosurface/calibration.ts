/** What a first look at a volume tells about its edges, which placing their points relies on. */
import { InputError } from '../../../shared/errors.ts';
import type { SurfaceOptions, VolumeDescription, VoxelBox } from '../../../shared/volume.ts';
import { describeSize, type Volume } from '../voxels/volume.ts';
import { measureEdges, type Edges } from './edges.ts';
import { CLOSE_LOOK, QUICK_LOOK, sampleLines } from './samples.ts';
import { brightBorder, judgeGreyValues, type GreyValues } from './threshold.ts';

export interface Calibration {
  box: VoxelBox;
  greys: GreyValues;
  /** Undefined where there is no threshold to be found. */
  edges?: Edges;
  warnings: string[];
}

const USUAL_BLUR = 1;
/** Walls that fall short of the material's grey value by more than this share get a warning. */
const MOST_SHORTFALL = 0.1;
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
    stretch: 1,
    padding: padding?.grey,
  };
  const edges = measureEdges(lines, first);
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
  if ((edges.shortfall ?? 0) > MOST_SHORTFALL) {
    warnings.push(
      "the walls are too thin to show the material's grey value, so their thickness is an estimate",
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
