import type { NominalComparison } from '../../../shared/nominal.ts';
import { formatNumber, section } from './layout.ts';

export function nominalLines({
  name,
  meanBefore,
  meanAfter,
  dimensions,
}: NominalComparison): string[] {
  const signed = (value: number): string => `${value < 0 ? '-' : '+'}${Math.abs(value).toFixed(4)}`;
  const rows = dimensions.map(({ id, dimension, unit, nominal, actual, difference }) => [
    id,
    dimension,
    nominal.toFixed(4),
    actual.toFixed(4),
    `${signed(difference)}${unit === 'degrees' ? '°' : ''}`,
  ]);
  const title = `Against ${name}: mean distance ${formatNumber(meanBefore)} mm before the fit, ${formatNumber(meanAfter)} after`;
  return section(title, [['', '', 'nominal', 'actual', 'difference'], ...rows], (row) => [row]);
}
