/** Tells real points at the origin from the 0, 0, 0 that a scanner writes for a ray that met nothing. */

/** Up to this many points at the origin may be real: an outline's two ends, or one corner of several faces. */
const MOST_REAL = { apart: 2, onPart: 8 };
/** How many of the origin's nearest points are looked at. */
const NEIGHBOURS = 64;
/** The origin is far from a cloud of at least so many points if it lies this share of its size outside it. */
const FAR = { points: 50, share: 0.25 };

/** What `zeros` points at the origin are, judged by the other points. */
export function judgeZeros(
  positions: Float64Array,
  zeros: number,
): 'real' | 'doubtful' | 'noReturns' {
  const [min, max] = [Infinity, -Infinity].map((bound) => new Float64Array(3).fill(bound));
  const nearest = new Float64Array(NEIGHBOURS).fill(Infinity);
  for (let at = 0; at < positions.length; at += 3) {
    let away = 0;
    for (let axis = 0; axis < 3; axis++) away = Math.max(away, Math.abs(positions[at + axis]));
    if (away === 0) continue;
    if (away < nearest[NEIGHBOURS - 1]) nearest.fill(away, NEIGHBOURS - 1).sort();
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], positions[at + axis]);
      max[axis] = Math.max(max[axis], positions[at + axis]);
    }
  }
  // Seen from a place on a surface, its points lie at all distances. Seen from afar, at much the same.
  const isOnPart = nearest[0] < (nearest.findLast(Number.isFinite) ?? 0) / 2;
  if (isOnPart) return zeros > MOST_REAL.onPart ? 'doubtful' : 'real';
  const gap = Math.hypot(...min.map((low, axis) => Math.max(0, low, -max[axis])));
  const size = Math.hypot(...max.map((high, axis) => high - min[axis]));
  const isFar = positions.length >= 3 * FAR.points && gap > FAR.share * size;
  return isFar || zeros > MOST_REAL.apart ? 'noReturns' : 'real';
}
