/**
 * Fitting without the points. In Pratt's normalisation the distance to a plane, sphere or cylinder
 * is S·P, with P = (1, x, y, z, x², y², z², xy, xz, yz), so its sum of squares is Sᵀ M S with
 * M = Σ P Pᵀ. That is exact for a plane, and right to first order in distance / radius for the
 * others. M is taken about the segment's centroid, or far coordinates would ruin the sums.
 */
import type { Segment } from '../../scan/points/segments.ts';

export const TERMS = 10;
/** The powers of x, y and z in each term of P, as the digits of one number. */
const POWERS = [0, 100, 10, 1, 200, 20, 2, 110, 101, 11];

function lowSums({ stored: positions, origin, centroid }: Segment): Record<number, number> {
  const [ox, oy, oz] = origin;
  const [cx, cy, cz] = centroid;
  let sx = 0;
  let sy = 0;
  let sz = 0;
  let xx = 0;
  let yy = 0;
  let zz = 0;
  let xy = 0;
  let xz = 0;
  let yz = 0;
  for (let at = 0; at < positions.length; at += 3) {
    const x = positions[at] - ox - cx;
    const y = positions[at + 1] - oy - cy;
    const z = positions[at + 2] - oz - cz;
    sx += x;
    sy += y;
    sz += z;
    xx += x * x;
    yy += y * y;
    zz += z * z;
    xy += x * y;
    xz += x * z;
    yz += y * z;
  }
  const count = positions.length / 3;
  return { 0: count, 100: sx, 10: sy, 1: sz, 200: xx, 20: yy, 2: zz, 110: xy, 101: xz, 11: yz };
}

/**
 * The third and fourth powers in which the coordinate `first` leads. The three turns of (x, y, z)
 * give them all, each with few enough sums to stay in registers.
 */
function addHighSums(segment: Segment, first: number, sums: Record<number, number>): void {
  const { stored: positions, origin, centroid } = segment;
  const second = (first + 1) % 3;
  const third = (first + 2) % 3;
  const [ca, cb, cc] = [centroid[first], centroid[second], centroid[third]];
  const [oa, ob, oc] = [origin[first], origin[second], origin[third]];
  let aaa = 0;
  let aab = 0;
  let aac = 0;
  let abc = 0;
  let aaaa = 0;
  let aaab = 0;
  let aaac = 0;
  let aabb = 0;
  let aabc = 0;
  for (let at = 0; at < positions.length; at += 3) {
    const a = positions[at + first] - oa - ca;
    const b = positions[at + second] - ob - cb;
    const c = positions[at + third] - oc - cc;
    const aa = a * a;
    const ab = a * b;
    const ac = a * c;
    aaa += aa * a;
    aab += aa * b;
    aac += aa * c;
    abc += ab * c;
    aaaa += aa * aa;
    aaab += aa * ab;
    aaac += aa * ac;
    aabb += ab * ab;
    aabc += ab * ac;
  }
  const [a, b, c] = [first, second, third].map((axis) => POWERS[axis + 1]);
  sums[3 * a] = aaa;
  sums[2 * a + b] = aab;
  sums[2 * a + c] = aac;
  sums[a + b + c] = abc;
  sums[4 * a] = aaaa;
  sums[3 * a + b] = aaab;
  sums[3 * a + c] = aaac;
  sums[2 * a + 2 * b] = aabb;
  sums[2 * a + b + c] = aabc;
}

/** M, filled for the terms of P up to `degree`. */
export function momentsOf(segment: Segment, degree: 1 | 2): Float64Array {
  if (segment.moments && (segment.momentDegree ?? 0) >= degree) return segment.moments;
  const sums = lowSums(segment);
  if (degree === 2) for (const first of [0, 1, 2]) addHighSums(segment, first, sums);
  const moments = new Float64Array(TERMS * TERMS);
  for (let at = 0; at < moments.length; at++) {
    moments[at] = sums[POWERS[Math.floor(at / TERMS)] + POWERS[at % TERMS]] ?? 0;
  }
  segment.momentDegree = degree;
  return (segment.moments = moments);
}
