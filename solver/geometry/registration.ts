/**
 * Registration: adjusting a motion so that it carries points onto surfaces. A point p that lands at the
 * distance d from a surface with the normal n asks of a Gauss–Newton step δ that
 *
 *   d + Σ δₖ n · (∂M/∂xₖ) p = 0,
 *
 * where M is the motion's isometry and x are its unknowns. The caller finds and weighs these contacts.
 */
import type { Dimension } from '../../shared/cloud.ts';
import {
  compose,
  movePoint,
  rotationAbout,
  translationBy,
  type Isometry,
} from '../../shared/isometry.ts';
import { AXES, dot, norm, normalize, subtract, type Vector } from '../../shared/vector.ts';
import { LeastSquares } from '../math/least-squares.ts';
import type { Projection } from './surface.ts';

/** An isometry with unknowns: a free `Pose`, or a symmetry, which keeps its own form. */
export interface Motion {
  readonly freedom: number;
  plus(step: ArrayLike<number>, at: number, size: number): this;
  motion(power?: number): Isometry;
}

/** Any isometry. Its unknowns shift it, and turn it about `pivot`, a place where points land. */
export class Pose implements Motion {
  private readonly isometry: Isometry;
  private readonly pivot: Vector;
  private readonly dimension: Dimension;

  constructor(isometry: Isometry, pivot: Vector, dimension: Dimension = 3) {
    this.isometry = isometry;
    this.pivot = pivot;
    this.dimension = dimension;
  }

  /** Shifts along x and y and a turn about z; in space also a shift along z and turns about x and y. */
  get freedom(): number {
    return this.dimension === 2 ? 3 : 6;
  }

  plus(step: ArrayLike<number>, at: number, size: number): this {
    const { isometry, pivot, dimension } = this;
    const [x, y, aboutZ, z = 0, aboutX = 0, aboutY = 0] = Array.from(step).slice(
      at,
      at + this.freedom,
    );
    const turn = [aboutX, aboutY, aboutZ];
    const turned = compose(isometry, rotationAbout(pivot, normalize(turn), norm(turn) / size));
    return new Pose(compose(turned, translationBy([x, y, z])), pivot, dimension) as this;
  }

  motion(): Isometry {
    return this.isometry;
  }
}

/** The step of the finite differences, as a share of the points' extent. */
const DIFFERENCE_STEP = 1e-6;

export class Registration<Moved extends Motion> {
  readonly equations: LeastSquares;
  private readonly start: Moved;
  private readonly size: number;
  private readonly slopes = new Map<number, Isometry[]>();
  private readonly row: number[] = [];

  /** `size` is about how far the points reach. Turns are measured as arcs of that radius. */
  constructor(start: Moved, size: number) {
    this.start = start;
    this.size = size;
    this.equations = new LeastSquares(start.freedom);
  }

  /** The affine map, for each unknown, from a point to the rate at which its image moves. */
  slopesOf(power = 1): Isometry[] {
    const { start, size } = this;
    const known = this.slopes.get(power);
    if (known) return known;
    const [from, length] = [start.motion(power), DIFFERENCE_STEP * size];
    const rate = (to: number[], base: number[]): number[] =>
      to.map((value, at) => (value - base[at]) / length);
    const slopes = Array.from({ length: start.freedom }, (_, unknown) => {
      const to = start.plus([0, 0, 0, 0, 0, 0].with(unknown, length), 0, size).motion(power);
      return { linear: rate(to.linear, from.linear), offset: rate(to.offset, from.offset) };
    });
    this.slopes.set(power, slopes);
    return slopes;
  }

  /** Adds a contact. `point` is as it lies before the motion; `power` says how often a symmetry moves it. */
  add(
    point: Vector,
    { normal, distance }: Pick<Projection, 'normal' | 'distance'>,
    weight: number,
    power = 1,
  ): void {
    const slopes = this.slopesOf(power);
    for (let at = 0; at < slopes.length; at++)
      this.row[at] = dot(normal, movePoint(slopes[at], point));
    this.equations.add(this.row, -distance, weight);
  }

  /** Adds a point that should land on another point, not on a surface. */
  addPair(point: Vector, target: Vector, weight: number, power = 1): void {
    const miss = subtract(movePoint(this.start.motion(power), point), target);
    miss.forEach((distance, axis) =>
      this.add(point, { normal: AXES[axis], distance }, weight, power),
    );
  }

  /** The motion after the step. `damping` keeps still what the contacts leave free. */
  solve(damping: number): Moved {
    return this.start.plus(this.equations.solve(damping), 0, this.size);
  }
}
