/**
 * A spline of a 2D scan, as a distance field and as a shape that can be fitted.
 *
 * Control points that slid along the curve would change its parameter and hardly its shape, and no scan could
 * fix them. So a spline that is read from a model has one unknown for each control point: a move along the
 * curve's normal there. A copy, which its symmetries may carry anywhere, has both coordinates of each.
 */
import { moveFreeform, type SplineGeometry } from '../../../shared/freeform.ts';
import type { Isometry } from '../../../shared/isometry.ts';
import {
  add,
  addScaled,
  cross,
  dot,
  norm,
  normalize,
  pack,
  subtract,
  to3D,
  type Vector,
} from '../../../shared/vector.ts';
import { PointTree } from '../../math/point-tree.ts';
import { sumOf } from '../../math/statistics.ts';
import {
  basisAt,
  breaksOf,
  curveAt,
  grevilleOf,
  reversedCurve,
  stepsAlong,
  type BSplineCurve,
} from '../b-spline.ts';
import { Shape, type ShapeFields, type Unknown } from '../shape.ts';
import type { DistanceField, Projection } from '../surface.ts';
import type { Arc } from './arc.ts';

const CONTROL_POINT: Unknown = { name: 'move of a control point' };
/** The search for a point's foot starts from the nearest few of this many samples to a span. */
const SAMPLES = 8;
const TRIED_SAMPLES = 4;
const NEWTON_STEPS = 12;
/** A foot is found once a step is under this share of the domain. The distance is then exact to its square. */
const SETTLED = 1e-9;
/** Past an end, the curve follows its last polynomial for this share of the last span, and then its tangent. */
const OVERRUN = 0.5;

const leftOf = ([x, y]: Vector): Vector => normalize([-y, x]);

export class Spline extends Shape implements DistanceField {
  readonly type = 'spline';
  readonly locus = 'centre';
  readonly dimension = 2;
  readonly curve: BSplineCurve;
  /** The parameter, the point and the unit normal of the foot that was found last. */
  parameter = NaN;
  footX = NaN;
  footY = NaN;
  normalX = NaN;
  normalY = NaN;
  /** The way in which each control point may move, if it has only one. */
  readonly #moves?: Vector[];
  readonly #weights: Float64Array;
  /** The first control point that acts at the last foot. `#weights` holds the basis there. */
  #first = 0;
  #breaks?: number[];
  #samples?: { parameters: number[]; tree: PointTree; near: Int32Array; squares: Float64Array };

  constructor(curve: BSplineCurve, moves?: Vector[]) {
    super({ point: to3D(curve.controlPoints[0]) });
    this.curve = curve;
    this.#moves = moves;
    this.#weights = new Float64Array(3 * (curve.degree + 1));
  }

  /** The spline whose control points move along its normals. */
  static of(curve: BSplineCurve): Spline {
    return new Spline(
      curve,
      grevilleOf(curve).map((t) => leftOf(curveAt(curve, t, 1)[1])),
    );
  }

