/**
 * Where two surfaces touch without crossing. Their intersection is then too ill-conditioned to follow,
 * but the contact is always a parameter line of one of them: a line or a circle on which their normals agree.
 */
import {
  addScaled,
  cross,
  dot,
  norm,
  normalize,
  reject,
  scale,
  subtract,
  TURN,
  turnBetween,
  type Vector,
} from '../../../shared/vector.ts';
import { evenly } from '../../math/sampling.ts';
import { leastBy, sumOf } from '../../math/statistics.ts';
import { meanParameter, type Surface } from '../surface.ts';
import { circleThrough } from './space-curve.ts';

export interface Contact {
  /** A point of the line or the centre of the circle, and the line's direction or the circle's axis. */
  center: Vector;
  direction: Vector;
  /** Infinite for a line. */
  radius: number;
  /** The most by which the surfaces are apart along it, in mm, and the sine of their greatest angle. */
  gap: number;
  tilt: number;
}

/** Surfaces whose normals differ by more than this sine are not tangent. */
const MOST_TILT = 0.06;
const SAMPLES = 7;

/** The parameter line of `own` near the guide, along its parameter `running`, that touches `other` best. */
function parameterLine(
  own: Surface,
  other: Surface,
  running: number,
  guide: Vector[],
  reach: number,
): Contact {
  const parameters = guide.map(([x, y, z]) => own.parametersOf(x, y, z));
  const across = parameters.map((pair) => pair[1 - running]);
  let held = meanParameter(own.domain[1 - running], across);
  const at = (along: number, fixed = held): Vector =>
    running === 0 ? own.evaluate(along, fixed) : own.evaluate(fixed, along);
  // A short guide is lengthened, since any curve through one point of contact would pass for it.
  const middle = parameters[parameters.length >> 1][running];
  const extra = reach / (1e3 * norm(subtract(at(middle + 1e-3), at(middle))) + reach / 0.5);
  const stations = [...parameters.map((pair) => pair[running]), middle - extra, middle + extra];
  const tiltsAt = (fixed: number): Vector[] =>
    stations.map((along) =>
      cross(own.project(at(along, fixed)).normal, other.project(at(along, fixed)).normal),
    );
  const nudge = 1e-6;
  for (let round = 0; round < 8; round++) {
    const tilts = tiltsAt(held).flat();
    const slopes = tiltsAt(held + nudge)
      .flat()
      .map((value, index) => (value - tilts[index]) / nudge);
    const step =
      sumOf(tilts.keys(), (k) => tilts[k] * slopes[k]) /
      (sumOf(slopes, (slope) => slope * slope) + 1e-12);
    held -= step;
    if (Math.abs(step) < 1e-12) break;
  }
  const fit = {
    gap: Math.max(...stations.map((along) => Math.abs(other.project(at(along)).distance))),
    tilt: Math.max(...tiltsAt(held).map(norm)),
  };
  if (own.domain[running].periodic)
    return { ...fit, ...circleThrough(at(0), at(TURN / 3), at((2 * TURN) / 3)) };
  return {
    ...fit,
    center: at(middle),
    direction: normalize(subtract(at(middle + 1), at(middle))),
    radius: Infinity,
  };
}

/** The contact that runs along a guide, if the surfaces are tangent there. `reach` is the guide's accuracy. */
export function contactAlong(
  first: Surface,
  second: Surface,
  guide: Vector[],
  reach: number,
): Contact | undefined {
  const samples = evenly(guide, SAMPLES);
  const nearlyTangent = (point: Vector): boolean =>
    Math.abs(dot(first.project(point).normal, second.project(point).normal)) > 0.8;
  if (samples.filter(nearlyTangent).length < samples.length / 2) return undefined;
  const found = [
    [first, second],
    [second, first],
  ]
    .flatMap(([own, other]) =>
      own.hasAxis
        ? [0, 1].map((running) => parameterLine(own, other, running, samples, reach))
        : [],
    )
    .filter(({ tilt, gap, radius }) => tilt < MOST_TILT && gap < reach && radius > 0);
  return found.length > 0 ? leastBy(found, ({ gap, tilt }) => gap + tilt * reach) : undefined;
}

/** The nearest point of a contact's curve, and its direction there. */
export function ontoContact(
  { center, direction, radius }: Contact,
  place: Vector,
): { point: Vector; tangent: Vector } {
  const offset = subtract(place, center);
  if (radius === Infinity)
    return { point: addScaled(center, direction, dot(offset, direction)), tangent: direction };
  const outward = normalize(reject(offset, direction));
  return { point: addScaled(center, outward, radius), tangent: cross(direction, outward) };
}

/**
 * The contact's curve from the first point of a route to its last, the way round that the route takes.
 * It passes through both ends, also where they lie beside it. `sag` is how far a chord may leave it.
 */
export function contactPath(contact: Contact, route: Vector[], sag: number): Vector[] {
  const { center, direction, radius } = contact;
  const [from, to] = [route[0], route[route.length - 1]];
  if (radius === Infinity) return [from, to];
  let sweep = 0;
  for (let index = 1; index < route.length; index++)
    sweep += turnBetween(
      subtract(route[index - 1], center),
      subtract(route[index], center),
      direction,
    );
  const start = ontoContact(contact, from);
  const offsets = [subtract(from, start.point), subtract(to, ontoContact(contact, to).point)];
  const count = Math.max(
    2,
    Math.ceil(Math.abs(sweep) / Math.min(0.3, Math.sqrt((8 * sag) / radius))),
  );
  const path = Array.from({ length: count - 1 }, (_, index) => {
    const share = (index + 1) / count;
    const point = addScaled(
      addScaled(center, subtract(start.point, center), Math.cos(share * sweep)),
      scale(start.tangent, radius),
      Math.sin(share * sweep),
    );
    return addScaled(addScaled(point, offsets[0], 1 - share), offsets[1], share);
  });
  return [from, ...path, to];
}
