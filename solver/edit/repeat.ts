/** Puts chosen segments under a new mirror, rotation, row or grid. */
import { counted, listed } from '../../shared/counted.ts';
import type { EditOf, Pattern } from '../../shared/edits.ts';
import { InputError } from '../../shared/errors.ts';
import { operandId, type ModelConstraint } from '../../shared/model.ts';
import { copiesOf } from '../../shared/result.ts';
import { DEGREE, dot, norm, reject, subtract } from '../../shared/vector.ts';
import { fitAlone } from '../fit/choose-type.ts';
import { namer } from '../fit/model-of.ts';
import { surfaceOf } from '../geometry/surfaces/index.ts';
import { symmetryOf, type Symmetry } from '../geometry/symmetries/symmetry.ts';
import { headingOf } from '../regularity/search/congruent-faces.ts';
import { findCorrespondence } from '../regularity/search/correspondence.ts';
import type { Repetition } from '../regularity/search/guesses.ts';
import { faceOf } from '../segment/segmentation.ts';
import type { ScanFace } from '../topology/face.ts';
import type { Change, Draft } from './draft.ts';
import { gatherInside, gatherOutside, isWithinOneCopy } from './gather.ts';
import { ownerOf, regroup, withoutRepeats } from './regroup.ts';
import { retype, segmentAt } from './segment-edits.ts';

function pieceOf(draft: Draft, label: number): ScanFace {
  const segment = segmentAt(draft, label);
  const fitted = draft.result && copiesOf(draft.result).find((copy) => copy.label === label);
  const type = ownerOf(draft.model, label)?.type;
  return faceOf(
    label,
    fitted ? surfaceOf(fitted) : fitAlone(segment, draft.cloud.dimension, type),
    segment,
  );
}
const MOST_LISTED = 5;
/** The most segments in one pattern. More would take the search too long. */
const MOST_SEGMENTS = 600;
/** How far a segment that is its own image may be from square (a sine) and centred (a share of its spread). */
const NEARLY_SQUARE = Math.sin(3 * DEGREE);
const NEARLY_CENTRED = 0.1;

/** The model's symmetries of this pattern, by their ids, so that further segments can join them. */
function knownMotions({ result, cloud }: Draft, pattern: Pattern): Map<Repetition, string[]> {
  const { symmetries = [], primitives = [] } = result ?? {};
  const type = pattern === 'row' || pattern === 'grid' ? 'translation' : pattern;
  const lists =
    pattern === 'grid'
      ? primitives.map(({ under }) => under.slice(-2)).filter(({ length }) => length === 2)
      : symmetries.map(({ id }) => [id]);
  const known = new Map<Repetition, string[]>();
  for (const [ids] of Map.groupBy(lists, (each) => each.join()).values()) {
    const motion = ids
      .flatMap((id) => symmetries.filter((each) => each.id === id))
      .map((each) => symmetryOf(each, cloud.dimension));
    if (motion.every((each) => each.type === type)) known.set(motion, ids);
  }
  return known;
}

/** The constraint that makes a segment its own image, if it nearly is. */
function selfRelation(piece: ScanFace, symmetry: Symmetry): ModelConstraint['type'] | void {
  if (symmetry.type === 'translation') return;
  const { locus: kind, point } = piece.surface;
  const [direction, axis] = [headingOf(piece.surface), symmetry.direction];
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

const named = (ids: string[]): string => listed([...new Set(ids)], MOST_LISTED);

export function repeat(start: Draft, { pattern, labels: chosen }: EditOf<'repeat'>): Change {
  const labels = [...new Set(chosen)];
  if (labels.length > MOST_SEGMENTS) {
    throw new InputError(`Select at most ${MOST_SEGMENTS} segments for one ${pattern}.`);
  }
  const loose = labels.filter((label) => !ownerOf(start.model, label));
  const { model: before = start.model } = retype(start, { kind: 'retype', labels: loose });
  const pieces = labels.map((label) => pieceOf({ ...start, model: before }, label));
  const known = knownMotions(start, pattern);
  const found = findCorrespondence(pattern, pieces, [...known.keys()]);
  if (!found) {
    const least = pattern === 'grid' ? 'three, not all in one row' : 'two';
    throw new InputError(
      `No ${pattern} carries these segments onto one another. Select the copies themselves: ` +
        `at least ${least}, of one type and size.`,
    );
  }
  const name = namer(before);
  const added = (known.has(found.motion) ? [] : found.motion).map((symmetry) => ({
    id: name(pattern === 'grid' ? 'row' : pattern),
    type: symmetry.type,
    ...(symmetry.type === 'rotation' && symmetry.order === 2 && { order: 2 }),
  }));
  const ids = known.get(found.motion) ?? added.map(({ id }) => id);
  const inside = added.length > 0 && isWithinOneCopy(before, found);
  const primitives = (inside ? gatherInside : gatherOutside)(before, found, ids);
  const repeated = primitives.filter(
    ({ copies }, at) => copies.length > before.primitives[at].copies.length,
  );
  if (repeated.length === 0) {
    throw new InputError('These segments are copies of one another already.');
  }
  const model = regroup(before, { primitives, symmetries: [...before.symmetries, ...added] });

  const left: string[] = [];
  const held = pieces.flatMap((piece): ModelConstraint[] => {
    const owner = ownerOf(model, piece.label);
    if (!owner || owner.under.includes(ids[0])) return [];
    const type = (inside || owner.under.length === 0) && selfRelation(piece, found.motion[0]);
    if (!type) left.push(owner.id);
    return type ? [{ type, of: [owner.id, ids[0]] }] : [];
  });
  const copies = repeated.reduce((sum, primitive) => sum + primitive.copies.length, 0);
  const note = [
    `${counted(copies, 'segment')} are now copies of ${counted(repeated.length, 'primitive')}, by ${ids.join(' and ')}.`,
    ...(held.length > 0
      ? [`Held centred on it or square to it: ${named(held.map(({ of }) => operandId(of[0])))}.`]
      : []),
    ...(left.length > 0 ? [`No copy was found of ${named(left)}.`] : []),
  ];
  return {
    title: added.length > 0 ? `Add ${pattern}` : `Add copies to ${ids[0]}`,
    model: { ...model, constraints: withoutRepeats([...model.constraints, ...held]) },
    made: { symmetry: ids[0] },
    note: note.join(' '),
  };
}