  get breaks(): number[] {
    return (this.#breaks ??= breaksOf(this.curve));
  }

  /** The parameters of its start and its end. */
  get ends(): [number, number] {
    return [this.breaks[0], this.breaks[this.breaks.length - 1]];
  }

  /** The parameters between which its polynomials are followed. */
  get reach(): [number, number] {
    const { breaks } = this;
    const [from, to] = this.ends;
    return [from - OVERRUN * (breaks[1] - from), to + OVERRUN * (to - breaks[breaks.length - 2])];
  }

  override get freedom(): number {
    return this.curve.controlPoints.length * (this.#moves ? 1 : 2);
  }

  get unknowns(): Unknown[] {
    return Array<Unknown>(this.freedom).fill(CONTROL_POINT);
  }

  override get isValid(): boolean {
    return Number.isFinite(sumOf(this.curve.controlPoints, ([x, y]) => x + y));
  }

  /** Only the point counts: it is the first control point, and takes the others with it. */
  with({ point = this.point }: Partial<ShapeFields>): this {
    const shift = subtract(point, this.point);
    return this.#through(this.curve.controlPoints.map((each) => add(each, shift)));
  }

  override plus(step: ArrayLike<number>, at = 0): this {
    return this.#through(
      this.curve.controlPoints.map((point, index) =>
        this.#moves
          ? addScaled(point, this.#moves[index], step[at + index])
          : add(point, [step[at + 2 * index], step[at + 2 * index + 1]]),
      ),
    );
  }

  /** The step that `plus` takes from this copy to another of the same knots. */
  stepTo(other: Spline): number[] {
    return other.curve.controlPoints.flatMap((point, index) =>
      subtract(point, this.curve.controlPoints[index]),
    );
  }

  moved(isometry: Isometry): Spline {
    return new Spline(moveFreeform(isometry, this.geometry()));
  }

  override reversed(): this {
    return Spline.of(reversedCurve(this.curve)) as this;
  }

  get length(): number {
    return this.#lengths().at(-1)?.length ?? 0;
  }

  /** The same curve, with its parameter scaled to run over its length. */
  byLength(): Spline {
    const [from, to] = this.ends;
    const factor = this.length / (to - from);
    return new Spline({
      ...this.curve,
      knots: this.curve.knots.map((knot) => (knot - from) * factor),
    });
  }

  /** So many points, each in the middle of an equal share of its length. */
  spreadAlong(count: number): Projection[] {
    const lengths = this.#lengths();
    const step = lengths[lengths.length - 1].length / count;
    let next = 1;
    return Array.from({ length: count }, (_, at) => {
      const wanted = (at + 0.5) * step;
      while (lengths[next].length < wanted) next++;
      const [before, after] = [lengths[next - 1], lengths[next]];
      const t =
        before.t +
        ((after.t - before.t) * (wanted - before.length)) / (after.length - before.length);
      const [point, slope] = curveAt(this.curve, t, 1);
      return { point: to3D(point), normal: to3D(leftOf(slope)), distance: 0 };
    });
  }

  /** The same curve, with its positive side mostly away from a point. */
  facingAwayFrom(place: Vector): this {
    const facing = sumOf(stepsAlong(this.curve, SAMPLES), (t) => {
      const [point, slope] = curveAt(this.curve, t, 1);
      return dot(leftOf(slope), subtract(point, place));
    });
    return facing < 0 ? this.reversed() : this;
  }

  geometry(): SplineGeometry {
    const { degree, knots, controlPoints } = this.curve;
    return { type: 'spline', degree, knots, controlPoints };
  }

  /** The osculating circle at a parameter, as an arc of no length. */
  arcAt(t: number): Arc {
    const [[x, y], slope, bend] = curveAt(this.curve, t, 2);
    const [tangentX, tangentY] = normalize(slope);
    const curvature = cross(slope, bend)[2] / norm(slope) ** 3 || 0;
    return { x, y, tangentX, tangentY, curvature, half: 0 };
  }

  /** The signed distance from the stretch about a parameter, by Newton's method. It sets the foot. */
  measureFrom(x: number, y: number, start: number): number {
    const { curve } = this;
    const weights = this.#weights;
    const width = curve.degree + 1;
    const [least, most] = this.reach;
    for (let t = start, step = 0; ; step++) {
      const first = basisAt(curve, t, 2, weights);
      let [offX, offY, slopeX, slopeY, bendX, bendY] = [-x, -y, 0, 0, 0, 0];
      for (let j = 0; j < width; j++) {
        const point = curve.controlPoints[first + j];
        offX += weights[j] * point[0];
        offY += weights[j] * point[1];
        slopeX += weights[width + j] * point[0];
        slopeY += weights[width + j] * point[1];
        bendX += weights[2 * width + j] * point[0];
        bendY += weights[2 * width + j] * point[1];
      }
      const square = slopeX * slopeX + slopeY * slopeY || Number.MIN_VALUE;
      const ahead = -(offX * slopeX + offY * slopeY);
      const stiffness = Math.max(square + offX * bendX + offY * bendY, square / 2);
      const next = Math.max(least, Math.min(most, t + ahead / stiffness));
      if (Math.abs(next - t) > SETTLED * (most - least) && step < NEWTON_STEPS) {
        t = next;
        continue;
      }
      // What is left of the way is taken along the tangent.
      const rest = ahead / square;
      for (let j = 0; j < width; j++) weights[j] += rest * weights[width + j];
      this.#first = first;
      this.parameter = t + rest;
      this.footX = x + offX + rest * slopeX;
      this.footY = y + offY + rest * slopeY;
      this.normalX = -slopeY / Math.sqrt(square);
      this.normalY = slopeX / Math.sqrt(square);
      return -(offX * this.normalX + offY * this.normalY);
    }
  }

  /** The parameter of a point's foot on the stretch about `start`, within `reach`. */
  parameterNear([x, y]: Vector, start: number): number {
    this.measureFrom(x, y, start);
    return Math.max(this.reach[0], Math.min(this.reach[1], this.parameter));
  }

  /** The signed distance. It sets the foot. */
  distance(x: number, y: number): number {
    const { parameters, tree, near, squares } = (this.#samples ??= this.#sampled());
    const found = tree.nearestFew(x, y, 0, near, squares);
    const distance = this.measureFrom(x, y, parameters[near[0]]);
    // A sample from elsewhere on the curve is near too where that is thin, or where its ends meet.
    let rival = 1;
    while (rival < found && Math.abs(near[rival] - near[0]) < TRIED_SAMPLES) rival++;
    if (rival === found) return distance;
    const gap = this.#gapFrom(x, y, distance);
    const other = this.measureFrom(x, y, parameters[near[rival]]);
    return this.#gapFrom(x, y, other) < gap ? other : this.measureFrom(x, y, parameters[near[0]]);
  }

  distanceAt(positions: Float64Array, index: number): number {
    return this.distance(positions[3 * index], positions[3 * index + 1]);
  }

  project([x, y]: Vector): Projection {
    const distance = this.distance(x, y);
    return {
      point: [this.footX, this.footY, 0],
      normal: [this.normalX, this.normalY, 0],
      distance,
    };
  }

  /** The Gram matrix of some points, as `gramOf` defines it for a primitive. */
  gramOf(positions: Float64Array, [originX, originY]: Vector = [0, 0]): Float64Array {
    const size = this.freedom + 1;
    const sums = new Float64Array(size * size);
    const each = this.#moves ? 1 : 2;
    const count = each * (this.curve.degree + 1);
    const slopes = new Float64Array(count);
    for (let at = 0; at < positions.length; at += 3) {
      const distance = this.distance(positions[at] - originX, positions[at + 1] - originY);
      const { normalX, normalY } = this;
      const first = each * this.#first;
      for (let i = 0; i < count; i++) {
        const move = this.#moves?.[first + i];
        slopes[i] = move
          ? -this.#weights[i] * (move[0] * normalX + move[1] * normalY)
          : -this.#weights[i >> 1] * (i & 1 ? normalY : normalX);
        for (let j = 0; j <= i; j++) sums[(first + i) * size + first + j] += slopes[i] * slopes[j];
        sums[(size - 1) * size + first + i] += slopes[i] * distance;
      }
      sums[size * size - 1] += distance * distance;
    }
    for (let i = 0; i < size; i++)
      for (let j = 0; j < i; j++) sums[j * size + i] = sums[i * size + j];
    return sums;
  }

  /** The length up to each of some parameters, by their chords. */
  #lengths(): { t: number; length: number }[] {
    let [length, [last]] = [0, curveAt(this.curve, this.ends[0])];
    return stepsAlong(this.curve, SAMPLES).map((t) => {
      const [point] = curveAt(this.curve, t);
      length += norm(subtract(point, last));
      last = point;
      return { t, length };
    });
  }

  #through(controlPoints: Vector[]): this {
    return new Spline({ ...this.curve, controlPoints }, this.#moves) as this;
  }

  #sampled(): { parameters: number[]; tree: PointTree; near: Int32Array; squares: Float64Array } {
    const parameters = stepsAlong(this.curve, SAMPLES);
    const tree = new PointTree(pack(parameters.map((t) => curveAt(this.curve, t)[0])));
    const [near, squares] = [new Int32Array(TRIED_SAMPLES), new Float64Array(TRIED_SAMPLES)];
    return { parameters, tree, near, squares };
  }

  /** How far the point that was measured last is from the curve between its ends. */
  #gapFrom(x: number, y: number, distance: number): number {
    const [from, to] = this.ends;
    if (this.parameter >= from && this.parameter <= to) return Math.abs(distance);
    const [end] = curveAt(this.curve, this.parameter < from ? from : to);
    return Math.hypot(end[0] - x, end[1] - y);
  }
}
