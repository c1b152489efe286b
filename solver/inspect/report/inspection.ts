/** The report's verdict, and its tables of measurements and of the nominal's faces. */
import { counted, listed } from '../../../shared/counted.ts';
import { describeLimits, failuresOf, type TakenMeasurement } from '../../../shared/measurement.ts';
import { describeOperand } from '../../../shared/model.ts';
import { departureOf, describeFace, type NominalFace } from '../../../shared/nominal.ts';
import type { FitResult } from '../../../shared/result.ts';
import { mostBy, sumOf } from '../../math/statistics.ts';
import { markup, table, type Content } from './markup.ts';
import { figure, numeric, signed, whole } from './tables.ts';

export function verdictBanner({ verdict, measurements = [] }: FitResult): Content {
  const judged = measurements.filter((each) => each.verdict).length;
  const untaken = measurements.filter(({ error }) => error).length;
  const rest = untaken > 0 && ` ${counted(untaken, 'measurement')} could not be taken.`;
  if (!verdict)
    return markup`<div class="verdict"><b>No verdict</b> No measurement has limits.${rest}</div>`;
  const count = verdict === 'fail' ? failuresOf(measurements).length : judged;
  const outcome = `${count} of ${counted(judged, 'measurement')} with limits ${verdict}ed.`;
  return markup`<div class="verdict ${verdict}"><b>${verdict.toUpperCase()}</b> ${outcome}${rest}</div>`;
}

/** `brief` leaves out what the first page has no room for. */
export function measurementTable(measurements: TakenMeasurement[], brief = false): Content {
  const remark = ({ error, note, margin, datums = [] }: TakenMeasurement): string =>
    error ??
    [
      datums.length > 0 && `Datums: ${datums.map(describeOperand).join(' | ')}.`,
      note,
      !!margin && `Margin ${margin} mm.`,
    ]
      .filter(Boolean)
      .join(' ');
  return table(
    measurements,
    [
      { title: 'Measurement', cell: ({ id }) => markup`<b>${id}</b>` },
      {
        title: 'What',
        cell: ({ type, of }) => `${type} of ${listed(of.map(describeOperand), 2)}`,
      },
      numeric(
        'Value',
        ({ value, unit }) => value !== undefined && figure(value) + (unit === 'mm' ? '' : '°'),
      ),
      numeric(
        '±',
        ({ uncertainty }) =>
          !brief && uncertainty !== undefined && figure(Math.max(uncertainty, 1e-4)),
      ),
      numeric('Limits', describeLimits),
      {
        title: 'Verdict',
        cell: ({ verdict }) =>
          verdict === 'fail' ? markup`<strong class="fault">fail</strong>` : verdict,
      },
      {
        title: 'Note',
        cell: ({ error, mostlyNoise }) =>
          brief && (error ? 'not measured' : mostlyNoise && 'mostly noise'),
      },
    ],
    brief ? undefined : remark,
  );
}

/** A row for each primitive, the farthest off first, with the figures of its worst copies. */
export function faceTable(faces: NominalFace[], most = Infinity): Content {
  const worst = (copies: NominalFace[], field: 'offset' | 'position'): NominalFace =>
    mostBy(copies, (face) => Math.abs(face[field] ?? NaN));
  const farthest = (copies: NominalFace[]): NominalFace => mostBy(copies, departureOf);
  const missing = (copies: NominalFace[]): number =>
    copies.filter(({ offset }) => offset === undefined).length;
  const rows = [...Map.groupBy(faces, ({ id }) => id).values()].sort(
    (a, b) => missing(b) - missing(a) || departureOf(farthest(b)) - departureOf(farthest(a)),
  );
  return table(rows.slice(0, most), [
    { title: 'Face', cell: ([{ id }]) => markup`<b>${id}</b>` },
    { title: 'Type', cell: ([{ geometry }]) => geometry.type },
    numeric('Copies', (copies) => whole(copies.length)),
    numeric('Missing', (copies) => missing(copies) > 0 && whole(missing(copies))),
    { title: 'Worst copy', cell: (copies) => copies.length > 1 && describeFace(farthest(copies)) },
    numeric('Off by up to', (copies) => figure(farthest(copies).departure)),
    numeric('Offset', (copies) => signed(worst(copies, 'offset').offset)),
    numeric('Shift', (copies) => figure(worst(copies, 'position').position)),
    numeric('±', (copies) => figure(worst(copies, 'position').positionUncertainty)),
    numeric('Points', (copies) => whole(sumOf(copies, ({ points }) => points))),
  ]);
}
