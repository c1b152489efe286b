/** Chooses, face by face, the nested symmetries that leave the fewest base primitives. */
import { movePoint } from '../../../shared/isometry.ts';
import { distance, type Vector } from '../../../shared/vector.ts';
import type { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { leastBy, sumOf } from '../../math/statistics.ts';
import type { ScanFace } from '../../topology/face.ts';
import { goesRound, onOneSurface, sameSize, type FaceIndex } from '../search/congruent-faces.ts';
import { orbitOf, placesOf, runOf, type Orbit } from '../search/orbits.ts';
import { intactIn, isInformative, LEAST_OCCUPANCY, type Pattern } from '../search/patterns.ts';

const DEEPEST_NESTING = 3;
/** How many arrangements are kept at each depth, and how many ways each is extended. */
const BEAM = 4;
/** Copies that fill less than this share of a grid, as six on a circle do, are better described otherwise. */
const FULL_GRID = 0.8;
const KIND_COSTS: Record<string, number> = { rotation: 0, mirror: 0.01, translation: 0.02 };

/** One base primitive with its copies. */
export interface Arrangement {
  under: Pattern[];
  orbit: Orbit;
}

/** How many points its faces have. */
export function pointsIn({ orbit }: Arrangement): number {
  return sumOf(orbit.members, ({ face }) => face.points);
}

interface Search {
  faceIndex: FaceIndex;
  patterns: Pattern[];
  used: Set<Pattern>;
  free(face: ScanFace): boolean;
}

export const shapesOf = (under: Pattern[]): Symmetry[] => under.map(({ shape }) => shape);

/** An arrangement's score: its copies, damaged ones less, minus costs for gaps and new or local symmetries. */
function meritOf({ under, orbit }: Arrangement, used: Set<Pattern>): number {
  const isFull = orbit.members.length >= FULL_GRID * placesOf(orbit, shapesOf(under));
  const rotations = under.filter(({ shape }) => shape.type === 'rotation').length;
  // A full grid is drawn as one, even if it is only two wide. Four places are as well a bolt circle.
  const isGrid =
    isFull &&
    orbit.members.length > 4 &&
    under.length === 2 &&
    under.every(({ shape }) => shape.type === 'translation');
  const costs = under.map((pattern, level) => {
    if (isGrid) return 0.1;
    const { shape, global, share } = pattern;
    // A designer draws rows and bolt circles, even where the part's own symmetries would make them.
    const { length } = runOf(orbit, level, shape);
    const isCircle = length >= FULL_GRID * shape.order && rotations === 1;
    const isDrawn = isFull && length > 2 && (shape.type === 'translation' || isCircle);
    const kind = shape.order === 2 ? 0.08 : KIND_COSTS[shape.type];
    return (
      0.1 +
      kind +
      (used.has(pattern) ? 0 : global || isDrawn ? 0.1 : 0.5) +
      (global ? 0 : 0.08 - 0.04 * share)
    );
  });
  const places = under.reduce(
    (count, { shape }, level) => count * (shape.order || runOf(orbit, level, shape).length),
    1,
  );
  const gaps = 0.3 * (1 - orbit.members.length / places);
  const [{ face: base }] = orbit.members;
  const sure = goesRound(base) || under.every(({ global }) => global);
  const copies = orbit.members.reduce(
    (sum, { face }) => sum + (sure || sameSize(base, face) ? 1 : 0.2),
    0,
  );
  return copies - gaps - costs.reduce((a, b) => a + b, 0);
}

function arranged(search: Search, base: ScanFace, under: Pattern[]): Arrangement[] {
  const shapes = shapesOf(under);
  const orbit = orbitOf(search.faceIndex, base, shapes, search.free);
  const { members, folded } = orbit;
  if (folded || members.length < LEAST_OCCUPANCY * placesOf(orbit, shapes)) return [];
  const local = under.filter(({ global }) => !global);
  const paired = local.filter((each) => runOf(orbit, under.indexOf(each), each.shape).length < 3);
  if (paired.length > 0 && members.length < placesOf(orbit, shapes)) {
    if (paired.some(({ shape, features }) => shape.type !== 'mirror' || features < 2)) return [];
  }
  // A tooth's tip and the root beside it are so shallow that a shift carries one onto the other.
  const shifted = paired.some(({ shape }) => shape.type === 'translation');
  if (shifted && !goesRound(base) && shapes.some(({ type }) => type === 'rotation')) return [];
  // Two bores need only lie on matching cylinders; other faces must be of one size to count as copies.
  const alike = goesRound(base) ? members.length : intactIn(orbit);
  const doubtful = paired.length > 0 || local.some((each) => !search.used.has(each));
  if (doubtful && (alike < 2 || alike <= members.length / (paired.length > 0 ? 2 : 4))) return [];
  const sound = under.every((pattern, level) => {
    const { length } = runOf(orbit, level, pattern.shape);
    if (search.used.has(pattern) || length < 2) return length > 1;
    const own = pattern.orbits.get(base);
    const enough = pattern.shape.order <= 3 || length > 2;
    return enough && (own === undefined || isInformative(own));
  });
  return sound ? [{ under, orbit }] : [];
}

function bestFrom(search: Search, base: ScanFace): Arrangement {
  const merit = (each: Arrangement): number => meritOf(each, search.used);
  const alone = { members: [{ face: base, copy: [], whole: true }], folded: false };
  let best: Arrangement = { under: [], orbit: alone };
  let beam = [best];
  for (let depth = 0; depth < DEEPEST_NESTING; depth++) {
    const longer = beam.flatMap(({ under, orbit }) => {
      const inside = new Set(orbit.members.map(({ face }) => face));
      const gainOf = (pattern: Pattern): number => {
        const members = pattern.orbits.get(base)?.members ?? [];
        const gain = members.filter(({ face }) => !inside.has(face) && search.free(face)).length;
        return gain && gain + (search.used.has(pattern) ? 0.5 : 0) + (pattern.global ? 0.3 : 0);
      };
      return search.patterns
        .filter((pattern) => !under.includes(pattern))
        .map((pattern) => ({ pattern, gain: gainOf(pattern) }))
        .filter(({ gain }) => gain > 0)
        .sort((a, b) => b.gain - a.gain)
        .slice(0, 2 * BEAM)
        .flatMap(({ pattern }) => {
          // Of two equal descriptions, a designer mirrors first and repeats afterwards.
          const orders = [
            [pattern, ...under],
            [...under, pattern],
          ];
          if (pattern.shape.type !== 'mirror') orders.reverse();
          const [first] = arranged(search, base, orders[0]);
          const full = first && first.orbit.members.length >= 2 * inside.size;
          if (depth === 0 || full) return first ? [first] : [];
          return [...(first ? [first] : []), ...arranged(search, base, orders[1])];
        })
        .filter((each) => each.orbit.members.length > inside.size);
    });
    longer.sort((a, b) => merit(b) - merit(a));
    // A single row may gain less than the turns of a grid's corners, and still lead to the whole grid.
    const rows = longer.find(({ under }) =>
      under.every(({ shape }) => shape.type === 'translation'),
    );
    beam = longer.filter((each, rank) => rank < BEAM || each === rows);
    if (beam.length > 0 && merit(beam[0]) > merit(best)) [best] = beam;
    const inside = new Set(best.orbit.members.map(({ face }) => face));
    const more = search.patterns.some(({ orbits }) =>
      orbits.get(base)?.members.some(({ face }) => search.free(face) && !inside.has(face)),
    );
    if (!more && best.under.length <= depth) break;
  }
  return best;
}

/** Counts copies from the start of each row or arc, and keeps one tooth's faces together. */
function rebased(search: Search, found: Arrangement, homes: Map<Pattern, Vector>): Arrangement {
  const { under, orbit } = found;
  const runs = under.map(({ shape }, level) => runOf(orbit, level, shape));
  const home = under
    .flatMap((pattern) => [homes.get(pattern) ?? []])
    .find(({ length }) => length > 0);
  const costOf = ({ face, copy, whole }: Orbit['members'][number]): number => {
    const late = under.filter(
      ({ shape }, level) =>
        shape.type !== 'mirror' &&
        runs[level].length !== shape.order &&
        copy[level] !== runs[level].first,
    ).length;
    const { centroid } = face;
    const mirrored =
      under[0].shape.type === 'mirror' ? movePoint(under[0].shape.motion(), centroid) : centroid;
    const away = distance(centroid, mirrored) + (home ? distance(centroid, home) : 0);
    return 10 * search.faceIndex.size * (late + (whole ? 0 : 4)) + away;
  };
  const { face } = leastBy(orbit.members, costOf);
  const moved = orbitOf(search.faceIndex, face, shapesOf(under), search.free);
  return moved.folded || moved.members.length < orbit.members.length
    ? found
    : { under, orbit: moved };
}

/** Divides the faces into arrangements. Every face is in exactly one. */
export function arrange(faceIndex: FaceIndex, found: Pattern[]): Arrangement[] {
  const patterns = found.filter(({ telling }) => telling);
  const taken = new Set<ScanFace>();
  const search = {
    faceIndex,
    patterns,
    used: new Set<Pattern>(),
    free: (face: ScanFace) => !taken.has(face),
  };
  const promise = new Map(
    faceIndex.all.map((face) => {
      const sizes = patterns.map(({ orbits }) => {
        const others = orbits.get(face)?.members.filter((each) => each.face !== face) ?? [];
        const shown = others.slice(0, 3).some((each) => !onOneSurface(face, each.face));
        return shown ? others.length : 0;
      });
      return [face, Math.max(0, ...sizes) + sizes.filter(Boolean).length / patterns.length || 0];
    }),
  );
  const queue = faceIndex.all.toSorted((a, b) => (promise.get(b) ?? 0) - (promise.get(a) ?? 0));
  const homes = new Map<Pattern, Vector>();
  const arrangements: Arrangement[] = [];
  const keep = (best: Arrangement): void => {
    const arrangement = best.under.length > 0 ? rebased(search, best, homes) : best;
    for (const { face } of arrangement.orbit.members) taken.add(face);
    for (const pattern of arrangement.under) {
      search.used.add(pattern);
      if (!homes.has(pattern)) homes.set(pattern, arrangement.orbit.members[0].face.centroid);
    }
    arrangements.push(arrangement);
  };
  // A face left alone may still join a later arrangement, or a symmetry that comes into use.
  for (const last of [false, true]) {
    for (const base of queue) {
      if (taken.has(base)) continue;
      const best = bestFrom(search, base);
      if (last || best.under.length > 0) keep(best);
    }
  }
  return arrangements;
}
