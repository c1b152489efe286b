/** Where primitives and symmetries are drawn, and where they meet. */
import { computed } from 'vue';
import { operandKey } from '../../../shared/applicable.ts';
import { operandId, type Operand } from '../../../shared/model.ts';
import type { OverlayCopy } from '../../../shared/overlay.ts';
import {
  add,
  addScaled,
  distance,
  dot,
  mean,
  normalize,
  scale,
  subtract,
  vectorAt,
  type Vector,
} from '../../../shared/vector.ts';
import { fit } from '../../state/scene.ts';

/** Places along a figure's lines. Two figures are compared at every pair of them. */
const PLACES = 24;

export interface Figure {
  /** Evenly spaced, with both ends. */
  places: Vector[];
  length: number;
  middle: Vector;
  label?: number;
  /** A primitive's normal, on the line that passes nearest to a place. */
  normalNear(place: Vector): Vector | undefined;
}

type Drawn = Pick<OverlayCopy, 'polylines' | 'normals' | 'label'>;

function normalNear({ polylines, normals = [] }: Drawn, place: Vector): Vector | undefined {
  let nearest: Vector | undefined;
  let least = Infinity;
  normals.forEach((own, line) => {
    for (let at = 1; at < own.length / 3; at++) {
      const from = vectorAt(polylines[line], at - 1);
      const edge = subtract(vectorAt(polylines[line], at), from);
      const share = Math.min(1, Math.max(0, dot(subtract(place, from), edge) / dot(edge, edge)));
      const gap = distance(place, addScaled(from, edge, share));
      if (!(gap < least)) continue;
      least = gap;
      nearest = addScaled(scale(vectorAt(own, at - 1), 1 - share), vectorAt(own, at), share);
    }
  });
  return nearest && normalize(nearest);
}

function figureAlong(drawn: Drawn): Figure | undefined {
  const { polylines, label } = drawn;
  const edges = polylines.flatMap((line) =>
    Array.from({ length: Math.max(0, line.length / 3 - 1) }, (_, at) => [
      vectorAt(line, at),
      vectorAt(line, at + 1),
    ]),
  );
  const length = edges.reduce((sum, [from, to]) => sum + distance(from, to), 0);
  if (!(length > 0)) return undefined;
  const places: Vector[] = [];
  let walked = 0;
  for (const [from, to] of edges) {
    const stride = distance(from, to);
    for (let next; (next = (places.length * length) / PLACES - walked) < stride;) {
      places.push(add(from, scale(subtract(to, from), next / stride)));
    }
    walked += stride;
  }
  places.push(edges.at(-1)![1]);
  return {
    places,
    length,
    middle: mean(places),
    label,
    normalNear: (place) => normalNear(drawn, place),
  };
}

const overlay = computed(() => fit.value?.overlay);

/** A primitive whose base copy is not drawn stands for its first copy that is. */
export const figureOf = computed(() => {
  const { copies = [], symmetries = [] } = overlay.value ?? {};
  const drawn = new Map<string, Drawn>();
  for (const copy of copies.toReversed())
    if (!copy.ghost) drawn.set(operandKey(copy.primitive), copy);
  for (const copy of copies) drawn.set(operandKey({ id: copy.primitive, copy: copy.copy }), copy);
  for (const symmetry of symmetries) drawn.set(operandKey(symmetry.symmetry), symmetry);
  const known = new Map<string, Figure | undefined>();
  return (operand: Operand): Figure | undefined => {
    const key = operandKey(operand);
    const lines = drawn.get(key) ?? drawn.get(operandKey(operandId(operand)));
    if (lines && !known.has(key)) known.set(key, figureAlong(lines));
    return known.get(key);
  };
});

/** Where two figures touch, to within the spacing of their places: the closest places first. */
export function meetingsOf(a: Figure, b: Figure): Vector[] {
  if (distance(a.middle, b.middle) > a.length + b.length) return [];
  const reach = (a.length + b.length) / PLACES;
  return a.places
    .flatMap((one) => b.places.map((other) => ({ one, other, gap: distance(one, other) })))
    .filter(({ gap }) => gap <= reach)
    .sort((first, second) => first.gap - second.gap)
    .slice(0, PLACES / 2)
    .map(({ one }) => one);
}
