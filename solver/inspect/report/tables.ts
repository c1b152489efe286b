/** The report's tables. */
import type { CopyOffset } from '../../../shared/copy-offsets.ts';
import { listed } from '../../../shared/counted.ts';
import { describeConstraint } from '../../../shared/model.ts';
import type { FitResult, FittedConstraint } from '../../../shared/result.ts';
import type { Vector } from '../../../shared/vector.ts';
import { mostBy } from '../../math/statistics.ts';
import type { Dimension } from '../measure/dimensions.ts';
import { markup, table, type Column, type Content } from './markup.ts';

/** At most this many constraints of one type are named. The JSON result has them all. */
const MOST_CONSTRAINTS = 8;

const fieldNames: Record<string, string> = {
  center: 'centre',
  controlPoints: 'control points',
  length: 'pitch',
  halfAngle: 'half angle',
  majorRadius: 'major radius',
  minorRadius: 'minor radius',
};

/** Formats a number or vector. The default four decimals are a tenth of a micrometre. */
export function figure(value: number | Vector | undefined, decimals = 4): string {
  if (value === undefined) return '';
  if (Array.isArray(value)) return value.map((part) => figure(part, decimals)).join(', ');
  return value
    .toFixed(decimals)
    .replace(/^-(?=[0.]+$)/, '')
    .replace('-', '−');
}

export const whole = (count: number | undefined): string => count?.toLocaleString('en') ?? '';

export function signed(value: number | undefined): string {
  const text = figure(value);
  return Number(text) > 0 ? `+${text}` : text;
}

export const numeric = <Row>(title: string, cell: Column<Row>['cell']): Column<Row> => ({
  title,
  cell,
  numeric: true,
});

export function dimensionTable(dimensions: Dimension[]): Content {
  const leading = new Set(dimensions.filter(({ id }, index) => id !== dimensions[index - 1]?.id));
  const once =
    (cell: (row: Dimension) => Content) =>
    (row: Dimension): Content =>
      leading.has(row) && cell(row);
  const decimals = ({ field, unit }: Dimension): number =>
    field === 'order' || field === 'controlPoints' ? 0 : unit ? 4 : 6;
  const measure = (row: Dimension, value?: number | Vector): string =>
    figure(value, decimals(row)) + (row.unit === 'deg' && value !== undefined ? '°' : '');
  const uncertainty = (row: Dimension): string => {
    if (row.undetermined) return 'undetermined';
    if (!row.uncertainty) return '';
    return `± ${figure(Math.max(row.uncertainty, 10 ** -decimals(row)), decimals(row))}`;
  };
  return table(dimensions, [
    { title: 'Name', cell: once(({ id }) => markup`<b>${id}</b>`) },
    { title: 'Type', cell: once(({ type }) => type) },
    { title: 'Dimension', cell: ({ field }) => fieldNames[field] ?? field },
    numeric('Nominal', (row) => measure(row, row.nominal)),
    numeric(dimensions.some(({ nominal }) => nominal !== undefined) ? 'Actual' : 'Value', (row) =>
      measure(row, row.value),
    ),
    numeric('Difference', ({ difference }) => signed(difference)),
    numeric('Uncertainty', uncertainty),
    numeric(
      'Form',
      once(({ form }) => figure(form)),
    ),
    numeric(
      'RMS',
      once(({ rms }) => figure(rms)),
    ),
    numeric(
      'Points',
      once(({ points }) => whole(points)),
    ),
  ]);
}

/** A row for each pattern. The CSV has one for each copy. */
export function copyTable(offsets: CopyOffset[]): Content {
  const patterns = [...Map.groupBy(offsets, ({ primitive }) => primitive).values()];
  const largest = (
    copies: CopyOffset[],
    field: 'offset' | 'pitchError' | 'radiusError',
  ): string => {
    const values = copies.flatMap((copy) => copy[field] ?? []).map(Math.abs);
    return values.length > 0 ? figure(values.reduce((a, b) => Math.max(a, b))) : '';
  };
  const worst = (copies: CopyOffset[]): CopyOffset =>
    mostBy(copies, ({ offset }) => Math.abs(offset));
  return table(patterns, [
    { title: 'Name', cell: ([{ primitive }]) => markup`<b>${primitive}</b>` },
    numeric('Copies', (copies) => whole(copies.length)),
    { title: 'Worst copy', cell: (copies) => `[${worst(copies).copy.join(',')}]` },
    numeric('Its offset', (copies) => largest(copies, 'offset')),
    numeric('Pitch error', (copies) => largest(copies, 'pitchError')),
    numeric('Radius error', (copies) => largest(copies, 'radiusError')),
    numeric('Runout', ([{ runout }]) => figure(runout)),
  ]);
}

/** A row for each type of constraint and each state. */
export function constraintTable({ constraints }: FitResult): Content {
  const groups = Map.groupBy(constraints, ({ type, state }) => `${type} ${state}`);
  return table<FittedConstraint[]>(
    [...groups.values()],
    [
      {
        title: 'Constraints',
        cell: (group) => listed(group.map(describeConstraint), MOST_CONSTRAINTS),
      },
      {
        title: 'State',
        cell: ([{ state }]) =>
          state === 'conflict' ? markup`<b class="fault">${state}</b>` : state,
      },
      numeric(
        'Off by',
        (group) =>
          group[0].state === 'conflict' && figure(mostBy(group, ({ error }) => error).error),
      ),
    ],
  );
}

/** What a reconstruction found the whole part, or a share of it, to have. */
export function foundSymmetryTable({ findings }: FitResult): Content {
  return table(findings?.symmetries ?? [], [
    {
      title: 'Found',
      cell: (one) => (one.type === 'rotation' ? `${one.order}-fold rotation` : one.type),
    },
    numeric('Through', (one) => 'point' in one && figure(one.point)),
    numeric('Direction', (one) =>
      figure('normal' in one ? one.normal : 'step' in one ? one.step : one.direction),
    ),
    numeric('Holds for', ({ global, coverage }) =>
      global ? 'the whole part' : `${Math.round(100 * coverage)}%`,
    ),
  ]);
}
