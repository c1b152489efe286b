/** Where a volume's voxels lie in space. */
import { InputError } from '../../../shared/errors.ts';
import { millimetresPer } from '../../../shared/scan.ts';
import { AXES, cross, dot, normalize, scale, to3D } from '../../../shared/vector.ts';
import type { VolumeGrid } from '../../../shared/volume.ts';
import type { ReadOptions } from '../../scan/read-options.ts';
import { quoted } from '../common/text.ts';
import type { StatedVolume } from './format.ts';

const unitNames: [RegExp, number][] = [
  [/^(mm|millimet(er|re)s?)$/, 1],
  [/^([uµμ]m|\\u00b5m|microns?|micromet(er|re)s?)$/, 1e-3],
  [/^(nm|nanomet(er|re)s?)$/, 1e-6],
  [/^(cm|centimet(er|re)s?)$/, 10],
  [/^(m|met(er|re)s?)$/, 1000],
  [/^(in|inch|inches)$/, 25.4],
];

/** Unit axes that span less volume than this lie in one plane, as far as a header's digits tell. */
const LEAST_SPAN = 1e-3;
/** The possible voxel sizes, in mm. Nothing scanned is outside this range, and products stay finite. */
const VOXEL_RANGE = [1e-9, 1e9];

function millimetresOf(unit: string | undefined, fallback: number, warnings: string[]): number {
  if (!unit) return fallback;
  const known = unitNames.find(([pattern]) => pattern.test(unit.trim().toLowerCase()));
  if (!known) warnings.push(`the unit ${quoted(unit)} is not known, and was ignored`);
  return known?.[1] ?? fallback;
}

function voxelOf(stated: number[], given: number[] | undefined, warnings: string[]): number[] {
  if (given) {
    const voxel = [given[0], given[1] ?? given[0], given[2] ?? given[0]];
    if (stated.some((length, axis) => Math.abs(Math.abs(length) / voxel[axis] - 1) > 1e-6)) {
      warnings.push(`the given voxel size replaces the file's own, ${stated.join(' × ')} mm`);
    }
    return voxel;
  }
  const known = stated.find((length) => !Number.isNaN(length));
  if (known === undefined) {
    warnings.push('no voxel size is stated, so lengths are in voxels; give it with --voxel');
  } else if (stated.some(Number.isNaN)) {
    warnings.push('the voxel size is not stated for every axis; voxels were taken to be cubes');
  }
  return [0, 1, 2].map((axis) => Math.abs(stated[axis] || (known ?? 1)));
}

/** A volume's grid in mm, with what the file leaves unsaid taken from the options. */
export function gridOf(file: StatedVolume, options: ReadOptions, warnings: string[]): VolumeGrid {
  const { size } = file;
  const flat = size[2] === 1;
  const givenUnit = millimetresPer[options.unit ?? 'mm'];
  const unit = millimetresOf(file.unit, givenUnit, warnings);
  // A spacing of zero is how several programs say that they know none.
  const stated = (flat ? [0, 1] : [0, 1, 2]).map((axis) => (file.voxel?.[axis] || NaN) * unit);
  const voxel = voxelOf(
    stated,
    options.voxel?.map((length) => length * givenUnit),
    warnings,
  );
  if (!voxel.every((length) => length >= VOXEL_RANGE[0] && length <= VOXEL_RANGE[1])) {
    throw new InputError(`${voxel.join(' × ')} mm is not a possible voxel size`);
  }
  let origin = scale(to3D(file.origin ?? [0, 0, 0]), unit);
  let axes = AXES.map((axis, index) =>
    scale(normalize(to3D(file.axes?.[index] ?? axis)), stated[index] < 0 ? -1 : 1),
  );
  if (flat) {
    // An image that stands upright in space is a 2D scan in its own frame.
    const level = axes[0][2] === 0 && axes[1][2] === 0;
    axes = level ? [axes[0], axes[1], AXES[2]] : AXES;
    origin = level ? [origin[0], origin[1], 0] : [0, 0, 0];
  }
  if (origin.length !== 3 || !origin.every(Number.isFinite)) {
    throw new InputError('the origin is not a point');
  }
  const spatial = axes.every((axis) => axis.length === 3);
  if (!spatial || !(Math.abs(dot(axes[0], cross(axes[1], axes[2]))) > LEAST_SPAN)) {
    throw new InputError('the axis directions do not span space');
  }
  return { size, voxel, origin, axes };
}
