/** Turns a correspondence between segments into primitives with copies. */
import type { Model, ModelCopy, ModelPrimitive } from '../../shared/model.ts';
import { DEGREE, distance, mean, TURN, type Vector } from '../../shared/vector.ts';
import { heightOver } from '../geometry/shape.ts';
import type { Correspondence } from '../regularity/search/correspondence.ts';
import type { Repetition } from '../regularity/search/guesses.ts';
import { ownerOf } from './regroup.ts';

/** Copies that reach further round could be numbered either way, so they count within a turn. */
const HALF_TURN = 179 * DEGREE;

/** `start`, moved by the step from one member of an orbit to another. */
function stepped(
  { motion, orbits }: Correspondence,
  start: number[],
  from: number[],
  to: number[],
): number[] {
  return motion.map((symmetry, level) => {
    const index = (start[level] ?? 0) + to[level] - from[level];
    if (symmetry.type === 'mirror') return index & 1;
    if (symmetry.type === 'translation') return index;
    const farthest = Math.max(...orbits.flat().map(({ copy }) => Math.abs(copy[0])));
    if ((farthest + 1) * Math.abs(symmetry.angle) < HALF_TURN) return index;
    const order = Math.round(TURN / Math.abs(symmetry.angle));
    return ((index % order) + order) % order;
  });
}

/** How far a place is from the first segment's side of a mirror, or tooth of a gear, where bases are taken. */
function remoteness([symmetry]: Repetition, first: Vector, place: Vector): number {
  if (symmetry.type !== 'mirror') return distance(first, place);
  const [own, other] = [first, place].map((at) => heightOver(symmetry, at));
  return own * other > 0 ? 0 : 1;
}

/**
 * Puts primitives under the symmetries `ids`, after those that they have, unless these are their last
 * ones already. A primitive with more copies takes over the images of all of them.
 */
export function gatherOutside(
  model: Model,
  found: Correspondence,
  ids: string[],
): ModelPrimitive[] {
  const { motion, orbits } = found;
  const members = new Map(
    orbits.flatMap((orbit) => orbit.map((own) => [own.piece.label, { own, orbit }] as const)),
  );
  const away = ({ copies }: ModelPrimitive): number => {
    const places = copies
      .flatMap(({ label }) => members.get(label) ?? [])
      .map(({ own }) => own.piece.centroid);
    return places.length > 0 ? remoteness(motion, orbits[0][0].piece.centroid, mean(places)) : 0;
  };
  const taken = new Set<number>();
  const grown = new Map<string, ModelPrimitive>();
  for (const primitive of model.primitives.toSorted(
    (a, b) => b.copies.length - a.copies.length || away(a) - away(b),
  )) {
    const has = primitive.under.slice(-ids.length).join() === ids.join();
    const inner = has ? primitive.under.slice(0, -ids.length) : primitive.under;
    const kept = primitive.copies.filter(({ label }) => !taken.has(label));
    kept.forEach(({ label }) => taken.add(label));
    const images = kept.flatMap(({ label, copy }): ModelCopy[] => {
      const member = members.get(label);
      if (!member || inner.some((id) => ids.includes(id))) return [];
      const others = member.orbit.filter(({ piece }) => !taken.has(piece.label));
      others.forEach(({ piece }) => taken.add(piece.label));
      return others.map((other) => ({
        label: other.piece.label,
        copy: [
          ...copy.slice(0, inner.length),
          ...stepped(found, copy.slice(inner.length), member.own.copy, other.copy),
        ],
      }));
    });
    const padding = has || images.length === 0 ? [] : ids;
    const bases = kept.map(({ label, copy }) => ({
      label,
      copy: [...copy, ...padding.map(() => 0)],
    }));
    const under = [...primitive.under, ...padding];
    grown.set(primitive.id, { ...primitive, under, copies: [...bases, ...images] });
  }
  return model.primitives.map((primitive) => grown.get(primitive.id) ?? primitive);
}

/** Whether the segments are one copy each of primitives that are repeated together, as one tooth's are. */
export function isWithinOneCopy(model: Model, { orbits }: Correspondence): boolean {
  const owners = orbits.flat().map(({ piece }) => ownerOf(model, piece.label));
  const under = owners[0]?.under.join();
  return (
    !!under &&
    new Set(owners).size === owners.length &&
    owners.every((owner) => owner?.under.join() === under)
  );
}

/** Puts primitives under the symmetries `ids`, before their others, so that what holds in one copy holds in all. */
export function gatherInside(model: Model, found: Correspondence, ids: string[]): ModelPrimitive[] {
  const changed = new Map<string, ModelPrimitive>();
  const first = found.orbits[0][0].piece.centroid;
  const mirrors = new Set(
    model.symmetries.flatMap(({ id, type }) => (type === 'mirror' ? id : [])),
  );
  for (const orbit of found.orbits) {
    const members = orbit
      .map(({ piece, copy }) => {
        const owner = ownerOf(model, piece.label) as ModelPrimitive;
        const [outer] = owner.copies.filter(({ label }) => label === piece.label);
        return {
          owner,
          copy,
          outer: outer.copy,
          away: remoteness(found.motion, first, piece.centroid),
        };
      })
      .sort((a, b) => a.away - b.away);
    const [leader] = members;
    const copies = members.flatMap(({ owner, copy: inner, outer }) => {
      changed.set(owner.id, { ...owner, copies: [] });
      return owner.copies.map(({ label, copy }) => {
        const shifted = copy.map((index, level) => index - outer[level] + leader.outer[level]);
        const indices = shifted.map((index, level) =>
          mirrors.has(owner.under[level]) ? index & 1 : index,
        );
        return { label, copy: [...stepped(found, [], leader.copy, inner), ...indices] };
      });
    });
    changed.set(leader.owner.id, {
      ...leader.owner,
      under: [...ids, ...leader.owner.under],
      copies,
    });
  }
  return model.primitives.map((primitive) => changed.get(primitive.id) ?? primitive);
}
