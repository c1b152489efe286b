/** Gao's grouping: all copies of each feature, with every isometry from the first to the others. */
import { invert, type Isometry } from '../../../shared/isometry.ts';
import { axisOf } from '../matching/landmarks.ts';
import type { Matcher } from '../matching/matcher.ts';
import { expand } from './expand.ts';
import type { FaceClasses } from './face-classes.ts';
import type { Feature } from './features.ts';

export interface Member {
  faces: number[];
  /** The isometries that carry member 0 onto this one. */
  isometries: Isometry[];
}

/** A repeated step may drift by this many times the tolerance. */
const STEP_LEEWAY = 4;

const keyOf = (faces: number[]): string => faces.toSorted((a, b) => a - b).join();

/** Every copy of a feature, itself first. Copies may overlap. */
function copiesOf(matcher: Matcher, classes: FaceClasses, faces: number[]): Map<string, Member> {
  const rivals = (face: number): number[] => classes.classes[classes.classOf[face]];
  // A round face leaves the turn about its axis open, so any other is a better anchor.
  const cost = (face: number): number =>
    rivals(face).length + (axisOf(classes.frame(face)) ? classes.classOf.length : 0);
  const anchor = faces.reduce((a, b) => (cost(b) < cost(a) ? b : a));
  const within = new Set(faces);
  const copies = new Map<string, Member>([[keyOf(faces), { faces, isometries: [] }]]);
  for (const rival of rivals(anchor)) {
    for (const start of classes.isometries(anchor, rival)) {
      const { pairs, isometry } =
        faces.length > 1
          ? expand(matcher, classes, [anchor, rival], start, within)
          : { pairs: new Map([[anchor, rival]]), isometry: start };
      if (pairs.size < faces.length) continue;
      const images = faces.map((face) => pairs.get(face)!);
      const key = keyOf(images);
      if (!copies.has(key)) copies.set(key, { faces: images, isometries: [] });
      copies.get(key)!.isometries.push(isometry);
    }
  }
  return copies;
}

/** The copies that a step reaches from the feature, forwards and backwards. */
function alongStep(
  matcher: Matcher,
  classes: FaceClasses,
  copies: Map<string, Member>,
  { faces, step }: Required<Feature>,
): Member[] {
  const reached = new Set<Member>();
  for (const move of [step, invert(step)]) {
    const imageOf = (face: number): number =>
      matcher
        .facesAtImage(move, face, STEP_LEEWAY * matcher.tolerance)
        .find((image) => classes.classOf[image] === classes.classOf[face]) ?? -1;
    let next = copies.get(keyOf(faces));
    do {
      reached.add(next!);
      next = copies.get(keyOf(next!.faces.map(imageOf)));
    } while (next && !reached.has(next));
  }
  return [...reached];
}

function disjoint(members: Member[]): Member[] {
  const used = new Set<number>();
  return members.filter(({ faces }) => {
    if (faces.some((face) => used.has(face))) return false;
    for (const face of faces) used.add(face);
    return true;
  });
}

/** Groups the copies, the largest members first. A group that repeats part of a larger one is left out. */
export function formGroups(
  matcher: Matcher,
  classes: FaceClasses,
  features: Feature[],
): Member[][] {
  const { faces: all } = matcher.part;
  const groups: Member[][] = [];
  /** Each face's member in each group that has it. */
  const owners = all.map(() => new Map<number, Member>());
  const holds = (group: number, faces: number[]): boolean =>
    faces.every(
      (face) => owners[face].has(group) && owners[face].get(group) === owners[faces[0]].get(group),
    );
  const repeatsPartOfOne = (members: number[][]): boolean =>
    [...owners[members[0][0]].keys()].some(
      (group) =>
        groups[group].length === members.length && members.every((faces) => holds(group, faces)),
    );
  const keep = (members: Member[]): void => {
    if (members.length < 2 || repeatsPartOfOne(members.map(({ faces }) => faces))) return;
    for (const member of members)
      for (const face of member.faces) owners[face].set(groups.length, member);
    groups.push(members);
  };

  const tried = new Set<string>();
  for (const { faces, step } of features.toSorted((a, b) => b.faces.length - a.faces.length)) {
    if (!step && tried.has(keyOf(faces))) continue;
    const copies = copiesOf(matcher, classes, faces);
    for (const key of copies.keys()) tried.add(key);
    const members = disjoint([
      ...(step ? alongStep(matcher, classes, copies, { faces, step }) : []),
      ...copies.values(),
    ]);
    // Copies that overlap are an arbitrary cut from something more symmetric, such as three sides of an octagon.
    if (step || members.length === copies.size) keep(members);
  }
  const sideOfFeature = (face: number): boolean =>
    all[face].neighbours.some(
      (other) =>
        classes.classOf[other] === classes.classOf[face] &&
        [...owners[face].keys()].some((group) => holds(group, [face, other])),
    );
  for (const members of classes.classes) {
    if (
      members.length < 2 ||
      members.every(sideOfFeature) ||
      repeatsPartOfOne(members.map((face) => [face]))
    )
      continue;
    keep([...copiesOf(matcher, classes, [members[0]]).values()]);
  }
  return groups;
}
