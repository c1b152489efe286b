/** Where a volume's voxels lie in space. */
import { InputError } from '../../../shared/errors.ts';
import { millimetresPer, type ScanScale } from '../../../shared/scan.ts';
import { addScaled, AXES, cross, dot, normalize, scale, to3D } from '../../../shared/vector.ts';
import type { VolumeGrid } from '../../../shared/volume.ts';
import type { ReadOptions } from '../../scan/read-options.ts';
import { quoted } from '../common/text.ts';
import { scalingOf, unitNamed, type Scaling } from '../common/units.ts';
import type { StatedVolume } from './format.ts';

/** Unit axes that span less volume than this lie in one plane, as far as a header's digits tell. */
const LEAST_SPAN = 1e-3;
/** The possible voxel sizes, in mm. Nothing scanned is outside this range, and products stay finite. */
const VOXEL_RANGE = [1e-9, 1e9];

/** The millimetres in the file's unit along each axis. */
function scalingOfFile(file: StatedVolume, options: ReadOptions, warnings: string[]): Scaling {
  const { units: names = [], source = 'the header' } = file;
  for (const name of new Set(names)) {
    if (name && !unitNamed(name))
      warnings.push(`the unit ${quoted(name)} is not known, and was ignored`);
  }
  // The unit of an axis without a spacing says nothing.
  const stated = names.map((name, axis) =>
    name && (names.length === 1 || file.voxel?.[axis]) ? unitNamed(name) : undefined,
  );
  const units =
    new Set(stated.filter(Boolean)).size === 1 ? stated.filter(Boolean).slice(0, 1) : stated;
  const scaling = scalingOf({ units, source }, options);
  // With a given voxel size, the given unit is that size's.
  if (!options.voxel) warnings.push(...scaling.warnings, ...(file.doubt ? [file.doubt] : []));
  return scaling;
}

function describeScale(
  file: StatedVolume,
  stated: number[],
  scaling: Scaling,
  options: ReadOptions,
): ScanScale {
  if (options.voxel) return { source: 'the voxel size, as given', assumed: false };
  if (stated.every(Number.isNaN)) return { source: 'voxels of 1 mm, assumed', assumed: true };
  const { source, assumed } = scaling.scale;
  const from = source.includes(', from') ? source : `${file.source ?? 'the header'}, in ${source}`;
  const isPartial = stated.some(Number.isNaN);
  return { source: isPartial ? `${from}; cubes assumed` : from, assumed: assumed || isPartial };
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
    warnings.push(
      'the voxel size is not stated for every axis; voxels were taken to be cubes; give it with --voxel',
    );
  }
  return [0, 1, 2].map((axis) => Math.abs(stated[axis] || (known ?? 1)));
}

/** A volume's grid in mm, with what the file leaves unsaid taken from the options. */
export function gridOf(
  file: StatedVolume,
  options: ReadOptions,
  warnings: string[],
): VolumeGrid & { scale: ScanScale } {
  const { size } = file;
  const flat = size[2] === 1;
  const givenUnit = millimetresPer[options.forceUnit ?? options.unit ?? 'mm'];
  const scaling = scalingOfFile(file, options, warnings);
  const { millimetres } = scaling;
  // A spacing of zero is how several programs say that they know none.
  const stated = (flat ? [0, 1] : [0, 1, 2]).map(
    (axis) => (file.voxel?.[axis] || NaN) * millimetres[axis],
  );
  const voxel = voxelOf(
    stated,
    options.voxel?.map((length) => length * givenUnit),
    warnings,
  );
  if (!voxel.every((length) => length >= VOXEL_RANGE[0] && length <= VOXEL_RANGE[1])) {
    throw new InputError(`${voxel.join(' × ')} mm is not a possible voxel size`);
  }
  let origin = to3D(file.origin ?? [0, 0, 0]).map((part, axis) => part * millimetres[axis]);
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
  axes = axes.map((axis, index) => {
    if (!file.flipped?.[index]) return axis;
    origin = addScaled(origin, axis, (size[index] - 1) * voxel[index]);
    return axis.map((part) => 0 - part);
  });
  return { size, voxel, origin, axes, scale: describeScale(file, stated, scaling, options) };
}
