/** Sets of copies that differ only by one symmetry, from which that symmetry can be read off. */
import type { Dimension } from '../../../shared/cloud.ts';
import { invert, movePoint, type Isometry } from '../../../shared/isometry.ts';
import type { Vector } from '../../../shared/vector.ts';
import type { Problem } from '../system/problem.ts';
import { freedom, makeShape, moveShape, type Shape, type ShapeKind } from '../../geometry/shape.ts';
import { motionTo, type Observation } from '../system/system.ts';
import { spreadOut } from './base.ts';
import { fitSingle } from './single.ts';

export interface Member {
  /** Under the symmetry sought and those outside it; the inner ones are part of the family's base. */
  observation: Observation;
  /** Undoes the outer symmetries, which are known. */
  undo: Isometry;
  centroid: Vector;
}

export interface Family {
  kind: ShapeKind;
  members: Member[];
}

/** More copies than these add time, and nothing to a start value. */
const FAMILIES = 8;
const MEMBERS = 16;

export function indexIn({ observation }: Member, symmetry: number): number {
  return observation.copy[observation.under.indexOf(symmetry)] ?? 0;
}

/** `shapes` holds the symmetries known so far. Translations just inside one are sought with it. */
export function familiesOf(problem: Problem, symmetry: number, shapes: Shape[]): Family[] {
  const sliding = (element: number): boolean =>
    problem.elements[element]?.kind === 'translation' && !shapes[element];
  const families = new Map<string, Family>();
  for (const { element, under, copy, segment } of problem.observations) {
    const level = under.indexOf(symmetry);
    if (level < 0 || under.some((outer, at) => at > level && copy[at] !== 0 && !shapes[outer]))
      continue;
    let first = level;
    while (sliding(symmetry) && sliding(under[first - 1])) first--;
    const outer = { element, under: under.slice(level + 1), copy: copy.slice(level + 1) };
    const undo = invert(motionTo(outer, shapes));
    const kept = (_: number, at: number): boolean => at >= first && (at <= level || copy[at] !== 0);
    const key = [element, ...copy.slice(0, first)].join();
    const family = families.get(key) ?? { kind: problem.elements[element].kind, members: [] };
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
  return spreadOut(varied, FAMILIES).map(({ kind, members }) => ({
    kind,
    members: spreadOut(
      members.sort((a, b) => indexIn(a, symmetry) - indexIn(b, symmetry)),
      MEMBERS,
    ),
  }));
}

/** A member fitted alone, with the outer symmetries undone, if it has the points for that. */
function fittedMember(family: Family, member: Member, dimension: Dimension): Shape | undefined {
  const { segment } = member.observation;
  if (segment.pointCount < freedom(makeShape(family.kind, {}), dimension)) return undefined;
  return moveShape(member.undo, fitSingle(family.kind, segment, dimension).shape);
}

/** A point of each member that the symmetry should carry to the same point of the others. */
export type Landmark = (family: Family, member: Member) => Vector;

/** Centroids match where copies are scanned alike; centres, however they are scanned. */
export function landmarks(dimension: Dimension): Landmark[] {
  return [
    (_, member) => member.centroid,
    (family, member) => fittedMember(family, member, dimension)?.point ?? member.centroid,
  ];
}

/** Pairs of members with different indices, fitted alone, for families that have a direction. */
export function directedPairs(
  families: Family[],
  symmetry: number,
  dimension: Dimension,
): { from: Shape; to: Shape; steps: number }[] {
  return families.flatMap((family) => {
    if (family.kind === 'sphere') return [];
    const distinct = family.members.filter(
      (member, at, all) => at === 0 || indexIn(member, symmetry) !== indexIn(all[at - 1], symmetry),
    );
    return distinct.slice(1, 3).flatMap((member, at) => {
      const from = fittedMember(family, distinct[at], dimension);
      const to = fittedMember(family, member, dimension);
      const steps = indexIn(member, symmetry) - indexIn(distinct[at], symmetry);
      return from && to ? [{ from, to, steps }] : [];
    });
  });
}
