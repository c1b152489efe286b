/** The measurements of many parts as one CSV table, with a row for each part. */
import { failuresOf, type Measurement, type PartOutcome } from '../../../shared/measurement.ts';
import { asText, writeCsv } from '../../formats/csv-table.ts';

/** A measurement whose id is one of these has a column named with its type too, so that no two are alike. */
const FIXED = ['part', 'verdict', 'failed', 'error', 'warnings', 'points', 'rms'];

export function writePartTable(parts: PartOutcome[], measurements: Measurement[]): string {
  const titles = measurements.map(({ id, type }) => (FIXED.includes(id) ? `${id} (${type})` : id));
  const text = (lines: string[], separator: string): string =>
    lines.length > 0 ? asText(lines.join(separator)) : '';
  const rows = parts.map((part) => {
    const taken = part.measurements ?? [];
    const values = new Map(taken.map(({ id, value }) => [id, value]));
    return [
      asText(part.name),
      part.verdict,
      text(
        failuresOf(taken).map(({ id }) => id),
        '; ',
      ),
      text(
        [part, ...taken].flatMap(({ error }) => error ?? []),
        ' ',
      ),
      text(part.warnings ?? [], ' '),
      part.points,
      part.rms,
      ...measurements.map(({ id }) => values.get(id)),
    ];
  });
  return writeCsv([[...FIXED, ...titles.map(asText)], ...rows]);
}
