/**
 * A B-spline surface, S(u, v) = Σ Nᵢ(u) Mⱼ(v) Pᵢⱼ. It answers what a primitive does about distances and
 * parameters. It ends at the rim of its domain, and beyond that the distance is the one from the rim.
 */
import { moveFreeform, type PatchGeometry } from '../../../shared/freeform.ts';
import type { Isometry } from '../../../shared/isometry.ts';
import { pack, vectorsOf, type Vector } from '../../../shared/vector.ts';
import { PointTree } from '../../math/point-tree.ts';
import { basisAt, basisSize, domainOf, withKnot, type Basis } from '../b-spline.ts';
import type { DistanceField, ParameterDomain, Projection, Surface } from '../surface.ts';

/** What a face can lie on. */
export type FaceSurface = Surface | PatchSurface;

/** Projection starts from a grid with at least this many places along each direction, and two in each span. */
const LEAST_STARTS = 16;
/** Of the nearest starts, those are tried that lie elsewhere on the patch, such as behind a thin blade. */
const STARTS_TRIED = 5;
const NEWTON_STEPS = 12;
/** Projection ends when a step is below this share of the domain. */
const SETTLED = 1e-7;

function startsAlong(basis: Basis): number[] {
  const [from, to] = domainOf(basis);
  const breaks = [...new Set(basis.knots)].filter((knot) => knot >= from && knot <= to);
  return breaks.slice(1).flatMap((end, span) => {
    const width = end - breaks[span];
    const count = Math.max(2, Math.ceil((LEAST_STARTS * width) / (to - from)));
    return Array.from(
      { length: count },
      (_, rank) => end - (width * (rank + 0.5)) / count,
    ).reverse();
  });
}

export class PatchSurface implements DistanceField {
  readonly type = 'patch';
  readonly isFlat = false;
  readonly hasAxis = false;
  readonly hasCentre = false;
  readonly domain: [ParameterDomain, ParameterDomain] = [{}, {}];
  readonly bases: [Basis, Basis];
  /** The control points, row by row. */
  readonly net: Float64Array;
  /** The point, ∂S/∂u and ∂S/∂v at the place that was evaluated or measured last. */
  readonly frame = new Float64Array(9);
  /** The normal and the parameters there. */
  normalX = NaN;
  normalY = NaN;
  normalZ = NaN;
  u = NaN;
  v = NaN;
  private readonly weights: Float64Array[];
  private readonly limits: number[];
  private starts?: { tree: PointTree; us: number[]; vs: number[] };
  private readonly near = new Int32Array(STARTS_TRIED);
  private readonly squares = new Float64Array(STARTS_TRIED);

  constructor(bases: [Basis, Basis], net: Float64Array) {
    this.bases = bases;
    this.net = net;
    this.weights = bases.map(({ degree }) => new Float64Array(2 * degree + 2));
    this.limits = bases.flatMap(domainOf);
  }

  static of({ degree, knots, controlPoints }: PatchGeometry): PatchSurface {
    const [alongU, alongV] = [0, 1].map((axis) => ({ degree: degree[axis], knots: knots[axis] }));
    return new PatchSurface([alongU, alongV], pack(controlPoints.flat()));
  }

  geometry(): PatchGeometry {
    const [alongU, alongV] = this.bases;
    const [points, width] = [vectorsOf(this.net), basisSize(alongV)];
    return {
      type: 'patch',
      degree: [alongU.degree, alongV.degree],
      knots: [alongU.knots, alongV.knots],
      controlPoints: Array.from({ length: basisSize(alongU) }, (_, row) =>
        points.slice(row * width, (row + 1) * width),
      ),
    };
  }

  moved(isometry: Isometry): PatchSurface {
    return PatchSurface.of(moveFreeform(isometry, this.geometry()));
  }

  /** The same surface with more knots along u and along v. */
  withKnots(added: number[][]): PatchSurface {
    const bases: [Basis, Basis] = [...this.bases];
    let rows = this.geometry().controlPoints;
    for (const axis of [1, 0]) {
      const curves = rows.map((controlPoints) =>
        added[axis].reduce((curve, knot) => withKnot(curve, knot), {
          ...bases[axis],
          controlPoints,
        }),
      );
      bases[axis] = { degree: curves[0].degree, knots: curves[0].knots };
      rows = curves[0].controlPoints.map((_, at) => curves.map((each) => each.controlPoints[at]));
    }
    return new PatchSurface(bases, pack(rows.flat()));
  }

