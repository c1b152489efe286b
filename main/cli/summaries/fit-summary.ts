import { counted } from '../../../shared/counted.ts';
import { describeFreeform } from '../../../shared/freeform.ts';
import { fieldsOf } from '../../../shared/geometry.ts';
import { describeConstraint } from '../../../shared/model.ts';
import {
  describeQuality,
  pooledStatistics,
  type FitResult,
  type FitStatus,
  type FittedConstraint,
  type FittedFreeform,
  type FittedPrimitive,
  type FittedSymmetry,
} from '../../../shared/result.ts';
import { norm, type Vector } from '../../../shared/vector.ts';
import { findingsLines } from './findings-summary.ts';
import { formatNumber, formatUncertainty, formatVector, section } from './layout.ts';
import { measurementLines } from './measurement-summary.ts';
import { nominalLines } from './nominal-summary.ts';
import { sectionRows } from './section-summary.ts';

export const statusWords: Record<FitStatus, string> = {
  converged: 'converged',
  conflict: 'constraints conflict',
  notConverged: 'did not converge',
};

const angleFields = ['angle', 'halfAngle'];
const directionFields = ['direction', 'normal'];

type Fitted = FittedPrimitive | FittedSymmetry;

function describeField(item: Fitted, field: string, value: number | Vector): string {
  const text = Array.isArray(value)
    ? formatVector(value, directionFields.includes(field) ? 6 : 4)
    : field === 'order'
      ? String(value)
      : formatNumber(value) + (angleFields.includes(field) ? '°' : '');
  if (item.undetermined.includes(field)) return `${field} ${text} undetermined`;
  const uncertainty = item.uncertainty[field];
  const known = !Array.isArray(value) && uncertainty > 0;
  return `${field} ${text}${known ? ` ± ${formatUncertainty(uncertainty)}` : ''}`;
}

/** Its dimensions on one line, then its place on another. */
function describeGeometry(item: Fitted): string[] {
  const values = item as unknown as Record<string, number | Vector | undefined>;
  const scalars: string[] = [];
  const vectors: string[] = [];
  if (item.type === 'translation') scalars.push(describeField(item, 'length', norm(item.step)));
  for (const field of fieldsOf(item.type)) {
    const value = values[field];
    if (value === undefined) continue;
    (Array.isArray(value) ? vectors : scalars).push(describeField(item, field, value));
  }
  return [scalars, vectors].filter((parts) => parts.length).map((parts) => parts.join('  '));
}

function describeCopies(primitive: FittedPrimitive | FittedFreeform): string {
  const { copies, under } = primitive;
  const { points, rms = 0, form = 0 } = pooledStatistics(primitive);
  if (points === 0) return 'no points';
  const pattern = `${counted(copies.length, 'copy', 'copies')} under ${under.join(', ')}: `;
  return (
    `${under.length ? pattern : ''}${counted(points, 'point')}, ` +
    `rms ${formatNumber(rms)}, form ${formatNumber(form)}`
  );
}

function itemRows({ id, type }: Fitted | FittedFreeform, lines: string[]): string[][] {
  return lines.map((line, index) => (index === 0 ? [id, type, line] : ['', '', line]));
}

function constraintRows(constraint: FittedConstraint): string[][] {
  const { state, error } = constraint;
  const outcome = state === 'conflict' ? `conflict, off by ${formatNumber(error)}` : state;
  return [[describeConstraint(constraint), outcome]];
}

export function summarizeFit(name: string, result: FitResult): string {
  const { status, points, dimension, rms, mean, max, timings, quality } = result;
  // Conflicts lead, so that a list which is cut short still shows them.
  const constraints = result.constraints.toSorted(
    (a, b) => Number(b.state === 'conflict') - Number(a.state === 'conflict'),
  );
  return [
    `${name}: ${statusWords[status]}, ${counted(points, 'point')} in ${dimension}D, ` +
      `${(timings.total / 1000).toFixed(2)} s`,
    `Deviation: rms ${formatNumber(rms)} mm, mean ${formatNumber(mean)}, max ${formatNumber(max)}`,
    ...(quality ? [`Explained: ${describeQuality(result)}`] : []),
    ...section('Poor fits', quality?.poorFaces ?? [], ({ id, label, point, description }) => [
      [id, `label ${label}`, description],
      ['', '', `worst near ${formatVector(point)}`],
    ]),
    ...section('Section', sectionRows(result), (row) => [row]),
    ...section('Symmetries', result.symmetries, (item) => itemRows(item, describeGeometry(item))),
    ...section('Primitives', result.primitives, (item) =>
      itemRows(item, [...describeGeometry(item), describeCopies(item)]),
    ),
    ...section('Freeforms', result.freeforms ?? [], (item) =>
      itemRows(item, [describeFreeform(item), describeCopies(item)]),
    ),
    ...section(
      `Constraints (largest error ${formatNumber(result.constraintError)})`,
      constraints,
      constraintRows,
    ),
    ...(result.nominal ? nominalLines(result.nominal) : []),
    ...(result.findings ? findingsLines(result.findings) : []),
    ...measurementLines(result),
  ].join('\n');
}
