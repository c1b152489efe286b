/** Writes arrangements as a model, and says what speaks for each symmetry and against each stray. */
import type { Proposal } from '../../../shared/findings.ts';
import type { SymmetryGeometry } from '../../../shared/geometry.ts';
import type { Model, ModelConstraint } from '../../../shared/model.ts';
import {
  DEGREE,
  cross,
  dot,
  norm,
  normalize,
  vectorAt,
  type Vector,
} from '../../../shared/vector.ts';
import { toGeometry } from '../../fit/shape-geometry.ts';
import type { Shape } from '../../geometry/shape.ts';
import { shapesOf, type Arrangement } from './arrange.ts';
import { motionTo, vacanciesOf } from '../search/orbits.ts';
import {
  gapBetween,
  goesRound,
  imageOf,
  twins,
  type Patch,
  type Patches,
} from '../search/congruent-faces.ts';
import type { Pattern } from '../search/patterns.ts';
import { gapTo, headingOf, lastNormal } from './surface.ts';

/** As a share of its spread: a face this near a vacant place was probably meant to be there. */
const NEAR_MISS = 0.3;
/** The same, as a share of the part's size. */
const NEAR_GAP = 0.02;
const SQUARE = Math.sin(3 * DEGREE);
const symmetryNames: Record<string, string> = {
  rotation: 'rotation',
  mirror: 'mirror',
  translation: 'row',
};

export interface Assembled {
  model: Model;
  proposals: Proposal[];
  /** By id. */
  patterns: Map<string, Pattern>;
}

export function symmetryGeometryOf(shape: Shape): SymmetryGeometry {
  return toGeometry(shape, { dimension: 3, origin: [0, 0, 0] }) as SymmetryGeometry;
}

function namer(): (stem: string) => string {
  const counts = new Map<string, number>();
  return (stem) => {
    counts.set(stem, (counts.get(stem) ?? 0) + 1);
    return `${stem}${counts.get(stem)}`;
  };
}

/**
 * Faces that all run along one direction, as a rack's do, do not fix a row's step along it, and noise
 * would carry it anywhere. Their outlines show it to be square to that direction, so it is held so.
 */
function squareSteps(row: Pattern, id: string, named: Map<Arrangement, string>): ModelConstraint[] {
  const bases = [...named].map(([each, name]) => ({
    name,
    patch: each.orbit.members[0].patch,
    under: each.under,
  }));
  const own = bases.filter(({ under }) => under.includes(row));
  if (own.length < 2) return [];
  const normals = own.flatMap(({ patch: { stations, surface } }) =>
    Array.from({ length: stations.length / 3 }, (_, at): Vector => {
      const [x, y, z] = vectorAt(stations, at);
      gapTo(surface, x, y, z);
      return [...lastNormal];
    }),
  );
  const held: Vector[] = [];
  return bases.flatMap(({ name, patch: { geometry } }): ModelConstraint[] => {
    const heading = headingOf(geometry);
    const isFree =
      heading &&
      [...normals, normalize(row.shape.point)].every(
        (each) => Math.abs(dot(each, heading)) < SQUARE,
      );
    if (!isFree || held.length === 2 || held.some((each) => norm(cross(each, heading)) < 0.5))
      return [];
    held.push(heading);
    return [{ type: geometry.type === 'plane' ? 'parallel' : 'perpendicular', of: [id, name] }];
  });
}

function describeSymmetry({ shape: { kind, order, point }, telling }: Pattern): string {
  if (!telling) return 'a shift between congruent features';
  if (kind === 'mirror') return 'a mirror';
  return kind === 'rotation'
    ? `a rotation of order ${order}`
    : `a row at a pitch of ${norm(point).toFixed(3)} mm`;
}