  /** Sets `frame`, the normal and the parameters. */
  visit(u: number, v: number): void {
    const { bases, net, frame, weights } = this;
    const across = weights[0];
    const along = weights[1];
    const rows = bases[0].degree + 1;
    const columns = bases[1].degree + 1;
    const width = basisSize(bases[1]);
    const first = basisAt(bases[0], u, 1, across) * width + basisAt(bases[1], v, 1, along);
    for (let axis = 0; axis < 3; axis++) {
      let point = 0;
      let byU = 0;
      let byV = 0;
      for (let i = 0; i < rows; i++) {
        let value = 0;
        let slope = 0;
        for (let j = 0, at = 3 * (first + i * width) + axis; j < columns; j++, at += 3) {
          value += along[j] * net[at];
          slope += along[columns + j] * net[at];
        }
        point += across[i] * value;
        byU += across[rows + i] * value;
        byV += across[i] * slope;
      }
      frame[axis] = point;
      frame[3 + axis] = byU;
      frame[6 + axis] = byV;
    }
    const x = frame[4] * frame[8] - frame[5] * frame[7];
    const y = frame[5] * frame[6] - frame[3] * frame[8];
    const z = frame[3] * frame[7] - frame[4] * frame[6];
    const length = Math.sqrt(x * x + y * y + z * z) || 1;
    this.normalX = x / length;
    this.normalY = y / length;
    this.normalZ = z / length;
    this.u = u;
    this.v = v;
  }

  /** The height of a point over the tangent plane at the place that was visited last. */
  heightOf(x: number, y: number, z: number): number {
    const { frame } = this;
    return (
      (x - frame[0]) * this.normalX + (y - frame[1]) * this.normalY + (z - frame[2]) * this.normalZ
    );
  }

  /** The signed distance from the nearest place that Gauss–Newton steps reach from these parameters. */
  measureFrom(x: number, y: number, z: number, startU: number, startV: number): number {
    const { frame, limits } = this;
    let u = startU;
    let v = startV;
    let stepU = 0;
    let stepV = 0;
    let least = Infinity;
    for (let round = 0; ; round++) {
      this.visit(u + stepU, v + stepV);
      const dx = x - frame[0];
      const dy = y - frame[1];
      const dz = z - frame[2];
      const square = dx * dx + dy * dy + dz * dz;
      if (square <= least) {
        least = square;
        u += stepU;
        v += stepV;
        const uu = frame[3] * frame[3] + frame[4] * frame[4] + frame[5] * frame[5];
        const uv = frame[3] * frame[6] + frame[4] * frame[7] + frame[5] * frame[8];
        const vv = frame[6] * frame[6] + frame[7] * frame[7] + frame[8] * frame[8];
        const onU = dx * frame[3] + dy * frame[4] + dz * frame[5];
        const onV = dx * frame[6] + dy * frame[7] + dz * frame[8];
        const determinant = uu * vv - uv * uv || 1;
        stepU = Math.min(
          limits[1] - u,
          Math.max(limits[0] - u, (vv * onU - uv * onV) / determinant),
        );
        stepV = Math.min(
          limits[3] - v,
          Math.max(limits[2] - v, (uu * onV - uv * onU) / determinant),
        );
      } else {
        stepU /= 2;
        stepV /= 2;
      }
      const moved =
        Math.abs(stepU) / (limits[1] - limits[0]) + Math.abs(stepV) / (limits[3] - limits[2]);
      if (moved > SETTLED && round < NEWTON_STEPS) continue;
      if (square !== least) this.visit(u, v);
      return this.heightOf(x, y, z) < 0 ? -Math.sqrt(least) : Math.sqrt(least);
    }
  }

  /** The signed distance. It also sets the normal and the parameters. */
  measure(x: number, y: number, z: number): number {
    const { tree, us, vs } = (this.starts ??= this.startGrid());
    const { near } = this;
    const count = tree.nearestFew(x, y, z, near, this.squares);
    const width = vs.length;
    let least = Infinity;
    let u = us[0];
    let v = vs[0];
    for (let rank = 0; rank < count; rank++) {
      const row = Math.floor(near[rank] / width);
      const column = near[rank] % width;
      const apart = Math.max(
        Math.abs(row - Math.floor(near[0] / width)),
        Math.abs(column - (near[0] % width)),
      );
      if (rank > 0 && apart < STARTS_TRIED - 1) continue;
      const distance = this.measureFrom(x, y, z, us[row], vs[column]);
      if (!(Math.abs(distance) < Math.abs(least))) continue;
      least = distance;
      u = this.u;
      v = this.v;
    }
    if (u !== this.u || v !== this.v) this.visit(u, v);
    return least;
  }

  distance(x: number, y: number, z: number): number {
    return this.measure(x, y, z);
  }

  measureAt(positions: Float64Array, index: number): number {
    return this.measure(positions[3 * index], positions[3 * index + 1], positions[3 * index + 2]);
  }

  distanceAt(positions: Float64Array, index: number): number {
    return this.measureAt(positions, index);
  }

  project([x, y, z = 0]: Vector): Projection {
    const distance = this.measure(x, y, z);
    const { frame, normalX, normalY, normalZ } = this;
    return { point: [frame[0], frame[1], frame[2]], normal: [normalX, normalY, normalZ], distance };
  }

  evaluate(u: number, v: number): Vector {
    this.visit(u, v);
    return [this.frame[0], this.frame[1], this.frame[2]];
  }

  parametersOf(x: number, y: number, z: number): Vector {
    this.measure(x, y, z);
    return [this.u, this.v];
  }

  private startGrid(): { tree: PointTree; us: number[]; vs: number[] } {
    const [us, vs] = this.bases.map(startsAlong);
    const places = us.flatMap((u) => vs.map((v) => this.evaluate(u, v)));
    return { tree: new PointTree(pack(places)), us, vs };
  }
}
