/** Chooses the scale at which a section is explained by the fewest base primitives. */
import { isWhole, squaresOff } from '../../geometry/curves/arc.ts';
import type { Piece } from '../../segment/curves/pieces.ts';
import type { CurveScale } from '../../segment/curves/scale.ts';
import { traceCoarser, type Tracing } from '../../segment/curves/trace.ts';
import { SHORT_PIECE, similar } from './contour.ts';
import { draftOf, relabelled } from './draft.ts';
import { findFamilies, type Family } from './families.ts';
import { fillMissingCopies } from './missing-copies.ts';

export interface Explanation {
  families: Family[];
  scale: CurveScale;
  /** Whether the noise is set above the points' scatter, because whole copies are out of place by more. */
  warped?: boolean;
}

/** A section with more base primitives than this is also tried at multiples of its noise. */
const FEW_FAMILIES = 6;
const COARSER = [2, 4, 8];
const WARPS = [4, 2];
/** Form error is assumed only if it leaves this share of the base primitives, and saves this many. */
const WARPED_SHARE = 0.55;
const WARPED_SAVING = 5;
/** Points whose rms distance from their copies is under this many times the noise show no warp. */
const UNWARPED = 1.1;
/** Points whose noise is under this share of the part's size come from CAD, which has no warp. */
const CAD_NOISE = 1e-5;
const MOST_SEARCHES = 3;
/** Another explanation must keep this share of the points, and of the segments. */
const KEPT_POINTS = 0.98;
const KEPT_SEGMENTS = 0.6;

const copiesIn = ({ families }: Explanation): Family['copies'] =>
  families.flatMap(({ copies }) => copies);

function isSimpler(
  other: Explanation,
  than: Explanation,
  most = than.families.length - 1,
): boolean {
  const [points, before] = [other, than].map((each) =>
    copiesIn(each).reduce((sum, copy) => sum + copy.points.length, 0),
  );
  return other.families.length <= most && points >= KEPT_POINTS * before;
}

function search(positions: Float64Array, pieces: Piece[], scale: CurveScale): Explanation {
  const families = fillMissingCopies(positions, findFamilies(positions, pieces, scale), scale);
  return { families, scale };
}

/** Every copy, as exact as the pooled points make it. */
function piecesOf(positions: Float64Array, { families, scale }: Explanation): Piece[] {
  return relabelled(positions, draftOf(positions, families).pieces, scale);
}

function scatterOf(positions: Float64Array, { families }: Explanation): number {
  let [squares, count] = [0, 0];
  for (const { arc, points } of draftOf(positions, families).pieces) {
    squares += squaresOff(arc, positions, points);
    count += points.length;
  }
  return Math.sqrt(squares / count);
}

function mayBeOnePattern({ families, scale }: Explanation): boolean {
  const short = families.filter(({ arc }) => 2 * arc.half < SHORT_PIECE * scale.noise);
  return short.some(
    (a) => a.copies.length > 1 && short.some((b) => a !== b && similar(a.arc, b.arc)),
  );
}

/** Searches for families, repeatedly: each search makes short pieces more exact, so the next may see more. */
export function explain(positions: Float64Array, { pieces, scale }: Tracing): Explanation {
  let best = search(positions, pieces, scale);
  for (let round = 1; round < MOST_SEARCHES && mayBeOnePattern(best); round++) {
    const again = search(positions, piecesOf(positions, best), scale);
    if (!isSimpler(again, best)) break;
    best = again;
  }
  return best;
}

/**
 * The arcs that follow a freeform curve fall with the cube root of the noise. A coarser scale must
 * save clearly more than that, as it does when it lets a rough mesh show its symmetry.
 */
function throughRoughness(positions: Float64Array, own: Explanation): Explanation {
  const price = ({ families, scale }: Explanation): number => families.length * scale.noise ** 0.7;
  let best = own;
  for (const factor of COARSER) {
    const coarser =
      best.families.length > FEW_FAMILIES && traceCoarser(positions, own.scale, factor);
    if (!coarser || coarser.pieces.length === 0) break;
    const other = explain(positions, coarser);
    if (price(other) < price(best)) best = other;
  }
  return best;
}

/** Tries larger noises. A slow warp moves whole pieces, so it shows only in how many just miss their patterns. */
function throughWarp(
  positions: Float64Array,
  { pieces, scale }: Tracing,
  own: Explanation,
): Explanation {
  const count = own.families.length;
  let best = own;
  let most = Math.min(WARPED_SHARE * count, count - WARPED_SAVING);
  for (const factor of WARPS) {
    const correlation = Math.max(2, scale.correlation);
    const other = search(positions, pieces, { ...scale, noise: factor * scale.noise, correlation });
    if (!isSimpler(other, own, most) || copiesIn(other).length < KEPT_SEGMENTS * pieces.length)
      break;
    best = { ...other, warped: true };
    most = other.families.length;
  }
  if (best === own) return own;
  // The pieces may only have been traced poorly.
  const exact = explain(positions, { pieces: piecesOf(positions, best), scale });
  return isSimpler(exact, own) && scatterOf(positions, exact) < UNWARPED * scale.noise
    ? exact
    : best;
}

export function explainBest(positions: Float64Array, tracing: Tracing): Explanation {
  const own = explain(positions, tracing);
  const { coarse, noise, size } = tracing.scale;
  if (own.families.length <= FEW_FAMILIES) return own;
  // A larger noise also saves arcs along a freeform curve, so only lines and whole circles speak of form error.
  const lone = own.families.filter(
    ({ arc, copies }) => copies.length <= 2 && (arc.curvature === 0 || isWhole(arc)),
  );
  if (tracing.scale.splines && !coarse && lone.length <= FEW_FAMILIES) return own;
  if (coarse) return throughRoughness(positions, own);
  return noise < CAD_NOISE * size ? own : throughWarp(positions, tracing, own);
}
