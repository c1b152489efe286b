/**
 * Rough symmetries, each read from two or three congruent features. Every search starts here: that of
 * a scan's faces, of a section's curves, of a CAD model's edges, and of the segments that a user picks.
 * They differ in how exactly their features are placed.
 */
import type { Dimension } from '../../../shared/cloud.ts';
import {
  add,
  addScaled,
  cross,
  DEGREE,
  distance,
  dot,
  mean,
  norm,
  normalize,
  reject,
  scale,
  sine,
  subtract,
  to3D,
  turnBetween,
  UP,
  type Vector,
} from '../../../shared/vector.ts';
import { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { mostBy } from '../../math/statistics.ts';

export interface Feature {
  place: Vector;
  /** A normal or an axis, of either sense. */
  heading?: Vector;
  /** One standard deviation of the place, in mm, and the sine by which like headings may differ. */
  jitter: number;
  play: number;
}

function turnOf({ heading: one }: Feature, { heading: other }: Feature): number {
  return one && other ? sine(one, other) : 0;
}

const jitterOf = (a: Feature, b: Feature): number => Math.hypot(a.jitter, b.jitter);

/** The mirror between two features. Headings that differ give its normal far more exactly than places do. */
export function mirrorBetween(a: Feature, b: Feature, dimension: Dimension): Symmetry[] {
  const across = normalize(subtract(b.place, a.place));
  const [one, other] = [a.heading, b.heading];
  let direction = across;
  if (one && other) {
    const options =
      turnOf(a, b) > 3 * a.play
        ? [subtract(one, other), add(one, other)]
        : [one, reject(across, one)];
    direction = mostBy(options.map(normalize), (option) => Math.abs(dot(option, across)));
    const doubt = 3 * a.play + (4 * jitterOf(a, b)) / distance(a.place, b.place);
    if (!(sine(direction, across) < doubt)) return [];
    // A short curve of a section shows its place better than its direction.
    if (dimension === 2) direction = across;
  }
  return [Symmetry.mirror({ point: mean([a.place, b.place]), direction }, dimension)];
}

export function translationBetween(a: Feature, b: Feature, dimension: Dimension): Symmetry[] {
  return turnOf(a, b) > 2 * a.play
    ? []
    : [Symmetry.translation(subtract(b.place, a.place), dimension)];
}

/** The rotation by `angle` about a line along `direction` that carries one place to another. */
function rotationCarrying(
  from: Vector,
  to: Vector,
  direction: Vector,
  angle: number,
  dimension: Dimension,
): Symmetry {
  const inward = cross(direction, subtract(to, from));
  const point = addScaled(to3D(mean([from, to])), inward, 0.5 / Math.tan(angle / 2));
  return new Symmetry('rotation', dimension, { point, direction, angle });
}

/** The rotations that turn one heading into either sense of the other. Their orders are not known yet. */
export function rotationsBetween(a: Feature, b: Feature, dimension: Dimension): Symmetry[] {
  const { heading } = a;
  if (!heading || !b.heading) return [];
  const chord = normalize(subtract(b.place, a.place));
  return [b.heading, scale(b.heading, -1)].flatMap((other) => {
    // The axis is square to both the chord and the change of heading, or it is that of a half turn.
    const square = dimension === 2 ? UP : cross(chord, subtract(other, heading));
    const between = dimension === 2 ? [0, 0, 0] : reject(add(heading, other), chord);
    const turns = [
      { axis: square, angle: turnBetween(heading, other, normalize(square)) },
      { axis: between, angle: Math.PI },
    ];
    return turns
      .filter(({ axis, angle }) => norm(axis) > 1e-6 && Math.abs(angle) > 1e-6)
      .map(({ axis, angle }) =>
        rotationCarrying(a.place, b.place, normalize(axis), angle, dimension),
      );
  });
}

const sagOf = ([a, b, c]: Feature[]): number => distance(b.place, mean([a.place, c.place]));

/** The axis that best keeps the headings at one angle to it, and the places level. */
function steadied(direction: Vector, features: Feature[], common: Vector[]): Vector {
  const [a, b, c] = features;
  const headings = features.map(({ heading }) => heading ?? direction);
  const doubt = 0.1 + (8 * jitterOf(a, b)) / sagOf(features);
  const options = [headings[1], normalize(cross(headings[0], headings[2])), ...common];
  const steps = [a, c].map(({ place }) => subtract(place, b.place));
  const level = (axis: Vector): boolean =>
    norm(axis) > 0.5 &&
    sine(axis, direction) < Math.min(doubt, 0.95) &&
    steps.every((step) => Math.abs(dot(step, axis)) < 4 * jitterOf(a, b) + 0.03 * norm(step)) &&
    headings.every(
      (each) => Math.abs(Math.abs(dot(each, axis)) - Math.abs(dot(headings[1], axis))) < a.play,
    );
  const turning = turnOf(a, c) > a.play;
  return options.find((axis, at) => (at > 1 || turning === (at === 1)) && level(axis)) ?? direction;
}

/** The rotation that turns each of three features onto the next. `common` holds likely axis directions. */
export function rotationThrough(
  features: Feature[],
  dimension: Dimension,
  common: Vector[] = [],
): Symmetry[] {
  const [a, b, c] = features;
  const [first, second] = [subtract(b.place, a.place), subtract(c.place, b.place)];
  const jitter = jitterOf(a, b);
  if (Math.abs(norm(first) - norm(second)) > 4 * jitter + 0.03 * norm(first)) return [];
  if (Math.abs(turnOf(a, b) - turnOf(b, c)) > a.play) return [];
  if (turnOf(a, b) < a.play / 2 && sagOf(features) < jitter) return [];

  const direction =
    dimension === 2 ? UP : steadied(normalize(cross(first, second)), features, common);
  let angle = turnBetween(first, second, direction);
  if (a.heading && b.heading && sine(a.heading, direction) > 0.3) {
    // Headings have no sense, so they give the angle only to half a turn.
    const exact = turnBetween(a.heading, b.heading, direction);
    angle = exact + Math.PI * Math.round((angle - exact) / Math.PI);
  }
  if (!(Math.abs(angle) > DEGREE / 2 && Math.abs(angle) < 125 * DEGREE)) return [];
  const chord = scale(reject(add(first, second), direction), 0.5 / Math.cos(angle / 2));
  const point = addScaled(to3D(b.place), cross(direction, chord), 0.5 / Math.sin(angle / 2));
  const rotation = new Symmetry('rotation', dimension, { point, direction, angle });
  return [angle < 0 && dimension === 3 ? rotation.reversed() : rotation];
}
