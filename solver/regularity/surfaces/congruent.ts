/**
 * Congruent features that follow no pattern, such as scattered countersunk holes, share every
 * dimension by being copies of one, each under a shift of its own. Plain holes need only `equalRadius`.
 */
import type { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import type { ScanFace } from '../../topology/face.ts';
import {
  familiesOf,
  goesRound,
  imageOf,
  onOneSurface,
  sameSize,
  type FaceIndex,
} from '../search/congruent-faces.ts';
import { grow, type Pattern } from '../search/patterns.ts';
import { translationSeed } from '../search/seeds.ts';
import type { Arrangement } from './arrange.ts';

const MOST_SHIFTS = 40;
const MOST_COPIES = 12;

interface Shift {
  shape: Symmetry;
  images: Map<ScanFace, ScanFace>;
}

function isFeature(faces: ScanFace[]): boolean {
  const sunk = faces.some((face) => face.surface.type === 'cone' && goesRound(face));
  return faces.length > 2 || (sunk && faces.length > 1);
}

function shiftOf(faceIndex: FaceIndex, shape: Symmetry, loose: Set<ScanFace>): Shift {
  const motion = shape.motion();
  const pairs = [...loose].flatMap((from): [ScanFace, ScanFace][] => {
    const { face: to, whole } = imageOf(faceIndex, from, motion) ?? {};
    return to && whole && to !== from && loose.has(to) && sameSize(from, to) ? [[from, to]] : [];
  });
  return { shape, images: new Map(pairs) };
}

/** The shifts that carry the most of one feature, and the faces that they all carry. */
function commonFeature(base: ScanFace, found: Shift[]): { faces: ScanFace[]; shifts: Shift[] } {
  let faces: ScanFace[] = [];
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

export function shareCongruent(faceIndex: FaceIndex, arrangements: Arrangement[]): Arrangement[] {
  const homes = new Map<ScanFace, Arrangement>();
  for (const each of arrangements) {
    const { members } = each.orbit;
    const isPlaced = each.under.some(({ global, shape }) => global || shape.type === 'rotation');
    if (members.length > 2 || isPlaced) continue;
    for (const { face } of members) homes.set(face, each);
  }
  const loose = new Set(homes.keys());
  const shared: Arrangement[] = [];
  let tried = 0;
  for (const family of familiesOf(faceIndex)) {
    const [base, ...others] = family.filter((face) => loose.has(face)).slice(0, MOST_COPIES);
    const found = others
      .filter((other) => sameSize(base, other) && !onOneSurface(base, other))
      .flatMap((other) => translationSeed(base, other))
      .flatMap((seed) => (tried++ < MOST_SHIFTS ? (grow(faceIndex, seed) ?? []) : []))
      .map((shape) => shiftOf(faceIndex, shape, loose));
    const { faces, shifts } = commonFeature(base, found);
    const copiesOf = (face: ScanFace): ScanFace[] => [
      face,
      ...shifts.flatMap(({ images }) => images.get(face) ?? []),
    ];
    const taken = faces.flatMap(copiesOf);
    const former = new Set(taken.map((face) => homes.get(face)));
    const whole = [...former].every((home) =>
      home?.orbit.members.every(({ face }) => taken.includes(face)),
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
    for (const face of taken) loose.delete(face);
    for (const face of faces) {
      const members = copiesOf(face).map((face, at) => ({
        face,
        copy: shifts.map((_, level) => Number(level + 1 === at)),
        whole: true,
      }));
      shared.push({ under, orbit: { members, folded: false } });
    }
  }
  const isKept = ({ orbit: { members } }: Arrangement): boolean =>
    !homes.has(members[0].face) || loose.has(members[0].face);
  return [...arrangements.filter(isKept), ...shared];
}
