import { counted } from '../../../shared/counted.ts';
import type { Findings, ListedSymmetry, Proposal } from '../../../shared/findings.ts';
import { formatNumber, formatVector, section } from './layout.ts';

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function symmetryCells(symmetry: ListedSymmetry): string[] {
  if (symmetry.type === 'translation')
    return ['translation', `step ${formatVector(symmetry.step)}`];
  const point = `point ${formatVector(symmetry.point)}`;
  if (symmetry.type === 'mirror')
    return ['mirror', `${point}  normal ${formatVector(symmetry.normal, 6)}`];
  const axis = symmetry.direction ? `  direction ${formatVector(symmetry.direction, 6)}` : '';
  return [
    symmetry.type === 'rotation' ? `rotation of order ${symmetry.order}` : 'revolution',
    point + axis,
  ];
}

/** "1 rotation of order 6, 6 mirrors" */
function tally(symmetries: ListedSymmetry[]): string {
  const kinds = Map.groupBy(symmetries, (symmetry) => symmetryCells(symmetry)[0]);
  const counts = [...kinds].map(([kind, { length }]) =>
    counted(length, kind, kind.replace(/^\w+/, '$&s')),
  );
  return counts.join(', ') || 'none';
}

export function summarizeSymmetries(name: string, symmetries: ListedSymmetry[]): string {
  const global = symmetries.filter((symmetry) => symmetry.global);
  return [
    `${name}: symmetries of the whole part: ${tally(global)}`,
    ...section('Of the whole part', global, (symmetry) => [symmetryCells(symmetry)]),
    ...section(
      'Of some of its features',
      symmetries.filter((symmetry) => !symmetry.global),
      (symmetry) => [[...symmetryCells(symmetry), `covers ${percent(symmetry.coverage)}`]],
    ),
  ].join('\n');
}

function proposalRows({
  description,
  evidence: { deviation, allowed, unit },
}: Proposal): string[][] {
  const shown = (value: number): string =>
    `${Number(value.toPrecision(2))}${unit === 'mm' ? ' mm' : '°'}`;
  return [[description, `off by ${shown(deviation)}, ${shown(allowed)} allowed`]];
}

/** The lines that follow a reconstruction's fit. */
export function findingsLines({
  noise,
  spacing,
  unassignedShare,
  symmetries,
  proposals,
}: Findings): string[] {
  const inState = (wanted: Proposal['state']): Proposal[] =>
    proposals.filter(({ state }) => state === wanted);
  return [
    ...section('Rejected', inState('rejected'), proposalRows),
    ...section('Round values, suggested and not applied', inState('suggested'), proposalRows),
    '',
    `Noise ${formatNumber(noise)} mm, spacing ${formatNumber(spacing)} mm, ${percent(unassignedShare)} of the points unassigned`,
    `Symmetries of the whole part: ${tally(symmetries.filter(({ global }) => global))}`,
  ];
}
