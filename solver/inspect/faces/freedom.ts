/**
 * The rigid motions that a part is still free to make. A small motion is a twist: a shift v and a turn ω
 * about a pivot, which move the point p by v + ω × (p − pivot). Its six numbers are v, then ω times the
 * part's size, so that all are lengths. Each datum keeps only the twists that leave it in place.
 */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Dimension } from '../../../shared/cloud.ts';
import { compose, rotationAbout, translationBy, type Isometry } from '../../../shared/isometry.ts';
import {
  addScaled,
  AXES,
  basisAcross,
  cross,
  norm,
  normalize,
  scale,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import type { Surface } from '../../geometry/surface.ts';
import { innerProduct } from '../../math/cholesky.ts';
import { sumOf } from '../../math/statistics.ts';

/** A twist leaves a face in place if it moves it by under this share of itself: about a degree. */
const STILL = 0.02;

export class Freedom {
  /** Orthonormal twists. */
  readonly twists: number[][];
  readonly #pivot: Vector;
  readonly #size: number;

  constructor(twists: number[][], pivot: Vector, size: number) {
    this.twists = twists;
    this.#pivot = pivot;
    this.#size = size;
  }

  static whole(dimension: Dimension, pivot: Vector, size: number): Freedom {
    const twists = Matrix.eye(6).to2DArray();
    return new Freedom(dimension === 2 ? [0, 1, 5].map((at) => twists[at]) : twists, pivot, size);
  }

  get count(): number {
    return this.twists.length;
  }

  /** How fast each twist moves a point along a normal. */
  rates(point: Vector, normal: Vector): number[] {
    const lever = scale(cross(subtract(point, this.#pivot), normal), 1 / this.#size);
    const wrench = [...normal, ...lever];
    return this.twists.map((twist) => innerProduct(twist, wrench));
  }

  /** The screw motion that so much of each twist makes. It is exact, so what they leave in place stays there. */
  motion(amounts: ArrayLike<number>): Isometry {
    const twist = this.#combined(amounts);
    const [shift, turn] = [twist.slice(0, 3), scale(twist.slice(3), 1 / this.#size)];
    const [angle, axis] = [norm(turn), normalize(turn)];
    if (angle === 0) return translationBy(shift);
    const across = cross(axis, shift);
    const swept = addScaled(shift, across, (2 * Math.sin(angle / 2) ** 2) / angle);
    const moved = addScaled(swept, cross(axis, across), 1 - Math.sin(angle) / angle);
    return compose(rotationAbout(this.#pivot, axis, angle), translationBy(moved));
  }

  /** The twists that leave a face's plane, axis or centre in place. */
  keeping(surface: Surface): Freedom {
    const { point, direction, isFlat, hasAxis, vertex, dimension } = surface;
    const across = basisAcross(direction).slice(0, dimension - 1);
    const ends = (along: Vector): Vector[] =>
      [-1, 1].map((sense) => addScaled(point, along, sense * this.#size));
    const rows = isFlat
      ? across.flatMap(ends).map((place) => this.rates(place, direction))
      : (hasAxis ? ends(direction) : []).flatMap((place) =>
          across.map((normal) => this.rates(place, normal)),
        );
    if (vertex) rows.push(...(hasAxis ? [direction] : AXES).map((axis) => this.rates(point, axis)));
    return this.#unmoving(rows);
  }

  /** The twists that do not turn. */
  shifts(): Freedom {
    return this.#unmoving([3, 4, 5].map((at) => this.twists.map((twist) => twist[at])));
  }

  /** The twists that have no part in any of the other's. */
  apartFrom({ twists }: Freedom): Freedom {
    if (twists.length === 0) return this;
    return this.#unmoving(
      twists.map((other) => this.twists.map((own) => innerProduct(own, other))),
    );
  }

  #unmoving(rows: number[][]): Freedom {
    if (this.count === 0) return this;
    const rates = new Matrix(rows);
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
      rates.transpose().mmul(rates),
      { assumeSymmetric: true },
    );
    const kept = realEigenvalues.flatMap((square, at) =>
      square < STILL ** 2 ? [this.#combined(eigenvectorMatrix.getColumn(at))] : [],
    );
    return new Freedom(kept, this.#pivot, this.#size);
  }

  #combined(amounts: ArrayLike<number>): number[] {
    return Array.from({ length: 6 }, (_, part) =>
      sumOf(this.twists.keys(), (at) => amounts[at] * this.twists[at][part]),
    );
  }
}
