/**
 * Finds the features that occur more than once. The paper expands every pair of congruent faces; a few
 * pairs for each kind of surroundings find the same features, and their other copies are looked up later.
 */
import { reflects, type Isometry } from '../../../shared/isometry.ts';
import { distance } from '../../../shared/vector.ts';
import { angleOf } from '../../geometry/symmetries/elements.ts';
import { leastFew } from '../../math/statistics.ts';
import type { Matcher } from '../matching/matcher.ts';
import { expand, type Expansion } from './expand.ts';
import { sameTurn, type FaceClasses } from './face-classes.ts';

export interface Feature {
  faces: number[];
  /** The isometry to the next copy, if the feature is cut from a symmetric area, as a tooth is from a gear. */
  step?: Isometry;
}

/** In a class this small, every pair is expanded. */
const SMALL_CLASS = 5;
const MOST_SURROUNDINGS = 8;
const NEAREST_PARTNERS = 3;
/** The most isometries tried for a face. One with more, like a gear's side, is not what features start from. */
const MOST_ISOMETRIES = 32;
/** A reflection that turns by less than this many radians is a plain mirror. */
const MIRROR_TURN = 0.01;

function seedsOf({ part }: Matcher, { classOf }: FaceClasses, members: number[]): number[][] {
  if (members.length <= SMALL_CLASS)
    return members.flatMap((a, at) => members.slice(at + 1).map((b) => [a, b]));
  const surroundings = (face: number): string =>
    part.faces[face].neighbours
      .map((other) => classOf[other])
      .sort()
      .join();
  const kinds = [...Map.groupBy(members, surroundings).values()]
    .sort((a, b) => b.length - a.length)
    .slice(0, MOST_SURROUNDINGS);
  return kinds.flatMap(([first, ...alike], at) => {
    const away = (face: number): number =>
      distance(part.faces[face].middle, part.faces[first].middle);
    const partners = new Set([
      ...leastFew(alike, away, NEAREST_PARTNERS),
      ...leastFew(alike, (face) => -away(face), 1),
      ...kinds.slice(at + 1).map(([other]) => other),
    ]);
    return [...partners].map((partner) => [first, partner]);
  });
}

export function findFeatures(matcher: Matcher, classes: FaceClasses): Feature[] {
  const { faces } = matcher.part;
  const features: Feature[] = [];
  const expanded = new Map<number, Expansion[]>();
  const expandOnce = (face: number, image: number, isometry: Isometry): Expansion => {
    const known = expanded
      .get(face * faces.length + image)
      ?.find((other) => sameTurn(other.isometry, isometry));
    if (known) return known;
    const expansion = expand(matcher, classes, [face, image], isometry);
    if (expansion.pairs.size === 1) return expansion;
    for (const [from, to] of expansion.pairs) {
      const key = from * faces.length + to;
      expanded.set(key, [...(expanded.get(key) ?? []), expansion]);
    }
    if (!expansion.met) features.push({ faces: [...expansion.pairs.keys()] });
    return expansion;
  };

  const repeats = (face: number): boolean => classes.classes[classes.classOf[face]].length > 1;
  const cut = new Set<number>();
  // The rarest first, and the outermost: a period that starts from a tooth's tip is the tooth.
  const outwards = ([face]: number[]): number => distance(faces[face].middle, matcher.part.middle);
  const repeated = classes.classes
    .filter(({ length }) => length > 1)
    .sort((a, b) => a.length - b.length || outwards(b) - outwards(a));
  for (const members of repeated) {
    const met = seedsOf(matcher, classes, members)
      .filter(([face]) => faces[face].neighbours.some(repeats))
      .flatMap(([face, image]) =>
        [...classes.isometries(face, image, MOST_ISOMETRIES)].map((isometry) =>
          expandOnce(face, image, isometry),
        ),
      )
      .filter(
        ({ met, isometry }) =>
          met &&
          (members.length === 2
            ? reflects(isometry) && angleOf(isometry) < MIRROR_TURN
            : !reflects(isometry)),
      );
    // Of a symmetric area, the useful cuts are its mirror halves and its shortest period.
    const [shortest] = leastFew(met, ({ pairs }) => pairs.size, 1);
    if (!shortest || shortest.pairs.size === 1 || cut.has(classes.classOf[members[0]])) continue;
    if (members.length > 2 && angleOf(shortest.isometry) > Math.PI - MIRROR_TURN) continue;
    const period = [...shortest.pairs.keys()];
    for (const face of period) cut.add(classes.classOf[face]);
    features.push({ faces: period, step: shortest.isometry });
  }
  return features;
}
