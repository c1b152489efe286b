/**
 * Congruent features that follow no pattern, such as scattered countersunk holes, share every
 * dimension by being copies of one, each under a shift of its own. Plain holes need only `equalRadius`.
 */
import { motionOf, type Shape } from '../../geometry/shape.ts';
import type { Arrangement } from './arrange.ts';
import {
  familiesOf,
  goesRound,
  imageOf,
  onOneSurface,
  twins,
  type Patch,
  type Patches,
} from '../search/congruent-faces.ts';
import { grow, type Pattern } from '../search/patterns.ts';
import { translationSeed } from '../search/seeds.ts';

const MOST_SHIFTS = 40;
const MOST_COPIES = 12;

interface Shift {
  shape: Shape;
  images: Map<Patch, Patch>;
}

function isFeature(faces: Patch[]): boolean {
  const sunk = faces.some((face) => face.geometry.type === 'cone' && goesRound(face));
  return faces.length > 2 || (sunk && faces.length > 1);
}

function shiftOf(patches: Patches, shape: Shape, loose: Set<Patch>): Shift {
  const motion = motionOf(shape, 1);
  const pairs = [...loose].flatMap((from): [Patch, Patch][] => {
    const { patch: to, whole } = imageOf(patches, from, motion) ?? {};
    return to && whole && to !== from && loose.has(to) && twins(from, to) ? [[from, to]] : [];
  });
  return { shape, images: new Map(pairs) };
}

/** The shifts that carry the most of one feature, and the faces that they all carry. */
function commonFeature(base: Patch, found: Shift[]): { faces: Patch[]; shifts: Shift[] } {
  let faces: Patch[] = [];
  const shifts: Shift[] = [];
  for (const shift of found.sort((a, b) => b.images.size - a.images.size)) {
    const carried = (shifts.length > 0 ? faces : [...shift.images.keys()]).filter((face) =>
      shift.images.has(face),
    );
    const touched = carried.flatMap((face) => [
      face,
      ...[...shifts, shift].map(({ images }) => images.get(face)),
    ]);
    if (!carried.includes(base) || !isFeature(carried) || new Set(touched).size < touched.length)
      continue;
    faces = carried;
    shifts.push(shift);
  }
  return { faces, shifts };
}

export function shareCongruent(patches: Patches, arrangements: Arrangement[]): Arrangement[] {
  const homes = new Map<Patch, Arrangement>();
  for (const each of arrangements) {
    const { members } = each.orbit;
    const isPlaced = each.under.some(({ global, shape }) => global || shape.kind === 'rotation');
    if (members.length > 2 || isPlaced) continue;
    for (const { patch } of members) homes.set(patch, each);
  }
  const loose = new Set(homes.keys());
  const shared: Arrangement[] = [];
  let tried = 0;
  for (const family of familiesOf(patches)) {
    const [base, ...others] = family.filter((patch) => loose.has(patch)).slice(0, MOST_COPIES);
    const found = others
      .filter((other) => twins(base, other) && !onOneSurface(base, other))
      .flatMap((other) => translationSeed(base, other))
      .flatMap((seed) => (tried++ < MOST_SHIFTS ? (grow(patches, seed) ?? []) : []))
      .map((shape) => shiftOf(patches, shape, loose));
    const { faces, shifts } = commonFeature(base, found);
    const copiesOf = (face: Patch): Patch[] => [
      face,
      ...shifts.flatMap(({ images }) => images.get(face) ?? []),
    ];
    const taken = faces.flatMap(copiesOf);
    const former = new Set(taken.map((patch) => homes.get(patch)));
    const whole = [...former].every((home) =>
      home?.orbit.members.every(({ patch }) => taken.includes(patch)),
    );
    if (!whole || former.size <= faces.length) continue;
    const under = shifts.map(({ shape }): Pattern => ({
      shape,
      global: false,
      orbits: new Map(),
      share: 0,
      features: 1,
      telling: false,
    }));
    for (const patch of taken) loose.delete(patch);
    for (const face of faces) {
      const members = copiesOf(face).map((patch, at) => ({
        patch,
        copy: shifts.map((_, level) => Number(level + 1 === at)),
        whole: true,
      }));
      shared.push({ under, orbit: { members, folded: false } });
    }
  }
  const isKept = ({ orbit: { members } }: Arrangement): boolean =>
    !homes.has(members[0].patch) || loose.has(members[0].patch);
  return [...arrangements.filter(isKept), ...shared];
}