function proposalFor(pattern: Pattern, id: string, arrangements: Arrangement[]): Proposal {
  const own = arrangements.filter(({ under }) => under.includes(pattern));
  const worst = own
    .flatMap(({ under, orbit: { members } }) =>
      members.slice(1).map(({ patch, copy }) => ({
        deviation: gapBetween(members[0].patch, motionTo(shapesOf(under), copy), patch),
        allowed: Math.sqrt(members[0].patch.leeway + patch.leeway),
      })),
    )
    .reduce((a, b) => (b.deviation / b.allowed > a.deviation / a.allowed ? b : a));
  const labels = own.flatMap(({ orbit }) => orbit.members.map(({ patch }) => patch.label));
  return {
    kind: 'symmetry',
    state: 'accepted',
    description: `${id} is ${describeSymmetry(pattern)}, over ${labels.length} faces`,
    evidence: { ...worst, unit: 'mm' },
    labels,
  };
}

/** Faces that lie near a pattern's vacant places, but too far off to be its copies. */
function straysOf(patches: Patches, named: Map<Arrangement, string>): Proposal[] {
  const homes = new Map<Patch, Arrangement>();
  for (const each of named.keys())
    for (const { patch } of each.orbit.members) homes.set(patch, each);
  const reported = new Set<Patch>();
  return [...named].flatMap(([{ under, orbit }, id]) => {
    const base = orbit.members[0].patch;
    // Under the whole part's symmetries, a flank that is out of place was only cut differently.
    const vouched = under.every(({ global }) => global) && !goesRound(base);
    if (vouched || under.some(({ telling }) => !telling)) return [];
    const shapes = shapesOf(under);
    return vacanciesOf(orbit, shapes).flatMap((copy): Proposal[] => {
      const match = imageOf(patches, base, motionTo(shapes, copy), NEAR_MISS * base.spread);
      const home = match && homes.get(match.patch);
      if (!match?.whole || !home || match.gap <= match.allowed || reported.has(match.patch))
        return [];
      const isAlone = home.orbit.members.length <= Math.max(1, orbit.members.length / 3);
      if (!isAlone || !twins(base, match.patch)) return [];
      if (match.gap > Math.max(NEAR_GAP * patches.size, 10 * match.allowed)) return [];
      const { label } = match.patch;
      reported.add(match.patch);
      const off = `its surface is ${match.gap.toPrecision(2)} mm (rms) from where copy [${copy.join(',')}] belongs`;
      return [
        {
          kind: 'copy',
          state: 'rejected',
          description: `${named.get(home)} is left out of the pattern of ${id}: ${off}`,
          evidence: { deviation: match.gap, allowed: match.allowed, unit: 'mm' },
          labels: [label],
          change: { copies: [{ primitive: id, label, copy }] },
        },
      ];
    });
  });
}

export function assemble(patches: Patches, found: Arrangement[]): Assembled {
  const nameFor = namer();
  const pointsOf = ({ orbit }: Arrangement): number =>
    orbit.members.reduce((sum, { patch }) => sum + patch.points, 0);
  const arrangements = found.toSorted((a, b) => pointsOf(b) - pointsOf(a));
  const named = new Map(
    arrangements.map((each) => [each, nameFor(each.orbit.members[0].patch.geometry.type)]),
  );
  const used = [...new Set(found.flatMap(({ under }) => under))];
  const ids = new Map(
    used.map((pattern) => [
      pattern,
      nameFor(pattern.telling ? symmetryNames[pattern.shape.kind] : 'shift'),
    ]),
  );
  const model: Model = {
    format: 'nfold-model',
    version: 1,
    symmetries: [...ids].map(([{ shape }, id]) => ({ id, ...symmetryGeometryOf(shape) })),
    primitives: [...named].map(([{ under, orbit }, id]) => ({
      id,
      ...orbit.members[0].patch.geometry,
      under: under.flatMap((pattern) => ids.get(pattern) ?? []),
      copies: orbit.members
        .map(({ patch, copy }) => ({ label: patch.label, copy }))
        .sort((a, b) => a.copy.reduce((order, index, level) => index - b.copy[level] || order, 0)),
    })),
    constraints: [...ids].flatMap(([pattern, id]) =>
      pattern.shape.kind === 'translation' ? squareSteps(pattern, id, named) : [],
    ),
  };
  return {
    model,
    proposals: [
      ...[...ids].map(([pattern, id]) => proposalFor(pattern, id, found)),
      ...straysOf(patches, named),
    ],
    patterns: new Map([...ids].map(([pattern, id]) => [id, pattern])),
  };
}
