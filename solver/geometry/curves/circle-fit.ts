/**
 * The best line and Taubin's circle through points of a plane that arrive one by one, each in constant
 * time. With centred coordinates and z = (x² + y² − s²) / 2s, where s² is the mean of x² + y², the circle
 * is the least eigenvector of the covariance of (x, y, z), and its eigenvalue the mean squared
 * distance. Sums are taken about the first point, which keeps distances down to 1e-7 of the length.
 */
import { Scatter } from '../../math/scatter.ts';
import { spanning, type Arc } from './arc.ts';

const covariance = new Scatter();

export class CircleFit {
  weight = 0;
  private originX = 0;
  private originY = 0;
  private x = 0;
  private y = 0;
  /** The sums of products of (x, y, x² + y²). */
  private sums = new Scatter();

  clear(): void {
    this.weight = this.x = this.y = 0;
    this.sums = new Scatter();
  }

  add(pointX: number, pointY: number, weight = 1): void {
    if (this.weight === 0) {
      this.originX = pointX;
      this.originY = pointY;
    }
    const x = pointX - this.originX;
    const y = pointY - this.originY;
    this.weight += weight;
    this.x += weight * x;
    this.y += weight * y;
    this.sums.add(x, y, x * x + y * y, weight);
  }

  /** The weighted sum of squared distances from the best line. */
  lineCost(): number {
    const { xx, xy, yy } = this.centred();
    return Math.max(0, (this.weight * (xx + yy - Math.sqrt((xx - yy) ** 2 + 4 * xy * xy))) / 2);
  }

  circleCost(): number {
    return this.weight * this.centred().leastValue();
  }

  /** The best line, as an arc of no length at the centroid. */
  line(): Arc {
    const { xx, xy, yy } = this.centred();
    const angle = Math.atan2(2 * xy, xx - yy) / 2;
    const [x, y] = [this.originX + this.x / this.weight, this.originY + this.y / this.weight];
    return { x, y, tangentX: Math.cos(angle), tangentY: Math.sin(angle), curvature: 0, half: 0 };
  }

  /** The best circle, as an arc of no length nearest the centroid. Points in only two places give their line. */
  circle(): Arc {
    const { xx, yy, minors, trace } = this.centred();
    if (!(minors > 1e-12 * trace * trace)) return this.line();
    const [linearX, linearY, bend] = covariance.leastDirection();
    const spread = Math.sqrt(xx + yy);
    const slope = Math.sqrt(linearX * linearX + linearY * linearY);
    const [cos, sin] = slope > 0 ? [linearX / slope, linearY / slope] : [1, 0];
    const offset = (bend * spread) / (1 + slope);
    const x = this.originX + this.x / this.weight + offset * cos;
    const y = this.originY + this.y / this.weight + offset * sin;
    return { x, y, tangentX: sin, tangentY: -cos, curvature: -bend / spread, half: 0 };
  }

  private centred(): Scatter {
    const { weight, sums } = this;
    const x = this.x / weight;
    const y = this.y / weight;
    const z = (sums.xx + sums.yy) / weight;
    const xx = (covariance.xx = sums.xx / weight - x * x);
    const xy = (covariance.xy = sums.xy / weight - x * y);
    const yy = (covariance.yy = sums.yy / weight - y * y);
    const xz = sums.xz / weight - x * z;
    const yz = sums.yz / weight - y * z;
    const zz = sums.zz / weight - z * z;
    const width = 2 * Math.sqrt(Math.max(0, xx + yy)) || 1;
    covariance.xz = (xz - 2 * (x * xx + y * xy)) / width;
    covariance.yz = (yz - 2 * (x * xy + y * yy)) / width;
    covariance.zz =
      (zz - 4 * (x * xz + y * yz) + 4 * (x * x * xx + 2 * x * y * xy + y * y * yy)) / width ** 2;
    return covariance;
  }
}

export function fitOf(positions: Float64Array, points: ArrayLike<number>): CircleFit {
  const fit = new CircleFit();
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
