/**
 * Rough symmetries from the centroids of segments: guesses, the copy that carries one place to
 * another, and a least-squares refinement. The fit finds the exact ones.
 */
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import type { Pattern } from '../../shared/edits.ts';
import type { Rotation, SymmetryGeometry } from '../../shared/geometry.ts';
import { DEGREE, addScaled, cross, dot, mean, norm } from '../../shared/vector.ts';
import { normalize, reject, scale, subtract, type Vector } from '../../shared/vector.ts';

/** One symmetry, or the two translations of a grid. Always with three numbers a vector. */
export type Motion = SymmetryGeometry[];

/** A place, and the places of like segments, the nearest first. */
export interface Anchor {
  place: Vector;
  others: Vector[];
  /** The normal or axis of the segment, then those of the others. */
  directions: (Vector | undefined)[];
}

export interface Link {
  from: Vector;
  to: Vector;
  copy: number[];
}

/** The next copy in a pattern is among this many nearest like segments. */
const NEAREST = 10;
/** Sine of the least angle at which two steps, or two chords, tell a second direction. */
const LEAST_SINE = 0.02;
const LEAST_GRID_SINE = 0.3;

const sine = (a: Vector, b: Vector): number => norm(cross(normalize(a), normalize(b)));

function turnOf({ point, direction = [0, 0, 1] }: Rotation, from: Vector, to: Vector): number {
  const [a, b] = [from, to].map((place) => reject(subtract(place, point), direction));
  return Math.atan2(dot(cross(a, b), direction), dot(a, b)) / DEGREE;
}

/** The axis is across every chord, and lies in the plane that bisects it. */
function rotationThrough(links: Link[]): Motion | undefined {
  const chords = links.map(({ from, to }) => subtract(to, from));
  if (!chords.some((chord) => sine(chord, chords[0]) > LEAST_SINE)) return undefined;
  const scatter = new Matrix(chords).transpose().mmul(new Matrix(chords));
  const { eigenvectorMatrix } = new EigenvalueDecomposition(scatter, { assumeSymmetric: true });
  const direction = eigenvectorMatrix.getColumn(0);
  const middles = links.map(({ from, to }) => mean([from, to]));
  const across = chords.map((chord) => reject(chord, direction));
  const heights = [
    ...across.map((chord, at) => dot(chord, middles[at])),
    dot(direction, middles[0]),
  ];
  const point = solve([...across, direction], Matrix.columnVector(heights), true).getColumn(0);
  const axis: Rotation = { type: 'rotation', point, direction, order: 0, angle: 0 };
  const first = turnOf(axis, links[0].from, links[0].to) / links[0].copy[0];
  let [sum, weight] = [0, 0];
  for (const { from, to, copy } of links) {
    const turn = turnOf(axis, from, to);
    sum += copy[0] * (turn + 360 * Math.round((copy[0] * first - turn) / 360));
    weight += copy[0] ** 2;
  }
  return [{ ...axis, angle: sum / weight }];
}

function* rotationsFrom({ place, others, directions }: Anchor, rest: Anchor[]): Iterable<Motion> {
  const flat = [place, ...others].every(([, , z]) => z === 0);
  for (const [at, to] of others.slice(0, NEAREST).entries()) {
    const step = { from: place, to, copy: [1] };
    const seconds = [
      ...others.slice(0, 2 * NEAREST).flatMap((from) => (from === to ? [] : [{ from, to: place }])),
      ...rest.flatMap((other) => other.others.slice(0, 3).map((to) => ({ from: other.place, to }))),
    ];
    for (const second of seconds) {
      const [axis] = rotationThrough([step, { ...second, copy: [1] }]) ?? [];
      if (axis?.type === 'rotation') yield [{ ...axis, angle: turnOf(axis, place, to) }];
    }
    const chord = normalize(subtract(to, place));
    const [own, other] = [directions[0], directions[at + 1]];
    const sums = own && other ? [1, -1].map((sense) => addScaled(own, other, sense)) : [];
    const axes = flat ? [[0, 0, 1]] : [...sums, ...sums.map((sum) => cross(sum, chord)), [0, 0, 1]];
    for (const direction of axes.map((axis) => normalize(reject(axis, chord)))) {
      if (norm(direction) === 0) continue;
      yield [{ type: 'rotation', point: mean([place, to]), direction, order: 2, angle: 180 }];
    }
  }
}

export function* guessMotions(pattern: Pattern, anchors: Anchor[]): Iterable<Motion> {
  for (const anchor of anchors) {
    const { place, others } = anchor;
    const steps = others.map((other) => subtract(other, place));
    const near = steps.slice(0, NEAREST);
    if (pattern === 'rotation') {
      yield* rotationsFrom(anchor, anchors.filter((other) => other !== anchor).slice(0, 2));
    } else if (pattern === 'mirror') {
      for (const step of steps) {
        yield [{ type: 'mirror', point: addScaled(place, step, 0.5), normal: normalize(step) }];
      }
    } else if (pattern === 'row') {
      for (const step of near) yield [{ type: 'translation', step }];
    } else {
      for (const [at, first] of near.entries()) {
        for (const second of near.slice(at + 1)) {
          if (sine(first, second) < LEAST_GRID_SINE) continue;
          yield [first, second].map((step) => ({ type: 'translation', step }));
        }
      }
    }
  }
}

/** The copy that comes nearest to carrying one place to another. */
export function copyBetween([first, second]: Motion, from: Vector, to: Vector): number[] {
  const whole = (value: number): number => Math.round(value) || 0;
  if (first.type === 'mirror') return [1];
  if (first.type === 'rotation') return [whole(turnOf(first, from, to) / first.angle)];
  const [offset, u] = [subtract(to, from), first.step];
  if (second?.type !== 'translation') return [whole(dot(offset, u) / dot(u, u))];
  const normal = cross(u, second.step);
  return [cross(offset, second.step), cross(u, offset)].map((part) =>
    whole(dot(part, normal) / dot(normal, normal)),
  );
}

export function refineMotion(motion: Motion, links: Link[]): Motion {
  const [first] = motion;
  if (links.length === 0) return motion;
  if (first.type === 'rotation') {
    const shortest = links.toSorted((a, b) => Math.abs(a.copy[0]) - Math.abs(b.copy[0]));
    return (first.order !== 2 && rotationThrough(shortest)) || motion;
  }
  const chords = links.map(({ from, to }) => subtract(to, from));
  if (first.type === 'mirror') {
    const normal = mean(chords.map((chord) => scale(chord, Math.sign(dot(chord, first.normal)))));
    const point = mean(links.flatMap(({ from, to }) => [from, to]));
    return [{ type: 'mirror', point, normal: normalize(normal) }];
  }
  const copies = links.map(({ copy }) => copy);
  const steps = solve(copies, chords, true).to2DArray();
  return steps.some((step) => norm(step) === 0)
    ? motion
    : steps.map((step) => ({ type: 'translation', step }));
}

/** Of two motions that explain as much, the one with shorter steps is what a designer drew. */
export function strideOf(motion: Motion): number {
  return motion.reduce((sum, each) => sum + (each.type === 'translation' ? norm(each.step) : 0), 0);
}
