/**
 * Surfaces touch along a line or circle where their start values lie that way, as a fillet does on
 * its neighbours, and otherwise at a point. The first needs more equations: the equation for a point
 * has no slope there.
 */
import {
  cross,
  DEGREE,
  distance,
  dot,
  normalize,
  sine,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import { Spline } from '../../geometry/curves/spline.ts';
import { aboutAxis, heightOver, type Shape } from '../../geometry/shape.ts';
import { distanceTo, type Surface } from '../../geometry/surface.ts';
import type { Revolved } from '../../geometry/surfaces/revolved.ts';
import { sameRadius } from './equal-radius.ts';
import { angleBetween, directionsAt } from './orientation.ts';
import {
  angles,
  lengths,
  SIGNS,
  swapped,
  together,
  type Relation,
  type Residual,
} from './relation.ts';
import { separatedBy, type Locus } from './separation.ts';
import { splineTangency } from './spline-tangent.ts';

/** Start values count as aligned within this sine, and as centred within this share of a radius. */
const NEARLY_ALIGNED = Math.sin(15 * DEGREE);
const NEARLY_CENTRED = 0.15;

type Size = (a: Shape, b: Shape) => number;

/** The distances between the centres of round shapes that touch outside, or with either inside the other. */
const TOUCHING: Size[] = [
  (a, b) => a.radius + b.radius,
  (a, b) => a.radius - b.radius,
  (a, b) => b.radius - a.radius,
];

const aligned = (a: Shape, b: Shape): boolean => sine(a.direction, b.direction) < NEARLY_ALIGNED;
const onAxis = (a: Shape, b: Shape): boolean =>
  aboutAxis(b, a.point).radial <
  NEARLY_CENTRED * Math.max(a.radius + a.majorRadius, b.radius + b.majorRadius);
const alike = (a: Shape, b: Shape): boolean =>
  Math.abs(a.radius - b.radius) < NEARLY_CENTRED * a.radius;
const coaxial = (a: Shape, b: Shape): Residual[] => separatedBy([a, b], ['axis', 'axis'], 0);
const centred = (a: Shape, b: Shape): Residual[] => separatedBy([a, b], ['centre', 'axis'], 0);

function touching(operands: Shape[], loci: Locus[]): Residual[] {
  return TOUCHING.flatMap((gap) => separatedBy(operands, loci, gap));
}

function reaching(reach: Size): Residual[] {
  return TOUCHING.map(
    (gap): Residual =>
      ([a, b]) =>
        lengths(reach(a, b) - gap(a, b)),
  );
}

function eitherSide(length: (a: Shape, b: Shape, side: number) => number): Residual[] {
  return SIGNS.map(
    (side): Residual =>
      ([a, b]) =>
        lengths(length(a, b, side)),
  );
}

/** A point's distance from the circle that runs along the middle of a torus's tube. */
function spineDistance(torus: Shape, point: Vector): number {
  return distanceTo(torus as Surface, point) + torus.radius;
}

function coneDistance(cone: Shape, radial: number, height: number): number {
  return (cone as Revolved).distanceFromMeridian(radial, height);
}

function skewDistance(a: Shape, b: Shape): number {
  return dot(subtract(a.point, b.point), normalize(cross(a.direction, b.direction)));
}

const offCone = eitherSide(
  (round, cone, side) => distanceTo(cone as Surface, round.point) - side * round.radius,
);

const pairs: Record<string, (a: Shape, b: Shape) => Residual[]> = {
  'plane sphere': (a, b) => separatedBy([a, b], ['flat', 'centre'], (_, ball) => ball.radius),
  'plane cylinder': (a, b) => separatedBy([a, b], ['flat', 'axis'], (_, round) => round.radius),
  'plane cone': () =>
    SIGNS.map((side): Residual => ([plane, cone]) => ({
      lengths: [side * heightOver(plane, cone.point) + cone.radius],
      angles: [side * dot(plane.direction, cone.direction) + Math.sin(cone.angle)],
    })),
  'plane torus': (a, b) =>
    aligned(a, b)
      ? separatedBy([a, b], ['flat', 'flat'], (_, torus) => torus.radius)
      : SIGNS.flatMap((rim) =>
          eitherSide((plane, torus, side) => {
            const lean = torus.majorRadius * sine(plane.direction, torus.direction);
            return side * heightOver(plane, torus.point) - lean - rim * torus.radius;
          }),
        ),
  'sphere sphere': (a, b) => touching([a, b], ['centre', 'centre']),
  'sphere cylinder': (a, b) =>
    onAxis(a, b) && alike(a, b)
      ? together(centred(a, b), [sameRadius])
      : touching([a, b], ['centre', 'axis']),
  'sphere cone': (a, b) =>
    onAxis(a, b)
      ? together(centred(a, b), [
          ([ball, cone]) =>
            lengths(coneDistance(cone, 0, heightOver(cone, ball.point)) + ball.radius),
        ])
      : offCone,
  'sphere torus': (a, b) => {
    if (alike(a, b) && spineDistance(b, a.point) < NEARLY_CENTRED * a.radius) {
      const onSpine: Residual = ([ball, torus]) => {
        const { radial, height } = aboutAxis(torus, ball.point);
        return lengths(radial - torus.majorRadius, height);
      };
      return together([onSpine], [sameRadius]);
    }
    if (!onAxis(a, b)) return reaching((ball, torus) => spineDistance(torus, ball.point));
    const reach: Size = (ball, torus) =>
      Math.hypot(torus.majorRadius, heightOver(torus, ball.point));
    return together(centred(a, b), reaching(reach));
  },
  'cylinder cylinder': (a, b) =>
    aligned(a, b)
      ? touching([a, b], ['axis', 'axis'])
      : SIGNS.flatMap((side) => reaching((one, other) => side * skewDistance(one, other))),
  'cylinder cone': (a, b) => {
    if (aligned(a, b) && onAxis(a, b)) return [];
    const sense = Math.sign(dot(a.direction, b.direction)) || 1;
    const alongRuling: Residual = ([cylinder, cone]) => ({
      lengths: [skewDistance(cylinder, cone)],
      angles: [sense * dot(cylinder.direction, cone.direction) - Math.cos(cone.angle)],
    });
    return together([alongRuling], offCone);
  },
  'cylinder torus': (a, b) => {
    if (aligned(a, b)) {
      const rims = SIGNS.map((side) => (torus: Shape) => torus.majorRadius + side * torus.radius);
      if (onAxis(b, a)) {
        const meets = rims.map(
          (rim): Residual =>
            ([c, torus]) =>
              lengths(c.radius - rim(torus)),
        );
        return together(coaxial(a, b), meets);
      }
      return rims.flatMap((rim) =>
        TOUCHING.flatMap((gap) =>
          separatedBy([a, b], ['axis', 'axis'], (c, t) => gap(c, t.with({ radius: rim(t) }))),
        ),
      );
    }
    if (!alike(a, b)) return [];
    // A straight fillet or pipe that runs on into a bend.
    const runsOn: Residual = ([cylinder, torus]) =>
      lengths(
        heightOver(torus, cylinder.point),
        aboutAxis(cylinder, torus.point).radial - torus.majorRadius,
      );
    return together([runsOn], [sameRadius], directionsAt([a, b], 90));
  },
  'cone cone': (a, b) =>
    aligned(a, b) && onAxis(a, b)
      ? []
      : together(
          [([one, other]) => lengths(...subtract(one.vertex!, other.vertex!))],
          SIGNS.map(
            (side): Residual =>
              ([one, other]) =>
                angles(
                  angleBetween(one.direction, other.direction) -
                    Math.abs(one.angle + side * other.angle),
                ),
          ),
        ),
  'cone torus': (a, b) =>
    together(
      coaxial(a, b),
      eitherSide((cone, torus, side) => {
        return (
          coneDistance(cone, torus.majorRadius, heightOver(cone, torus.point)) - side * torus.radius
        );
      }),
    ),
  'torus torus': (a, b) => {
    if (aligned(a, b) && onAxis(a, b)) {
      const reach: Size = (one, other) =>
        Math.hypot(one.majorRadius - other.majorRadius, heightOver(one, other.point));
      return together(coaxial(a, b), reaching(reach));
    }
    if (!aligned(a, b) || !alike(a, b)) return [];
    // One bend of a fillet that runs on into another, in the same plane.
    const spinesTouch = eitherSide(
      (one, other, side) =>
        distance(one.point, other.point) - Math.abs(one.majorRadius + side * other.majorRadius),
    );
    return together(separatedBy([a, b], ['flat', 'flat'], 0), spinesTouch, [sameRadius]);
  },
};

export const tangent: Relation = {
  operandCounts: [2],
  needs: 'two primitives that can touch smoothly as they lie, at least one of them curved',
  branches({ operands: [a, b] }) {
    if (a instanceof Spline) return splineTangency(a, b);
    if (b instanceof Spline) return swapped(splineTangency(b, a));
    const [first, second] = [a, b].map(({ type, isFlat }) =>
      isFlat ? 'plane' : type === 'circle' ? 'sphere' : type,
    );
    const direct = pairs[`${first} ${second}`];
    return direct ? direct(a, b) : swapped(pairs[`${second} ${first}`]?.(b, a) ?? []);
  },
};
