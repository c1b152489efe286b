/** Sets of copies that differ only by one symmetry, from which that symmetry can be read off. */
import { primitiveTypes, type PrimitiveType } from '../../../shared/geometry.ts';
import { invert, movePoint, type Isometry } from '../../../shared/isometry.ts';
import type { Vector } from '../../../shared/vector.ts';
import type { Shape } from '../../geometry/shape.ts';
import type { Surface } from '../../geometry/surface.ts';
import { unknownsOf } from '../../geometry/surfaces/index.ts';
import { evenly } from '../../math/sampling.ts';
import type { Problem } from '../system/problem.ts';
import { motionOfCopy, type Observation } from '../system/system.ts';
import { fitSingle } from './single.ts';

export interface Member {
  /** The copy, under only the symmetry sought and those outside it. Inner ones are part of the family's base. */
  observation: Observation;
  /** Undoes the outer symmetries, which are known. */
  undo: Isometry;
  centroid: Vector;
}

export interface Family {
  type: PrimitiveType;
  members: Member[];
}

/** At most this many families, and members of each, are used. More add time, and nothing to a start value. */
const FAMILIES = 8;
const MEMBERS = 16;

export function indexIn({ observation }: Member, symmetry: number): number {
  return observation.copy[observation.under.indexOf(symmetry)] ?? 0;
}

/** A symmetry's families. `shapes` holds those known so far. Translations just inside one are sought with it. */
export function familiesOf(problem: Problem, symmetry: number, shapes: Shape[]): Family[] {
  const sliding = (element: number): boolean =>
    problem.elements[element]?.shape.type === 'translation' && !shapes[element];
  const families = new Map<string, Family>();
  for (const { element, under, copy, segment } of problem.observations) {
    const level = under.indexOf(symmetry);
    if (level < 0 || under.some((outer, at) => at > level && copy[at] !== 0 && !shapes[outer]))
      continue;
    let first = level;
    while (sliding(symmetry) && sliding(under[first - 1])) first--;
    const outer = { element, under: under.slice(level + 1), copy: copy.slice(level + 1) };
    const undo = invert(motionOfCopy(outer, shapes));
    const kept = (_: number, at: number): boolean => at >= first && (at <= level || copy[at] !== 0);
    const key = [element, ...copy.slice(0, first)].join();
    const family = families.get(key) ?? {
      type: problem.elements[element].shape.type as PrimitiveType,
      members: [],
    };
    families.set(key, family);
    family.members.push({
      observation: { element, under: under.filter(kept), copy: copy.filter(kept), segment },
      undo,
      centroid: movePoint(undo, segment.centroid),
    });
  }
  const varied = [...families.values()].filter(
    ({ members }) => new Set(members.map((member) => indexIn(member, symmetry))).size > 1,
  );
  varied.sort((a, b) => b.members.length - a.members.length);
  return evenly(varied, FAMILIES).map(({ type, members }) => {
    // Two neighbours show the step without ambiguity, and the far copies show it exactly.
    const [first, second, ...rest] = members.sort(
      (a, b) => indexIn(a, symmetry) - indexIn(b, symmetry),
    );
    return { type, members: [first, second, ...evenly(rest, MEMBERS - 2)] };
  });
}

/** A member fitted alone, with the outer symmetries undone, if it has the points for that. */
function fittedMember(
  { type }: Family,
  { observation: { segment }, undo }: Member,
): Surface | undefined {
  return segment.pointCount < unknownsOf(type)
    ? undefined
    : fitSingle(type, segment).surface.moved(undo);
}

/** A point of each member that the symmetry should carry to the same point of the others. */
export type Landmark = (family: Family, member: Member) => Vector;

/** Centroids match where copies are scanned alike; centres, however they are scanned. */
export const LANDMARKS: Landmark[] = [
  (_, member) => member.centroid,
  (family, member) => fittedMember(family, member)?.point ?? member.centroid,
];

/** Pairs of members with different indices, fitted alone, for families that have a direction. */
export function directedPairs(
  families: Family[],
  symmetry: number,
): { from: Shape; to: Shape; steps: number }[] {
  return families.flatMap((family) => {
    if (primitiveTypes[family.type].locus === 'centre') return [];
    const distinct = family.members.filter(
      (member, at, all) => at === 0 || indexIn(member, symmetry) !== indexIn(all[at - 1], symmetry),
    );
    return distinct.slice(1, 3).flatMap((member, at) => {
      const from = fittedMember(family, distinct[at]);
      const to = fittedMember(family, member);
      const steps = indexIn(member, symmetry) - indexIn(distinct[at], symmetry);
      return from && to ? [{ from, to, steps }] : [];
    });
  });
}
