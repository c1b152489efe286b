import { departureOf, describeFace, type NominalComparison } from '../../../shared/nominal.ts';
import { formatNumber, formatUncertainty, section } from './layout.ts';

export function nominalLines({
  name,
  meanBefore,
  meanAfter,
  dimensions,
  faces = [],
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
  const faceRows = faces
    .toSorted((a, b) => departureOf(b) - departureOf(a))
    .map(({ offset, position, positionUncertainty, ...face }) => [
      describeFace(face),
      offset === undefined ? 'not in the scan' : `offset ${signed(offset)}`,
      position === undefined ? '' : `position ${position.toFixed(4)}`,
      positionUncertainty ? `± ${formatUncertainty(positionUncertainty)}` : '',
    ]);
  return [
    ...section(title, [['', '', 'nominal', 'actual', 'difference'], ...rows], (row) => [row]),
    ...section('Each face by its own points, the farthest off first', faceRows, (row) => [row]),
  ];
}
