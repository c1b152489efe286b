/** A result as a flat list of numbers, one a dimension. */
import { fieldKinds, fieldsOf, type Field } from '../../../shared/geometry.ts';
import { describeConstraint } from '../../../shared/model.ts';
import type { NominalDimension } from '../../../shared/nominal.ts';
import {
  pooledStatistics,
  type FitResult,
  type FittedFreeform,
  type FittedPrimitive,
  type FittedSymmetry,
} from '../../../shared/result.ts';
import { DEGREE, norm, type Vector } from '../../../shared/vector.ts';

export interface Dimension {
  of: 'primitive' | 'symmetry' | 'constraint' | 'part';
  id: string;
  type: string;
  /** A geometry field, `length`, `value`, `depth`, or what is compared with a nominal. */
  field: string;
  value: number | Vector;
  unit: 'mm' | 'deg' | '';
  /** One standard deviation, in `unit`. A vector's is that of its whole, so no component's is larger. */
  uncertainty?: number;
  undetermined?: boolean;
  nominal?: number;
  /** The value less the nominal. */
  difference?: number;
  /** The largest form error among the primitive's copies. */
  form?: number;
  points?: number;
  rms?: number;
}

function unitOf(field: string): Dimension['unit'] {
  const kind = fieldKinds[field as Field];
  return kind === 'angle' ? 'deg' : kind === 'direction' || kind === 'count' ? '' : 'mm';
}

/** A primitive's or symmetry's dimensions: sizes first, then positions and directions. */
function dimensionsOf(item: FittedPrimitive | FittedSymmetry): Dimension[] {
  const values = item as unknown as Record<string, number | Vector | undefined>;
  const fields = fieldsOf(item.type).map((field): [string, number | Vector | undefined] => [
    field,
    values[field],
  ]);
  if (item.type === 'translation') fields.push(['length', norm(item.step)]);
  const statistics = 'copies' in item && pooledStatistics(item);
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

/** A freeform has no dimension of its own. Its row says how many control points it takes, and how well it fits. */
function dimensionOfFreeform(item: FittedFreeform): Dimension {
  const { id, type, controlPoints } = item;
  const value = type === 'spline' ? controlPoints.length : controlPoints.flat().length;
  return {
    of: 'primitive',
    id,
    type,
    field: 'controlPoints',
    value,
    unit: '',
    ...pooledStatistics(item),
  };
}

/** A compared dimension that the item has anyway gains its nominal; any other is added. */
function withNominals(own: Dimension[], compared: NominalDimension[] = []): Dimension[] {
  const added = compared.map(
    ({ dimension, unit, actual, nominal, difference, uncertainty }): Dimension => {
      const same = own.find(
        ({ field }) => field === (dimension === 'pitch' ? 'length' : dimension),
      );
      if (same && !Array.isArray(same.value)) return { ...same, nominal, difference };
      const measured = { field: dimension, value: actual, uncertainty, undetermined: false };
      return { ...own[0], ...measured, unit: unit === 'mm' ? unit : 'deg', nominal, difference };
    },
  );
  return [
    ...added,
    ...own.filter(
      ({ field, value }) => !added.some((one) => one.field === field && one.value === value),
    ),
  ];
}

export function listDimensions(result: FitResult): Dimension[] {
  const { primitives, freeforms = [], symmetries, constraints, sweep, nominal } = result;
  const compared = Map.groupBy(nominal?.dimensions ?? [], ({ id }) => id);
  const dimensions = [...primitives, ...freeforms, ...symmetries].flatMap((item) =>
    withNominals(
      'knots' in item ? [dimensionOfFreeform(item)] : dimensionsOf(item),
      compared.get(item.id),
    ),
  );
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
