/** Readable summaries of a part's faces, their symmetries and their congruences. */
import type { Candidate, Congruences, StepSymmetries } from '../../../shared/brep-analysis.ts';
import type { Brep } from '../../../shared/brep.ts';
import { counted } from '../../../shared/counted.ts';
import { subtract } from '../../../shared/vector.ts';
import { summarizeSymmetries } from './findings-summary.ts';
import { columns, formatNumber, formatVector, section } from './layout.ts';

export interface StepFields extends Pick<
  Brep,
  'solids' | 'volume' | 'center' | 'min' | 'max' | 'warnings'
> {
  kind: 'step';
  name: string;
  faces: number;
  edges: number;
  /** How many faces there are of each type. */
  surfaces: Record<string, number>;
  /** How many of them the file holds as splines or sweeps. */
  recognised: number;
  area: number;
}

const MOST_FACES_SHOWN = 8;
const MOST_MEMBERS_SHOWN = 4;

const sourceWords = {
  similarFaces: 'similar faces',
  cylinder: 'a cylinder',
  cylinderPair: 'two round faces',
  inertia: 'inertia',
};

export function stepFields(name: string, brep: Brep): StepFields {
  const { faces, edges, solids, volume, center, min, max, warnings } = brep;
  const byType = Map.groupBy(faces, ({ geometry }) => geometry.type);
  return {
    kind: 'step',
    name,
    solids,
    faces: faces.length,
    edges: edges.length,
    surfaces: Object.fromEntries(
      [...byType].map(([type, { length }]) => [type, length] as const).sort((a, b) => b[1] - a[1]),
    ),
    recognised: faces.filter(({ recognised }) => recognised).length,
    area: faces.reduce((sum, { area }) => sum + area, 0),
    volume,
    center,
    min,
    max,
    warnings,
  };
}

export function describeStep(step: StepFields): string {
  const surfaces = Object.entries(step.surfaces).map(([type, count]) =>
    counted(
      count,
      type === 'freeform' ? 'freeform face' : type,
      type === 'torus' ? 'tori' : undefined,
    ),
  );
  const recognised = step.recognised > 0 ? `; ${step.recognised} recognised in splines` : '';
  return [
    `${step.name}: STEP, ${counted(step.solids, 'solid')}, ${counted(step.faces, 'face')}, ${counted(step.edges, 'edge')}`,
    ...columns([
      ['min', `${formatVector(step.min)} mm`],
      ['max', `${formatVector(step.max)} mm`],
      ['size', `${subtract(step.max, step.min).map(formatNumber).join(' × ')} mm`],
      ['surfaces', surfaces.join(', ') + recognised],
      ['area', `${formatNumber(step.area)} mm²`],
      ...(step.solids > 0 ? [['volume', `${formatNumber(step.volume)} mm³`]] : []),
    ]),
  ].join('\n');
}

function shortList(items: (string | number)[], most: number): string {
  return [...items.slice(0, most), ...(items.length > most ? ['…'] : [])].join(' ');
}

function facesLine({ faces, maximalFaces, tolerance }: StepSymmetries | Congruences): string {
  const merged = maximalFaces < faces ? `, ${maximalFaces} once split ones are merged` : '';
  return `${counted(faces, 'face')}${merged}; tolerance ${tolerance} mm`;
}

function candidateRows(candidate: Candidate): string[][] {
  const facing =
    candidate.type === 'plane'
      ? `normal ${formatVector(candidate.normal, 6)}`
      : `direction ${formatVector(candidate.direction, 6)}`;
  const sources = candidate.sources.map((source) => sourceWords[source]).join(', ');
  return [[candidate.type, `point ${formatVector(candidate.point)}  ${facing}`, `from ${sources}`]];
}

export function summarizeStepSymmetries(name: string, found: StepSymmetries): string {
  const [nearest] = found.symmetries.filter(({ global }) => !global);
  const exceptions =
    nearest &&
    ([
      ['not symmetric', nearest.asymmetricFaces],
      ['symmetric but for an edge', nearest.facesButForAnEdge],
    ] as const);
  return [
    summarizeSymmetries(name, found.symmetries),
    ...section(
      `Faces that break the first partial ${nearest?.type}`,
      (exceptions ?? []).filter(([, faces]) => faces.length > 0),
      ([words, faces]) => [[`${faces.length} ${words}`, shortList(faces, 2 * MOST_FACES_SHOWN)]],
    ),
    ...section('Candidates', found.candidates ?? [], candidateRows),
    '',
    facesLine(found),
  ].join('\n');
}

export function summarizeCongruences(name: string, found: Congruences): string {
  const { groups } = found;
  return [
    `${name}: ${groups.length > 0 ? counted(groups.length, 'group') : 'no group'} of congruent features`,
    ...section('Groups', groups, ({ members, isometries, axis }) => {
      const rigid = new Set(isometries.filter(({ mirrored }) => !mirrored).map(({ to }) => to));
      const mirrored = members.length - 1 - rigid.size;
      const ways = axis
        ? 'round'
        : counted(isometries.length / (members.length - 1), 'isometry', 'isometries');
      const lists = members.map((faces) => `[${shortList(faces, MOST_FACES_SHOWN)}]`);
      return [
        [
          `${members.length} × ${counted(members[0].length, 'face')}`,
          ways + (mirrored > 0 ? `, ${mirrored} mirrored` : ''),
          shortList(lists, members[0].length > 4 ? 2 : MOST_MEMBERS_SHOWN),
        ],
      ];
    }),
    '',
    facesLine(found),
  ].join('\n');
}
