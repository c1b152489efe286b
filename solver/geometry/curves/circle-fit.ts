/**
 * The best line and Taubin's circle through points that arrive one by one, each in constant time.
 * With centred coordinates and z = (x² + y² − s²) / 2s, where s² is the mean of x² + y², the circle
 * is the least eigenvector of the covariance of (x, y, z), and its eigenvalue the mean squared
 * distance. Sums are taken about the first point, which keeps distances down to 1e-7 of the length.
 */
import { spanning, type Arc } from './arc.ts';

export class RunningFit {
  weight = 0;
  private originX = 0;
  private originY = 0;
  private x = 0;
  private y = 0;
  private xx = 0;
  private xy = 0;
  private yy = 0;
  private xz = 0;
  private yz = 0;
  private zz = 0;
  /** xx, xy, yy, xz, yz, zz */
  private readonly covariance = new Float64Array(6);

  clear(): void {
    this.weight = this.x = this.y = this.xx = this.xy = this.yy = this.xz = this.yz = this.zz = 0;
  }

  add(pointX: number, pointY: number, weight = 1): void {
    if (this.weight === 0) {
      this.originX = pointX;
      this.originY = pointY;
    }
    const x = pointX - this.originX;
    const y = pointY - this.originY;
    const z = x * x + y * y;
    this.weight += weight;
    this.x += weight * x;
    this.y += weight * y;
    this.xx += weight * x * x;
    this.xy += weight * x * y;
    this.yy += weight * y * y;
    this.xz += weight * x * z;
    this.yz += weight * y * z;
    this.zz += weight * z * z;
  }

  /** The weighted sum of squared distances from the best line. */
  lineCost(): number {
    const c = this.centred();
    const spread = Math.sqrt((c[0] - c[2]) ** 2 + 4 * c[1] * c[1]);
    return Math.max(0, (this.weight * (c[0] + c[2] - spread)) / 2);
  }

  circleCost(): number {
    return this.weight * this.leastEigenvalue();
  }

  /** Of no length, at the centroid. */
  line(): Arc {
    const [xx, xy, yy] = this.centred();
    const angle = Math.atan2(2 * xy, xx - yy) / 2;
    return {
      x: this.originX + this.x / this.weight,
      y: this.originY + this.y / this.weight,
      tangentX: Math.cos(angle),
      tangentY: Math.sin(angle),
      curvature: 0,
      half: 0,
    };
  }

  /** Of no length, at the foot of the first point. */
  circle(): Arc {
    const least = this.leastEigenvalue();
    const [xx, xy, yy, xz, yz, zz] = this.covariance;
    const [a, b, c] = [xx - least, yy - least, zz - least];
    const columns = [
      [b * c - yz * yz, xz * yz - xy * c, xy * yz - xz * b],
      [xz * yz - xy * c, a * c - xz * xz, xy * xz - a * yz],
      [xy * yz - xz * b, xy * xz - a * yz, a * b - xy * xy],
    ];
    const vector = columns.reduce((p, q) => (Math.hypot(...q) > Math.hypot(...p) ? q : p));
    const length = Math.hypot(...vector);
    if (!(length > 0)) return this.line();
    const [linearX, linearY] = [vector[0] / length, vector[1] / length];
    const bend = vector[2] / length / (2 * Math.sqrt(xx + yy));
    const [x, y] = [-this.x / this.weight, -this.y / this.weight];
    const value = bend * (x * x + y * y - xx - yy) + linearX * x + linearY * y;
    const [slopeX, slopeY] = [2 * bend * x + linearX, 2 * bend * y + linearY];
    const slope = Math.hypot(slopeX, slopeY);
    if (!(slope > 0)) return this.line();
    const offset = (2 * value) / (1 + slope) / slope;
    return {
      x: this.originX - offset * slopeX,
      y: this.originY - offset * slopeY,
      tangentX: slopeY / slope,
      tangentY: -slopeX / slope,
      curvature: -2 * bend,
      half: 0,
    };
  }

  private centred(): Float64Array {
    const { weight, covariance } = this;
    const x = this.x / weight;
    const y = this.y / weight;
    const z = (this.xx + this.yy) / weight;
    const xx = this.xx / weight - x * x;
    const xy = this.xy / weight - x * y;
    const yy = this.yy / weight - y * y;
    const xz = this.xz / weight - x * z;
    const yz = this.yz / weight - y * z;
    const zz = this.zz / weight - z * z;
    const scale = 2 * Math.sqrt(Math.max(0, xx + yy)) || 1;
    covariance[0] = xx;
    covariance[1] = xy;
    covariance[2] = yy;
    covariance[3] = (xz - 2 * (x * xx + y * xy)) / scale;
    covariance[4] = (yz - 2 * (x * xy + y * yy)) / scale;
    covariance[5] =
      (zz - 4 * (x * xz + y * yz) + 4 * (x * x * xx + 2 * x * y * xy + y * y * yy)) / scale ** 2;
    return covariance;
  }

  /** Newton's method on the characteristic polynomial rises from 0 to its least root. */
  private leastEigenvalue(): number {
    const c = this.centred();
    const trace = c[0] + c[2] + c[5];
    const minors = c[0] * c[2] + c[0] * c[5] + c[2] * c[5] - c[1] ** 2 - c[3] ** 2 - c[4] ** 2;
    const determinant =
      c[0] * (c[2] * c[5] - c[4] ** 2) -
      c[1] * (c[1] * c[5] - c[3] * c[4]) +
      c[3] * (c[1] * c[4] - c[2] * c[3]);
    // Points in two places only lie on any number of circles.
    if (!(minors > 1e-12 * trace * trace)) return 0;
    let root = 0;
    for (let iteration = 0; iteration < 12; iteration++) {
      const value = determinant - root * (minors - root * (trace - root));
      const step = value / (minors - root * (2 * trace - 3 * root));
      if (!(step > 1e-6 * root)) break;
      root += step;
    }
    return root;
  }
}

export function fitOf(positions: Float64Array, points: ArrayLike<number>): RunningFit {
  const fit = new RunningFit();
  for (let index = 0; index < points.length; index++) {
    fit.add(positions[3 * points[index]], positions[3 * points[index] + 1]);
  }
  return fit;
}

/** The line or arc through some points, cut to their extent. */
export function fitArc(positions: Float64Array, points: ArrayLike<number>, round: boolean): Arc {
  const fit = fitOf(positions, points);
  return spanning(round ? fit.circle() : fit.line(), positions, points);
}
