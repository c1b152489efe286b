/** Puts chosen segments under a new mirror, rotation, row or grid. */
import { locusOf } from '../../shared/applicable.ts';
import type { EditOf } from '../../shared/edits.ts';
import { InputError } from '../../shared/errors.ts';
import type { SymmetryGeometry } from '../../shared/geometry.ts';
import {
  operandId,
  type Model,
  type ModelConstraint,
  type ModelPrimitive,
} from '../../shared/model.ts';
import { DEGREE, add, distance, dot, mean, norm, reject } from '../../shared/vector.ts';
import { subtract, vectorAt, type Vector } from '../../shared/vector.ts';
import { sampleOf, thinned } from '../fit/segments.ts';
import { fitAlone } from './choose-type.ts';
import { findCorrespondence, type Correspondence, type Piece } from './correspondence.ts';
import { counted, type Change, type Draft } from './draft.ts';
import type { Motion } from './motions.ts';
import { namer, ownerOf, regroup, withoutRepeats } from './regroup.ts';
import { retype, segmentAt } from './segment-edits.ts';

const PROBES = 8;
const MOST_LISTED = 5;
/** More would take the search too long. */
const MOST_SEGMENTS = 600;
/** How far a segment that is its own image may be from square (as a sine), and from centred (in spreads). */
const NEARLY_SQUARE = Math.sin(3 * DEGREE);
const NEARLY_CENTRED = 0.1;

function pieceOf(draft: Draft, label: number): Piece {
  const segment = segmentAt(draft, label);
  const sample = thinned(sampleOf(segment), PROBES);
  const fitted = draft.result?.primitives
    .flatMap(({ copies }) => copies)
    .find((copy) => copy.label === label);
  return {
    label,
    geometry: fitted ?? fitAlone(segment, draft.cloud.dimension, ownerOf(draft.model, label)?.type),
    centroid: add(segment.centroid, segment.origin),
    spread: segment.spread,
    probes: Array.from({ length: sample.length / 3 }, (_, at) =>
      add(vectorAt(sample, at), segment.origin),
    ),
  };
}

/** The indices of one copy, counted from another. */
function indicesFrom(motion: Motion, base: number[], copy: number[], whole: boolean): number[] {
  return motion.map((symmetry, level) => {
    const index = copy[level] - base[level];
    if (symmetry.type === 'mirror') return index & 1;
    if (symmetry.type === 'translation' || !whole) return index;
    const order = Math.round(360 / Math.abs(symmetry.angle));
    return ((index % order) + order) % order;
  });
}

/** Whether a rotation's copies reach so far round that indices must be counted within one turn. */
function goesRound({ motion: [symmetry], orbits }: Correspondence): boolean {
  if (symmetry.type !== 'rotation') return false;
  const farthest = Math.max(...orbits.flat().map(({ copy }) => Math.abs(copy[0])));
  return (farthest + 1) * Math.abs(symmetry.angle) > 179;
}

/** Bases are taken from one side of a mirror, or one tooth of a gear: that of the first segment. */
function remoteness([symmetry]: Motion, first: Vector, place: Vector): number {
  if (symmetry.type !== 'mirror') return distance(first, place);
  const [own, other] = [first, place].map((at) =>
    dot(subtract(at, symmetry.point), symmetry.normal),
  );
  return own * other > 0 ? 0 : 1;
}

/** A primitive that is already repeated takes over the images of all its copies. */
function gather(model: Model, found: Correspondence, ids: string[]): ModelPrimitive[] {
  const { motion, orbits } = found;
  const whole = goesRound(found);
  const members = new Map(
    orbits.flatMap((orbit) => orbit.map((own) => [own.piece.label, { own, orbit }] as const)),
  );
  const first = orbits[0][0].piece.centroid;
  const away = ({ copies }: ModelPrimitive): number => {
    const places = copies
      .flatMap(({ label }) => members.get(label) ?? [])
      .map(({ own }) => own.piece.centroid);
    return places.length > 0 ? remoteness(motion, first, mean(places)) : Infinity;
  };
  const leaders = model.primitives.toSorted(
    (a, b) => b.copies.length - a.copies.length || away(a) - away(b) || 0,
  );
  const taken = new Set<number>();
  const grown = new Map<string, ModelPrimitive>();
  for (const primitive of leaders) {
    const kept = primitive.copies.filter(({ label }) => !taken.has(label));
    kept.forEach(({ label }) => taken.add(label));
    const images = kept.flatMap(({ label, copy }) => {
      const { own, orbit = [] } = members.get(label) ?? {};
      const others = orbit.filter(({ piece }) => !taken.has(piece.label));
      others.forEach(({ piece }) => taken.add(piece.label));
      return others.map((other) => ({
        label: other.piece.label,
        copy: [...copy, ...indicesFrom(motion, own?.copy ?? [], other.copy, whole)],
      }));
    });
    const bases = kept.map(({ label, copy }) => ({ label, copy: [...copy, ...ids.map(() => 0)] }));
    grown.set(
      primitive.id,
      images.length > 0
        ? { ...primitive, under: [...primitive.under, ...ids], copies: [...bases, ...images] }
        : { ...primitive, copies: kept },
    );
  }
  return model.primitives.map((primitive) => grown.get(primitive.id) ?? primitive);
}

