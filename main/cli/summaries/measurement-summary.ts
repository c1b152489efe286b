import { counted } from '../../../shared/counted.ts';
import {
  describeLimits,
  failuresOf,
  type PartOutcome,
  type TakenMeasurement,
} from '../../../shared/measurement.ts';
import type { FitResult } from '../../../shared/result.ts';
import { formatUncertainty, section } from './layout.ts';

function valueOf({ value, unit, uncertainty }: TakenMeasurement): string {
  if (value === undefined) return 'not measured';
  const spread = uncertainty ? ` ± ${formatUncertainty(uncertainty)}` : '';
  return `${value.toFixed(4)}${unit === 'degrees' ? '°' : ''}${spread}`;
}

export function measurementLines({ measurements = [], verdict }: FitResult): string[] {
  // Failures lead, so that a list which is cut short still shows them.
  const sorted = [...new Set([...failuresOf(measurements), ...measurements])];
  return section(`Measurements${verdict ? `: ${verdict}` : ''}`, sorted, (each) => [
    [each.id, each.type, valueOf(each), describeLimits(each), each.verdict ?? '', each.note ?? ''],
  ]);
}

/** A part's verdict, with the reasons for it. */
export function describePart(part: PartOutcome): string {
  const { verdict = 'measured', measurements = [] } = part;
  const reasons = [
    ...[part, ...measurements].flatMap(({ error }) => error ?? []),
    ...failuresOf(measurements)
      .filter(({ error }) => !error)
      .map((each) => `"${each.id}" is ${valueOf(each)}, not ${describeLimits(each)}`),
  ];
  return reasons.length > 0 ? `${verdict}: ${reasons.join('; ')}` : verdict;
}

export function summarizeParts(parts: PartOutcome[]): string {
  const having = (verdict: string): PartOutcome[] =>
    parts.filter((part) => part.verdict === verdict);
  const [passed, failed, errors] = ['pass', 'fail', 'error'].map(having);
  return [
    `${counted(parts.length, 'part')}: ${passed.length} passed, ${failed.length} failed, ${errors.length} could not be measured`,
    ...section('Not passed', [...failed, ...errors], (part) => [[part.name, describePart(part)]]),
  ].join('\n');
}
