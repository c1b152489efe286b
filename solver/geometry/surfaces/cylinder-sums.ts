/**
 * The sums of distances.ts for a cylinder, the commonest curved face. With no n_h there are few
 * enough to add up point by point, which is three times as quick as going through a block.
 */
import { basisAcross } from '../../../shared/vector.ts';
import type { Segment } from '../../scan/points/segments.ts';
import type { Shape } from '../shape.ts';

/** Adds `count` points from `first` on. In a sum's name, u and v are the tilts and r is the 1. */
export function addCylinderSums(
  { point: [px, py, pz], direction, radius }: Shape,
  { stored, origin: [ox, oy, oz] }: Pick<Segment, 'stored' | 'origin'>,
  first: number,
  count: number,
  sums: Float64Array,
): void {
  const [wx, wy, wz] = direction;
  const [[ux, uy, uz], [vx, vy, vz]] = basisAcross(direction);
  let xx = 0;
  let xy = 0;
  let xu = 0;
  let xv = 0;
  let xr = 0;
  let xd = 0;
  let yy = 0;
  let yv = 0;
  let yr = 0;
  let yd = 0;
  let uu = 0;
  let uv = 0;
  let ur = 0;
  let ud = 0;
  let vv = 0;
  let vr = 0;
  let vd = 0;
  let rd = 0;
  let dd = 0;
  for (let at = 3 * first; at < 3 * (first + count); at += 3) {
    const dx = stored[at] - ox - px;
    const dy = stored[at + 1] - oy - py;
    const dz = stored[at + 2] - oz - pz;
    const x = dx * ux + dy * uy + dz * uz;
    const y = dx * vx + dy * vy + dz * vz;
    const h = dx * wx + dy * wy + dz * wz;
    const radial = Math.sqrt(x * x + y * y);
    const inverse = 1 / (radial + Number.EPSILON);
    const nx = x * inverse;
    const ny = y * inverse;
    const tiltU = -nx * h;
    const tiltV = -ny * h;
    const deviation = radial - radius;
    xx += nx * nx;
    xy += nx * ny;
    xu += nx * tiltU;
    xv += nx * tiltV;
    xr += nx;
    xd += nx * deviation;
    yy += ny * ny;
    yv += ny * tiltV;
    yr += ny;
    yd += ny * deviation;
    uu += tiltU * tiltU;
    uv += tiltU * tiltV;
    ur += tiltU;
    ud += tiltU * deviation;
    vv += tiltV * tiltV;
    vr += tiltV;
    vd += tiltV * deviation;
    rd += deviation;
    dd += deviation * deviation;
  }
  // prettier-ignore
  const added = [
    xx, xy, 0, xu, xv, xr, 0, xd,
    xy, yy, 0, xv, yv, yr, 0, yd,
    0, 0, 0, 0, 0, 0, 0, 0,
    xu, xv, 0, uu, uv, ur, 0, ud,
    xv, yv, 0, uv, vv, vr, 0, vd,
    xr, yr, 0, ur, vr, count, 0, rd,
    0, 0, 0, 0, 0, 0, 0, 0,
    xd, yd, 0, ud, vd, rd, 0, dd,
  ];
  for (let at = 0; at < added.length; at++) sums[at] += added[at];
}
