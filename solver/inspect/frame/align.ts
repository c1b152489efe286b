/** Moves a fit, with its points, into the part's own coordinate frame. */
import {
  compose,
  intoFrame,
  intoPlane,
  invert,
  moveDirection,
  movePoint,
  movePositions,
  toMatrix,
  type Isometry,
} from '../../../shared/isometry.ts';
import type { FittedScan } from '../../../shared/operations.ts';
import type { FitResult, SectionPlane } from '../../../shared/result.ts';
import type { Vector } from '../../../shared/vector.ts';
import { findOwnFrame } from './datums.ts';

const POINT_FIELDS = ['point', 'center', 'apex', 'middle', 'controlPoints'];
const DIRECTION_FIELDS = ['direction', 'normal', 'step', 'halfEdges'];

function fromMatrix(matrix: number[]): Isometry {
  const rows = [0, 4, 8];
  return {
    linear: rows.flatMap((at) => matrix.slice(at, at + 3)),
    offset: rows.map((at) => matrix[at + 3]),
  };
}

/** Moves every geometry field, however deep it lies. */
function moveFields(isometry: Isometry, value: unknown, field = ''): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (!Array.isArray(value)) {
    const fields = Object.entries(value);
    return Object.fromEntries(fields.map(([key, item]) => [key, moveFields(isometry, item, key)]));
  }
  if (typeof value[0] !== 'number') return value.map((item) => moveFields(isometry, item, field));
  if (POINT_FIELDS.includes(field)) return movePoint(isometry, value as Vector);
  return DIRECTION_FIELDS.includes(field) ? moveDirection(isometry, value as Vector) : value;
}

/** A section's plane once aligned. An extrusion stands on XY; a revolution's axis, the section's y, is Z. */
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
  const { cloud, labels, result, nominalDeviations } = scan;
  const frame = findOwnFrame(scan);
  const motion = intoFrame(frame.origin, frame.axes);
  const { plane, ...rest } = result;
  const moved = moveFields(motion, rest) as FitResult;
  if (moved.nominal)
    moved.nominal.matrix = toMatrix(compose(fromMatrix(moved.nominal.matrix), motion));
  let whole = motion;
  if (plane) {
    moved.plane = alignedPlane(result);
    whole = [intoPlane(plane), motion, invert(intoPlane(moved.plane))].reduce(compose);
  }
  moved.alignment = { matrix: toMatrix(whole), datums: describeSweep(result, frame.datums) };

  const turn = { linear: motion.linear, offset: [0, 0, 0] };
  const normals = cloud.normals && {
    normals: Float32Array.from(movePositions(turn, Float64Array.from(cloud.normals))),
  };
  const positions = movePositions(motion, cloud.positions);
  return { cloud: { ...cloud, positions, ...normals }, labels, result: moved, nominalDeviations };
}
