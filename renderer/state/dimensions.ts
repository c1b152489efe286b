/** A fitted primitive's or symmetry's fields, in words and figures. */
import { fieldsOf, type Geometry } from '../../shared/geometry.ts';
import type { Certainty } from '../../shared/result.ts';
import { norm, type Vector } from '../../shared/vector.ts';
import { formatMeasure, MILLIMETRES, type DisplayUnit } from '../controls/quantity.ts';

export interface ShownDimension {
  field: string;
  name: string;
  value: string;
  uncertainty?: string;
  /** Of the value and the uncertainty; for a direction, of the uncertainty alone. */
  unit: string;
  isVector: boolean;
  undetermined: boolean;
}

const fields = {
  point: ['Point', 'length'],
  center: ['Centre', 'length'],
  apex: ['Apex', 'length'],
  step: ['Step', 'length'],
  length: ['Pitch', 'length'],
  radius: ['Radius', 'length'],
  majorRadius: ['Major radius', 'length'],
  minorRadius: ['Minor radius', 'length'],
  direction: ['Direction', 'direction'],
  normal: ['Normal', 'direction'],
  halfAngle: ['Half angle', 'angle'],
  angle: ['Angle', 'angle'],
  order: ['Order', 'count'],
} as const;
type Field = keyof typeof fields;

const DIRECTION_DECIMALS_AS_FOR = 1e-4;

/** Sizes first, then positions and directions. */
export function dimensionsOf(
  geometry: Geometry & Partial<Certainty>,
  unit: DisplayUnit,
): ShownDimension[] {
  const values = { ...geometry } as Partial<Record<Field, number | Vector>>;
  const present: Field[] = [...fieldsOf(geometry.type)];
  if (geometry.type === 'translation') {
    values.length = norm(geometry.step);
    present.push('length');
  }
  const shown = present.flatMap((field): ShownDimension[] => {
    const value = values[field];
    if (value === undefined) return [];
    const [name, kind] = fields[field];
    const factor = kind === 'length' ? 1 / MILLIMETRES[unit] : 1;
    const uncertainty = (geometry.uncertainty?.[field] ?? 0) * factor;
    const measure = formatMeasure(
      [value].flat().map((part) => part * factor),
      uncertainty,
    );
    if (kind === 'count') measure.value = String(value);
    if (kind === 'direction') measure.value = formatMeasure(value, DIRECTION_DECIMALS_AS_FOR).value;
    return [
      {
        field,
        name,
        ...measure,
        unit: { length: ` ${unit}`, direction: '°', angle: '°', count: '' }[kind],
        isVector: Array.isArray(value),
        undetermined: geometry.undetermined?.includes(field) ?? false,
      },
    ];
  });
  return shown.sort((a, b) => Number(a.isVector) - Number(b.isVector));
}

/** The one figure that a list shows beside the id; lines, planes and mirrors have none. */
export function headlineOf(dimensions: ShownDimension[]): string | undefined {
  // A torus is known by its fillet's radius.
  const { field, value, uncertainty, unit, isVector, undetermined } =
    dimensions.find((each) => each.field === 'minorRadius') ?? dimensions[0];
  if (isVector) return undefined;
  if (undetermined) return 'undetermined';
  if (field === 'order') return `${value}-fold`;
  const prefix = /radius/i.test(field) ? 'R ' : '';
  return `${prefix}${value}${uncertainty ? ` ± ${uncertainty}` : ''}${unit === '°' ? unit : ''}`;
}
