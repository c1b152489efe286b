/** A result as a flat list of numbers, one a dimension. */
import { geometryFields } from '../../shared/geometry.ts';
import { describeConstraint } from '../../shared/model.ts';
import type { FitResult, FittedPrimitive, FittedSymmetry } from '../../shared/result.ts';
import { DEGREE, norm, type Vector } from '../../shared/vector.ts';

export interface Dimension {
  of: 'primitive' | 'symmetry' | 'constraint' | 'part';
  id: string;
  type: string;
  /** A geometry field, or `length`, `value` or `depth`. */
  field: string;
  value: number | Vector;
  unit: 'mm' | 'deg' | '';
  /** In `unit`. A vector's is that of its whole, so no component's is larger. */
  uncertainty?: number;
  undetermined?: boolean;
  /** The largest of the primitive's copies. */
  form?: number;
  points?: number;
  rms?: number;
}

function unitOf(field: string): Dimension['unit'] {
  if (['angle', 'halfAngle'].includes(field)) return 'deg';
  return ['direction', 'normal', 'order'].includes(field) ? '' : 'mm';
}

function statisticsOf({ copies }: FittedPrimitive): Partial<Dimension> {
  const points = copies.reduce((sum, copy) => sum + copy.points, 0);
  if (points === 0) return { points };
  const squares = copies.reduce((sum, copy) => sum + copy.points * copy.rms ** 2, 0);
  const form = copies.reduce((most, copy) => Math.max(most, copy.form), 0);
  return { points, form, rms: Math.sqrt(squares / points) };
}

/** Sizes first, then positions and directions. */
function dimensionsOf(item: FittedPrimitive | FittedSymmetry): Dimension[] {
  const values = item as unknown as Record<string, number | Vector | undefined>;
  const fields = geometryFields[item.type].map((field): [string, number | Vector | undefined] => [
    field,
    values[field],
  ]);
  if (item.type === 'translation') fields.push(['length', norm(item.step)]);
  const statistics = 'copies' in item && statisticsOf(item);
  return fields
    .flatMap(([field, value]): Dimension[] => {
      if (value === undefined) return [];
      const unit = unitOf(field);
      const known: number | undefined = item.uncertainty[field];
      const uncertainty = known && unit === '' ? known * DEGREE : known;
      const undetermined = item.undetermined.includes(field);
      const of = statistics ? 'primitive' : 'symmetry';
      const { id, type } = item;
      return [{ of, id, type, field, value, unit, uncertainty, undetermined, ...statistics }];
    })
    .sort((a, b) => Number(Array.isArray(a.value)) - Number(Array.isArray(b.value)));
}

export function listDimensions({
  primitives,
  symmetries,
  constraints,
  sweep,
}: FitResult): Dimension[] {
  const dimensions = [...primitives, ...symmetries].flatMap(dimensionsOf);
  if (sweep?.type === 'extrusion') {
    const value = sweep.to - sweep.from;
    const undetermined = sweep.openEnds;
    dimensions.push({
      of: 'part',
      id: 'part',
      type: sweep.type,
      field: 'depth',
      value,
      unit: 'mm',
      undetermined,
    });
  }
  for (const { type, of, value } of constraints) {
    if (value === undefined) continue;
    const unit = type === 'angle' ? 'deg' : 'mm';
    dimensions.push({
      of: 'constraint',
      id: describeConstraint({ type, of }),
      type,
      field: 'value',
      value,
      unit,
    });
  }
  return dimensions;
}