/** The constraint that makes a segment its own image, if it nearly is. */
function selfRelation(piece: Piece, symmetry: SymmetryGeometry): ModelConstraint['type'] | void {
  if (symmetry.type === 'translation') return;
  const { kind, point, direction } = locusOf(piece.geometry);
  const axis = symmetry.type === 'mirror' ? symmetry.normal : (symmetry.direction ?? [0, 0, 1]);
  const offset = subtract(symmetry.point, kind === 'flat' ? piece.centroid : point);
  const along = !!direction && norm(reject(axis, direction)) < NEARLY_SQUARE;
  const across = !!direction && Math.abs(dot(axis, direction)) < NEARLY_SQUARE;
  const near = NEARLY_CENTRED * piece.spread;
  if (symmetry.type === 'rotation') {
    if (kind === 'flat') return along ? 'perpendicular' : undefined;
    return (along || !direction) && norm(reject(offset, axis)) < near ? 'concentric' : undefined;
  }
  const height = Math.abs(dot(offset, axis));
  if (kind === 'flat') return across && height < piece.spread ? 'perpendicular' : undefined;
  return (across || !direction) && height < near ? 'coincident' : undefined;
}

function listed(ids: string[]): string {
  const names = [...new Set(ids)];
  const more = names.length - MOST_LISTED;
  return names.slice(0, MOST_LISTED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

export function repeat(start: Draft, { pattern, labels: chosen }: EditOf<'repeat'>): Change {
  const labels = [...new Set(chosen)];
  if (labels.length > MOST_SEGMENTS) {
    throw new InputError(`Select at most ${MOST_SEGMENTS} segments for one ${pattern}.`);
  }
  const loose = labels.filter((label) => !ownerOf(start.model, label));
  const { model: before = start.model } = retype(start, { kind: 'retype', labels: loose });
  const pieces = labels.map((label) => pieceOf({ ...start, model: before }, label));
  const found = findCorrespondence(pattern, pieces);
  if (!found) {
    const least = pattern === 'grid' ? 'three, not all in one row' : 'two';
    throw new InputError(
      `No ${pattern} carries these segments onto one another. Select the copies themselves: ` +
        `at least ${least}, of one type and size.`,
    );
  }
  const name = namer(before);
  const added = found.motion.map((symmetry) => ({
    id: name(pattern === 'grid' ? 'row' : pattern),
    type: symmetry.type,
    ...(symmetry.type === 'rotation' && symmetry.order === 2 && { order: 2 }),
  }));
  const ids = added.map(({ id }) => id);
  const primitives = gather(before, found, ids);
  const repeated = primitives.filter(({ under }) => under.includes(ids[0]));
  if (repeated.length === 0) {
    throw new InputError('These segments are copies of one another already.');
  }
  const model = regroup(before, { primitives, symmetries: [...before.symmetries, ...added] });

  const left: string[] = [];
  const held = pieces.flatMap((piece): ModelConstraint[] => {
    const owner = ownerOf(model, piece.label);
    if (!owner || owner.under.includes(ids[0])) return [];
    const type = owner.under.length === 0 && selfRelation(piece, found.motion[0]);
    if (!type) left.push(owner.id);
    return type ? [{ type, of: [owner.id, ids[0]] }] : [];
  });
  const copies = repeated.reduce((sum, primitive) => sum + primitive.copies.length, 0);
  const note = [
    `${counted(copies, 'segment')} are now copies of ${counted(repeated.length, 'primitive')}.`,
    ...(held.length > 0
      ? [`Held centred on it or square to it: ${listed(held.map(({ of }) => operandId(of[0])))}.`]
      : []),
    ...(left.length > 0 ? [`No copy was found of ${listed(left)}.`] : []),
  ];
  return {
    title: `Add ${pattern}`,
    model: { ...model, constraints: withoutRepeats([...model.constraints, ...held]) },
    made: { symmetry: ids[0] },
    note: note.join(' '),
  };
}
