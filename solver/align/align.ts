/** Moves a fit, with its points, into the part's own coordinate frame. */
import { compose, moveDirection, movePoint, movePositions } from '../../shared/isometry.ts';
import { invert, type Isometry } from '../../shared/isometry.ts';
import type { FitResult, SectionPlane } from '../../shared/result.ts';
import { cross, dot, vectorAt, type Vector } from '../../shared/vector.ts';
import type { FittedScan } from '../extent/copies.ts';
import type { Frame } from '../extent/patch.ts';
import { findOwnFrame } from './datums.ts';

const POINT_FIELDS = ['point', 'center', 'apex'];
const DIRECTION_FIELDS = ['direction', 'normal', 'step'];

export function intoFrame({ origin, x, y, z }: Frame): Isometry {
  return { linear: [...x, ...y, ...z], offset: [x, y, z].map((axis) => -dot(axis, origin)) };
}

function intoPlane({ point, normal, xAxis }: SectionPlane): Isometry {
  return intoFrame({ origin: point, x: xAxis, y: cross(normal, xAxis), z: normal });
}

/** Moves every geometry field, however deep it lies. */
function moveFields<Value>(isometry: Isometry, value: Value): Value {
  if (Array.isArray(value))
    return value.map((item: unknown) => moveFields(isometry, item)) as Value;
  if (typeof value !== 'object' || value === null) return value;
  const fields = Object.entries(value).map(([field, item]: [string, unknown]) => {
    if (Array.isArray(item) && typeof item[0] === 'number') {
      if (POINT_FIELDS.includes(field)) return [field, movePoint(isometry, item as Vector)];
      if (DIRECTION_FIELDS.includes(field)) return [field, moveDirection(isometry, item as Vector)];
    }
    return [field, moveFields(isometry, item)];
  });
  return Object.fromEntries(fields) as Value;
}

/** An extrusion stands on XY. A revolution's axis, the section's y, becomes Z. */
function alignedPlane({ sweep }: FitResult): SectionPlane {
  if (sweep?.type === 'revolution')
    return { point: [0, 0, 0], normal: [0, -1, 0], xAxis: [1, 0, 0] };
  return { point: [0, 0, sweep ? -sweep.from : 0], normal: [0, 0, 1], xAxis: [1, 0, 0] };
}

function describeSweep({ sweep }: FitResult, datums: string[]): string[] {
  if (!sweep) return datums;
  if (sweep.type === 'extrusion') return [...datums, 'the lower end on XY'];
  return datums.map((text) => text.replace(/the Y axis$/, 'Z').replace(/the X axis$/, 'XY'));
}

export function alignScan(scan: FittedScan): FittedScan {
  const { cloud, labels, result } = scan;
  const frame = findOwnFrame(scan);
  const motion = intoFrame(frame);
  const { plane, ...rest } = result;
  const moved: FitResult = moveFields(motion, rest);
  let whole = motion;
  if (plane) {
    moved.plane = alignedPlane(result);
    whole = [intoPlane(plane), motion, invert(intoPlane(moved.plane))].reduce(compose);
  }
  const rows = [0, 1, 2].flatMap((row) => [...vectorAt(whole.linear, row), whole.offset[row]]);
  moved.alignment = { matrix: [...rows, 0, 0, 0, 1], datums: describeSweep(result, frame.datums) };

  const turn = { linear: motion.linear, offset: [0, 0, 0] };
  const normals = cloud.normals && {
    normals: Float32Array.from(movePositions(turn, Float64Array.from(cloud.normals))),
  };
  const positions = movePositions(motion, cloud.positions);
  return { cloud: { ...cloud, positions, ...normals }, labels, result: moved };
}
