/** Which plane section of a 3D scan to take. */
import { InputError } from './errors.ts';
import type { SectionPlacement, SectionPlane } from './result.ts';
import { basisAcross, norm, normalize, scale, type Vector } from './vector.ts';

/** `auto` cuts across the extrusion direction, or through the axis of revolution. */
export type SectionRequest = SectionPlane | 'auto';

/** A plane seen from the side that its normal points to, with z upwards unless it is nearly level. */
export function planeThrough(point: Vector, normal: Vector): SectionPlane {
  const unit = normalize(normal);
  return { point, normal: unit, xAxis: basisAcross(unit)[0].map((value) => value + 0) };
}

function toNumber(text: string): number {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/.test(text) ? Number(text) : NaN;
}

/** Reads `z=12.5`, `px,py,pz,nx,ny,nz` or `auto`. */
export function parseSection(text: string): SectionRequest {
  const words = text.trim().toLowerCase().replaceAll('−', '-');
  if (words === 'auto') return 'auto';
  const level = /^([xyz])\s*=\s*(.*)$/.exec(words);
  const height = toNumber(level?.[2].replace(',', '.') ?? '');
  if (level && Number.isFinite(height)) {
    const normal = [...'xyz'].map((axis) => Number(axis === level[1]));
    return planeThrough(
      scale(normal, height).map((value) => value + 0),
      normal,
    );
  }
  const numbers = words.split(/\s*,\s*|\s+/).map(toNumber);
  if (numbers.length !== 6 || !numbers.every(Number.isFinite)) {
    throw new InputError(
      'A section is auto, a level such as z=12.5, or a point and a normal: px,py,pz,nx,ny,nz.',
    );
  }
  const length = norm(numbers.slice(3));
  if (!(length > 0 && length < Infinity)) {
    throw new InputError("A section's normal, its last three numbers, must give a direction.");
  }
  return planeThrough(numbers.slice(0, 3), numbers.slice(3));
}

/** The fields that a result takes over from its scan: none unless that is a section. */
export function placementOf({ plane, sweep }: SectionPlacement = {}): SectionPlacement {
  return { ...(plane && { plane }), ...(sweep && { sweep }) };
}

/** What a section would hold. */
export interface SectionPreview extends SectionPlacement {
  /** An even sample, as x and y in the plane. */
  points: number[];
  warnings: string[];
}
