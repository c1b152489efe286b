/** Sections with freeform curves, given by their own formulas, and noisy scans of them. */
import type { Cloud } from '../../shared/cloud.ts';
import { seededRandom } from '../../shared/random.ts';
import { addScaled, DEGREE, distance, subtract, TURN, type Vector } from '../../shared/vector.ts';
import { distanceToSegment } from '../../solver/geometry/curves/space-curve.ts';
import { PointTree } from '../../solver/math/point-tree.ts';

/** A curve, as its point at each share from 0 to 1. */
type Trace = (share: number) => Vector;

const polar = (radius: number, angle: number): Vector => [
  radius * Math.cos(angle),
  radius * Math.sin(angle),
];
const turned = ([x, y]: Vector, angle: number): Vector =>
  polar(Math.hypot(x, y), Math.atan2(y, x) + angle);
const line =
  (from: Vector, to: Vector): Trace =>
  (share) =>
    addScaled(from, subtract(to, from), share);
const arc =
  (radius: number, from = 0, to = TURN, center = [0, 0]): Trace =>
  (share) =>
    addScaled(center, polar(radius, from + share * (to - from)), 1);
const round =
  (radius: (angle: number) => number): Trace =>
  (share) =>
    polar(radius(TURN * share), TURN * share);

/** A spur gear with a bore. Below its base circle a flank is radial, down to a fillet or a corner. */
export function gear({ teeth = 20, module = 2, fillet = 0, scanned = teeth } = {}): Trace[] {
  const pitch = (teeth * module) / 2;
  const [base, tip, root] = [pitch * Math.cos(20 * DEGREE), pitch + module, pitch - 1.25 * module];
  const rollAt = (radius: number): number => Math.sqrt(Math.max(0, (radius / base) ** 2 - 1));
  const involute = (roll: number): number => roll - Math.atan(roll);
  const half = TURN / (4 * teeth) + involute(rollAt(pitch));
  const flank: Trace = (share) => {
    const roll = rollAt(root) + share * (rollAt(tip) - rollAt(root));
    return polar(base * Math.hypot(1, roll), half - involute(roll));
  };
  const aside = Math.asin(fillet / (root + fillet));
  const foot = half - involute(rollAt(root)) + aside;
  const side = [
    flank,
    arc(tip, 0, half - involute(rollAt(tip))),
    arc(root, foot, TURN / teeth / 2),
  ];
  if (root < base) side.push(line(polar((root + fillet) * Math.cos(aside), half), flank(0)));
  if (fillet > 0)
    side.push(arc(fillet, foot + Math.PI, half + 1.5 * Math.PI, polar(root + fillet, foot)));
  const copies = Array.from({ length: scanned }, (_, tooth) =>
    side.flatMap((trace) =>
      [1, -1].map((sense): Trace => (share) => {
        const [x, y] = trace(share);
        return turned([x, sense * y], (TURN * tooth) / teeth);
      }),
    ),
  );
  return [...copies.flat(), arc(root / 3)];
}

/** A plate cam with a bore: a cycloidal rise and fall of so many degrees, then its base circle. */
export function cam(rise: number, fall: number): Trace[] {
  const lift = (share: number): number =>
    share > 0 ? 6 * (share - Math.sin(TURN * share) / TURN) : 0;
  const shareAt = (degrees: number): number =>
    Math.min(degrees / rise, 1 - (degrees - rise) / fall);
  return [round((angle) => 20 + lift(shareAt(angle / DEGREE))), arc(6)];
}

export const freeformSections = {
  ellipse: [(share) => [30 * Math.cos(TURN * share), 18 * Math.sin(TURN * share)]],
  lobes: [round((angle) => 25 + 2 * Math.cos(5 * angle)), arc(8)],
  pebble: [round((angle) => 25 + 3 * Math.cos(2 * angle) + 2 * Math.sin(3 * angle + 1))],
  /** A block whose top falls from one level to another along half a cosine. */
  ramp: [
    line([0, 0], [70, 0]),
    line([70, 0], [70, 10]),
    line([70, 10], [52, 10]),
    (share) => [52 - 40 * share, 16 - 6 * Math.cos(Math.PI * share)],
    line([12, 22], [0, 22]),
    line([0, 22], [0, 0]),
  ],
  /** A cam that is made of four tangent arcs, and has no freeform curve. */
  arcs: [
    arc(20, Math.PI / 2, 1.5 * Math.PI),
    arc(40, Math.atan2(20, 15), Math.PI / 2, [0, -20]),
    arc(15, -Math.atan2(20, 15), Math.atan2(20, 15), [15, 0]),
    arc(40, -Math.PI / 2, -Math.atan2(20, 15), [0, 20]),
  ],
} satisfies Record<string, Trace[]>;

const CHORDS = 400;

export interface FreeformScan {
  cloud: Cloud;
  noise: number;
  /** The distance of a point from the true section. */
  errorAt(point: Vector): number;
}

/** Scans a section at random places, after turning it by `turn` radians and moving it off the origin. */
export function scanTraces(
  traces: Trace[],
  { points = 8000, noise = 0.005, seed = 1, turn = 0.3 } = {},
): FreeformScan {
  const random = seededRandom(seed);
  const chords = traces.flatMap((trace) => {
    const count = CHORDS * Math.ceil(20 / traces.length + distance(trace(0), trace(0.5)) / 4);
    const at = (step: number): Vector => addScaled([7, -4], turned(trace(step / count), turn), 1);
    return Array.from({ length: count }, (_, step) => [at(step), at(step + 1)]);
  });
  const total = chords.reduce((sum, [from, to]) => sum + distance(from, to), 0);
  const places = Float64Array.from({ length: points }, () => total * random.uniform()).sort();
  const positions = new Float64Array(3 * points);
  let [passed, index] = [0, 0];
  for (const [from, to] of chords) {
    const length = distance(from, to);
    for (; places[index] < passed + length; index++) {
      const point = line(from, to)((places[index] - passed) / length);
      positions.set(addScaled(point, [random.gaussian(), random.gaussian()], noise), 3 * index);
    }
    passed += length;
  }
  const tree = new PointTree(Float64Array.from(chords.flatMap(([from]) => [...from, 0])));
  const errorAt = ([x, y]: Vector): number =>
    Math.min(
      ...[...tree.around([x, y, 0], 6).indices].map((at) =>
        distanceToSegment(chords[at][0], chords[at][1], [x, y]),
      ),
    );
  return { cloud: { dimension: 2, positions }, noise, errorAt };
}
