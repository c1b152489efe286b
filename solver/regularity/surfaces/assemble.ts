/** Writes arrangements as a model, and says what speaks for each symmetry and against each displaced face. */
import type { Proposal } from '../../../shared/findings.ts';
import type { Model, ModelConstraint } from '../../../shared/model.ts';
import { DEGREE, dot, norm, normalize, sine, type Vector } from '../../../shared/vector.ts';
import { motionTo } from '../../geometry/symmetries/symmetry.ts';
import type { ScanFace } from '../../topology/face.ts';
import {
  allowedGap,
  gapBetween,
  goesRound,
  headingOf,
  imageOf,
  sameSize,
  type FaceIndex,
} from '../search/congruent-faces.ts';
import { modelFrom } from '../search/model.ts';
import { missingCopies } from '../search/orbits.ts';
import type { Pattern } from '../search/patterns.ts';
import { pointsIn, shapesOf, type Arrangement } from './arrange.ts';

/** A face within this share of its spread from a missing copy's place was probably meant to be there. */
const NEAR_MISS = 0.3;
/** Such a face may also be no farther off than this share of the part's size, or ten times its allowance. */
const NEAR_GAP = 0.02;
const SQUARE = Math.sin(3 * DEGREE);

export interface Assembled {
  model: Model;
  proposals: Proposal[];
  /** The patterns that the model uses. */ patterns: Pattern[];
}

/**
 * Faces that all run along one direction, as a rack's do, do not fix a row's step along it, and noise
 * would carry it anywhere. Their outlines show it to be square to that direction, so it is held so.
 */
function squareSteps(row: Pattern, id: string, named: Map<Arrangement, string>): ModelConstraint[] {
  const bases = [...named].map(([each, name]) => ({
    name,
    face: each.orbit.members[0].face,
    under: each.under,
  }));
  const own = bases.filter(({ under }) => under.includes(row));
  if (own.length < 2) return [];
  const normals = own.flatMap(({ face: { samples, surface } }) =>
    samples.map((sample) => surface.project(sample).normal),
  );
  const held: Vector[] = [];
  return bases.flatMap(({ name, face: { surface } }): ModelConstraint[] => {
    const heading = headingOf(surface);
    const isFree =
      heading &&
      [...normals, normalize(row.shape.point)].every(
        (each) => Math.abs(dot(each, heading)) < SQUARE,
      );
    if (!isFree || held.length === 2 || held.some((each) => sine(each, heading) < 0.5)) return [];
    held.push(heading);
    return [{ type: surface.isFlat ? 'parallel' : 'perpendicular', of: [id, name] }];
  });
}

function describeSymmetry({ shape: { type: kind, order, point }, telling }: Pattern): string {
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
      members.slice(1).map(({ face, copy }) => ({
        deviation: gapBetween(members[0].face, motionTo(shapesOf(under), copy), face),
        allowed: allowedGap(members[0].face, face),
      })),
    )
    .reduce((a, b) => (b.deviation / b.allowed > a.deviation / a.allowed ? b : a));
  const labels = own.flatMap(({ orbit }) => orbit.members.map(({ face }) => face.label));
  return {
    kind: 'symmetry',
    state: 'accepted',
    description: `${id} is ${describeSymmetry(pattern)}, over ${labels.length} faces`,
    evidence: { ...worst, unit: 'mm' },
    labels,
  };
}

/** Faces that lie near the place of a pattern's missing copy, but too far off to be that copy. */
function displacedFaces(faceIndex: FaceIndex, named: Map<Arrangement, string>): Proposal[] {
  const homes = new Map<ScanFace, Arrangement>();
  for (const each of named.keys()) for (const { face } of each.orbit.members) homes.set(face, each);
  const reported = new Set<ScanFace>();
  return [...named].flatMap(([{ under, orbit }, id]) => {
    const base = orbit.members[0].face;
    // Under the whole part's symmetries, a flank that is out of place was only cut differently.
    const vouched = under.every(({ global }) => global) && !goesRound(base);
    if (vouched || under.some(({ telling }) => !telling)) return [];
    const shapes = shapesOf(under);
    return missingCopies(orbit, shapes).flatMap((copy): Proposal[] => {
      const match = imageOf(faceIndex, base, motionTo(shapes, copy), NEAR_MISS * base.spread);
      const home = match && homes.get(match.face);
      if (!match?.whole || !home || match.gap <= match.allowed || reported.has(match.face))
        return [];
      const isAlone = home.orbit.members.length <= Math.max(1, orbit.members.length / 3);
      if (!isAlone || !sameSize(base, match.face)) return [];
      if (match.gap > Math.max(NEAR_GAP * faceIndex.size, 10 * match.allowed)) return [];
      const { label } = match.face;
      reported.add(match.face);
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

export function assemble(faceIndex: FaceIndex, found: Arrangement[]): Assembled {
  const arrangements = found.toSorted((a, b) => pointsIn(b) - pointsIn(a));
  const used = [...new Set(found.flatMap(({ under }) => under))];
  const { model, ids: names } = modelFrom(
    arrangements.map(({ under, orbit: { members } }) => ({
      geometry: members[0].face.surface.geometry(),
      under: shapesOf(under),
      copies: members.map(({ face, copy }) => ({ label: face.label, copy })),
    })),
    shapesOf(used),
    shapesOf(used.filter(({ telling }) => !telling)),
  );
  const named = new Map(arrangements.map((each, at) => [each, model.primitives[at].id]));
  const ids = new Map(used.map((pattern) => [pattern, names.get(pattern.shape)!]));
  model.constraints = [...ids].flatMap(([pattern, id]) =>
    pattern.shape.type === 'translation' ? squareSteps(pattern, id, named) : [],
  );
  return {
    model,
    proposals: [
      ...[...ids].map(([pattern, id]) => proposalFor(pattern, id, found)),
      ...displacedFaces(faceIndex, named),
    ],
    patterns: used,
  };
}
