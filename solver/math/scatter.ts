/** The scatter matrix Σ w v vᵀ of vectors in space, and its eigenvectors: their principal axes. */
import { EigenvalueDecomposition } from 'ml-matrix';
import {
  addScaled,
  basisAcross,
  cross,
  dot,
  norm,
  normalize,
  scale,
  vectorAt,
  type Vector,
} from '../../shared/vector.ts';

export class Scatter {
  xx = 0;
  xy = 0;
  xz = 0;
  yy = 0;
  yz = 0;
  zz = 0;

  /** The scatter of some vectors about `centre`. */
  static of(vectors: Vector[], centre: Vector = [0, 0, 0]): Scatter {
    const scatter = new Scatter();
    const [x, y, z = 0] = centre;
    for (const each of vectors) scatter.add(each[0] - x, each[1] - y, (each[2] ?? 0) - z);
    return scatter;
  }

  add(x: number, y: number, z: number, weight = 1): void {
    this.xx += weight * x * x;
    this.xy += weight * x * y;
    this.xz += weight * x * z;
    this.yy += weight * y * y;
    this.yz += weight * y * z;
    this.zz += weight * z * z;
  }

  get trace(): number {
    return this.xx + this.yy + this.zz;
  }

  /** The sum of the products of the eigenvalues, two at a time. It is 0 for vectors in a line. */
  get minors(): number {
    const { xx, xy, xz, yy, yz, zz } = this;
    return xx * yy - xy * xy + xx * zz - xz * xz + yy * zz - yz * yz;
  }

  get rows(): Vector[] {
    const { xx, xy, xz, yy, yz, zz } = this;
    return [
      [xx, xy, xz],
      [xy, yy, yz],
      [xz, yz, zz],
    ];
  }

  /** aᵀ S b */
  between(a: Vector, b: Vector): number {
    const [x, y, z] = this.rows;
    return dot(a, [dot(x, b), dot(y, b), dot(z, b)]);
  }

  /** The eigenvalues, rising, with their eigenvectors. The methods below are quicker forms of this. */
  principalAxes(): { values: number[]; vectors: Vector[] } {
    const found = new EigenvalueDecomposition(this.rows, { assumeSymmetric: true });
    return {
      values: found.realEigenvalues,
      vectors: found.eigenvectorMatrix.transpose().to2DArray(),
    };
  }

  /** The least eigenvalue. Newton's method rises from 0 to that root of the characteristic polynomial. */
  leastValue(): number {
    const { xx, xy, xz, yy, yz, zz, trace, minors } = this;
    if (!(minors > 1e-12 * trace * trace)) return 0;
    const determinant =
      xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
    let least = 0;
    for (let round = 0; round < 20; round++) {
      const value = determinant - least * (minors - least * (trace - least));
      const step = value / (minors - least * (2 * trace - 3 * least));
      if (!(step > 1e-7 * least && step < trace)) break;
      least += step;
    }
    return least;
  }

  /** The eigenvector of the least eigenvalue: the longest column of the adjugate of S − least · I. */
  leastDirection(least = this.leastValue()): Vector {
    const { xy, xz, yz } = this;
    const xx = this.xx - least;
    const yy = this.yy - least;
    const zz = this.zz - least;
    const a = yy * zz - yz * yz;
    const b = xx * zz - xz * xz;
    const c = xx * yy - xy * xy;
    const ab = xz * yz - xy * zz;
    const ac = xy * yz - xz * yy;
    const bc = xy * xz - yz * xx;
    if (!(Math.max(a, b, c) > 1e-14 * this.trace ** 2)) return this.anyAcrossLine();
    return normalize(a >= b && a >= c ? [a, ab, ac] : b >= c ? [ab, b, bc] : [ac, bc, c]);
  }

  /** The direction with the most scatter among those across a unit vector. */
  widestAcross(normal: Vector): Vector {
    const [u, v] = basisAcross(normal);
    const turn = Math.atan2(2 * this.between(u, v), this.between(u, u) - this.between(v, v)) / 2;
    return addScaled(scale(u, Math.cos(turn)), v, Math.sin(turn));
  }

  /** All three eigenvectors, the least first. */
  directions(): Vector[] {
    const least = this.leastDirection();
    const widest = this.widestAcross(least);
    return [least, cross(widest, least), widest];
  }

  /** Where the vectors lie in a line, every direction across it has the least scatter. */
  private anyAcrossLine(): Vector {
    const along = this.rows.reduce((a, b) => (norm(b) > norm(a) ? b : a));
    return norm(along) > 0 ? basisAcross(normalize(along))[0] : [1, 0, 0];
  }
}

/** The centroid of the points with these indices, and their scatter about it. */
export function scatterAt(
  positions: Float64Array,
  points: ArrayLike<number>,
): { centroid: Vector; scatter: Scatter } {
  const scatter = new Scatter();
  const first = 3 * points[0];
  let sumX = 0;
  let sumY = 0;
  let sumZ = 0;
  for (let index = 1; index < points.length; index++) {
    const x = positions[3 * points[index]] - positions[first];
    const y = positions[3 * points[index] + 1] - positions[first + 1];
    const z = positions[3 * points[index] + 2] - positions[first + 2];
    scatter.add(x, y, z);
    sumX += x;
    sumY += y;
    sumZ += z;
  }
  const share = 1 / points.length;
  scatter.add(sumX, sumY, sumZ, -share);
  return {
    centroid: addScaled(vectorAt(positions, points[0]), [sumX, sumY, sumZ], share),
    scatter,
  };
}
