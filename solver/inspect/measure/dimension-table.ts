/** Dimensions, copies and measurements as one CSV table, in millimetres and degrees. */
import type { CopyOffset } from '../../../shared/copy-offsets.ts';
import { limitsOf, type TakenMeasurement } from '../../../shared/measurement.ts';
import type { NominalFace } from '../../../shared/nominal.ts';
import type { FittedScan } from '../../../shared/operations.ts';
import { allCopiesOf, type FittedCopy, type FittedFreeformCopy } from '../../../shared/result.ts';
import type { Exported } from '../../formats/common/exported.ts';
import { asText, writeCsv } from '../../formats/csv-table.ts';
import { measureCopyOffsets } from './copy-offsets.ts';
import { listDimensions, type Dimension } from './dimensions.ts';

// prettier-ignore
const COLUMNS = [
  'kind', 'id', 'type', 'dimension', 'value', 'unit', 'uncertainty', 'form', 'nominal',
  'difference', 'points', 'rms', 'copy', 'label', 'offset', 'pitch_error', 'pitch_angle', 'radial',
  'runout', 'radius_error', 'tilt', 'note', 'position', 'lower_limit', 'upper_limit', 'verdict',
] as const;
type Row = Partial<Record<(typeof COLUMNS)[number], string | number>>;

function dimensionRows(dimension: Dimension): Row[] {
  const { id, type, field, value, unit, uncertainty, undetermined, form, points, rms } = dimension;
  const note = undetermined ? 'undetermined' : dimension.of === 'constraint' ? 'constrained' : '';
  const row = {
    kind: 'dimension',
    id: asText(id),
    type,
    unit,
    uncertainty,
    form,
    points,
    rms,
    note,
  };
  if (!Array.isArray(value)) {
    const { nominal, difference } = dimension;
    return [{ ...row, dimension: asText(field), value, nominal, difference }];
  }
  return value.map((part, axis) => ({ ...row, dimension: `${field}.${'xyz'[axis]}`, value: part }));
}

function copyRow(
  offset: CopyOffset,
  { type, form, points, rms }: FittedCopy | FittedFreeformCopy,
): Row {
  const { label, radial, runout, tilt } = offset;
  return {
    ...{ kind: 'copy', id: asText(offset.primitive), type, unit: 'mm', form, points, rms, label },
    copy: `[${offset.copy.join(' ')}]`,
    offset: offset.offset,
    pitch_error: offset.pitchError,
    pitch_angle: offset.pitchAngle,
    radial,
    runout,
    radius_error: offset.radiusError,
    tilt,
    note: offset.measured,
  };
}

function faceRow({ id, copy, label, points, offset, position, geometry }: NominalFace): Row {
  return {
    ...{ kind: 'face', id: asText(id), type: geometry.type, unit: 'mm', points, label },
    copy: `[${copy.join(' ')}]`,
    offset,
    position,
    note: offset === undefined ? 'not in the scan' : '',
  };
}

function measurementRow(measurement: TakenMeasurement): Row {
  const { id, type, value, unit, uncertainty, nominal, points, verdict } = measurement;
  const [least, most] = limitsOf(measurement);
  const remark = measurement.error ?? measurement.note;
  return {
    ...{ kind: 'measurement', id: asText(id), type, value, uncertainty, nominal, points, verdict },
    unit: unit === 'mm' ? unit : 'deg',
    difference: (value ?? NaN) - (nominal ?? NaN),
    lower_limit: least,
    upper_limit: most,
    note: remark && asText(remark),
  };
}

export function writeDimensionTable(scan: FittedScan): Exported {
  const copies = new Map(allCopiesOf(scan.result).map((copy) => [copy.label, copy]));
  const rows = [
    ...listDimensions(scan.result).flatMap(dimensionRows),
    ...measureCopyOffsets(scan).map((offset) => copyRow(offset, copies.get(offset.label)!)),
    ...(scan.result.nominal?.faces ?? []).map(faceRow),
    ...(scan.result.measurements ?? []).map(measurementRow),
  ];
  return {
    content: writeCsv([COLUMNS, ...rows.map((row) => COLUMNS.map((column) => row[column]))]),
  };
}
