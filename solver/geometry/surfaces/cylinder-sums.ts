/**
 * The bulk form of `gramOf` for a cylinder, the commonest curved face. Its sums are few enough to add
 * up point by point, which is three times as quick as going through a block.
 */
import { basisAcross, type Vector } from '../../../shared/vector.ts';
import type { Surface } from '../surface.ts';

/** The coordinates summed in one call: few enough for the loop to be compiled early, yet worth its set-up. */
const RUN = 3 * 4096;

export function addCylinderSums(
  cylinder: Surface,
  positions: Float64Array,
  origin: Vector,
  sums: Float64Array,
): void {
  for (let at = 0; at < positions.length; at += RUN)
    addRun(cylinder, positions.subarray(at, at + RUN), origin, sums);
}

/** In a sum's name, x and y stand for the normal, u and v for the tilts, r for 1 and d for the distance. */
function addRun(
  { point: [px, py, pz], direction, radius }: Surface,
  stored: Float64Array,
  [ox, oy, oz]: Vector,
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
  for (let at = 0; at < stored.length; at += 3) {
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
    xx, 0, 0, 0, 0, 0,
    xy, yy, 0, 0, 0, 0,
    -xu, -xv, uu, 0, 0, 0,
    -xv, -yv, uv, vv, 0, 0,
    xr, yr, -ur, -vr, stored.length / 3, 0,
    -xd, -yd, ud, vd, -rd, dd,
  ];
  for (let at = 0; at < added.length; at++) sums[at] += added[at];
}
