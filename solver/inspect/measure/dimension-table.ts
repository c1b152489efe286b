/** Dimensions and copies as one CSV table (RFC 4180), in millimetres and degrees. */
import type { CopyOffset } from '../../../shared/copy-offsets.ts';
import type { FittedScan } from '../../../shared/operations.ts';
import type { FittedCopy } from '../../../shared/result.ts';
import type { Exported } from '../../formats/common/exported.ts';
import { measureCopyOffsets } from './copy-offsets.ts';
import { listDimensions, type Dimension } from './dimensions.ts';

// prettier-ignore
const COLUMNS = [
  'kind', 'id', 'type', 'dimension', 'value', 'unit', 'uncertainty', 'form', 'nominal',
  'difference', 'points', 'rms', 'copy', 'label', 'offset', 'pitch_error', 'pitch_angle', 'radial',
  'runout', 'radius_error', 'tilt', 'note',
] as const;
type Row = Partial<Record<(typeof COLUMNS)[number], string | number>>;

/** Numbers have this many decimals: more than any scan holds, and never an exponent. */
const DECIMALS = 9;
/** Names that begin with a letter, and that a spreadsheet still takes for a date or a truth value. */
const DATE_OR_TRUTH =
  /^(true|false|(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?)[\s\d.,/-]*\d)\s*$/i;

/** An apostrophe keeps a spreadsheet from running a name as a formula or reading it as a number. */
function asText(name: string): string {
  // Where the list separator is a semicolon or tab, a cell starts after each of those.
  const safe = name.replace(/([;\t\r\n][\s"]*)(?=[=+@-])/g, "$1'");
  return /^[\p{L}_]/u.test(name) && !DATE_OR_TRUTH.test(name) ? safe : `'${safe}`;
}

function cell(value: string | number | undefined): string {
  if (typeof value === 'string') {
    return /[",;\s]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value;
  }
  if (value === undefined || !Number.isFinite(value)) return '';
  return value
    .toFixed(DECIMALS)
    .replace(/\.?0+$/, '')
    .replace(/^-0$/, '0');
}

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

function copyRow(offset: CopyOffset, { type, form, points, rms }: FittedCopy): Row {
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

export function writeDimensionTable(scan: FittedScan): Exported {
  const copies = new Map(
    scan.result.primitives.flatMap((primitive) =>
      primitive.copies.map((copy) => [copy.label, copy]),
    ),
  );
  const rows = [
    ...listDimensions(scan.result).flatMap(dimensionRows),
    ...measureCopyOffsets(scan).map((offset) => copyRow(offset, copies.get(offset.label)!)),
  ];
  const lines = [COLUMNS, ...rows.map((row) => COLUMNS.map((column) => cell(row[column])))];
  const text = lines.map((line) => `${line.join(',')}\r\n`).join('');
  // Excel reads UTF-8 only after this mark, which other readers would rather do without.
  return { content: /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text };
}
