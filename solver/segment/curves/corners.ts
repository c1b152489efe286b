/** Decides whether a corner is sharp or has a fillet, where that is too small to show in a split. */
import { across, footOf, sineBetween, type Arc } from '../../geometry/curves/arc.ts';
import { fitArc } from '../../geometry/curves/circle-fit.ts';
import { crossings } from '../../geometry/curves/intersections.ts';
import { Outline } from '../../geometry/curves/outline.ts';
import { depthOf, madeTangent, totalCost, TRIED_DEPTH } from './fillets.ts';
import { endOf } from './joints.ts';
import { joinPieces, settle, spacingOf, type Piece } from './pieces.ts';
import { OUTLIER_NOISES, type CurveScale } from './scale.ts';
import { CORNER_DEPTH, forgiven, SPARSE } from './simplify.ts';
import { ARC_PRICE } from './split.ts';

/** A corner is examined only where its points are at most this many times the noise apart. */
const DENSE = 2;
/** The range of the cosine of half a corner's turn: corners from 40° to 140° are tried. */
const CORNER_COSINES = { least: 0.34, most: 0.94 };
/** A piece this short, and this near both its neighbours, is examined again. Both are multiples of the noise. */
const DOUBTFUL = { length: 25, depth: 4 };
/** A circle with a radius under this many times the noise lies inside the band of points, and means nothing. */
const LEAST_RADIUS = 3;
/** A loose piece with this share of its points on other pieces adds nothing. */
const COVERED = 0.95;
/** Unconstrained pieces gain this many times the `forgiven` χ², merely by dividing the band between them. */
const DIVIDING_GAIN = 6;

/** A fillet of some depth in the corner between two ends, running from the first to the second. */
function filletIn(first: Arc, second: Arc, depth: number): Arc | undefined {
  const [x, y] = [first.tangentX - second.tangentX, first.tangentY - second.tangentY];
  const cos = Math.hypot(x, y) / 2;
  if (cos < CORNER_COSINES.least || cos > CORNER_COSINES.most) return undefined;
  const [tangentX, tangentY] = [x / (2 * cos), y / (2 * cos)];
  const side = -Math.sign(sineBetween(first, second));
  const inward = (side * depth) / cos;
  return {
    x: first.x - inward * tangentY,
    y: first.y + inward * tangentX,
    tangentX,
    tangentY,
    curvature: (side * (1 - cos)) / depth,
    half: 0,
  };
}

function filleted(
  positions: Float64Array,
  trio: Piece[],
  ends: Arc[],
  scale: CurveScale,
): Piece[] | undefined {
  const arc = filletIn(ends[0], ends[1], TRIED_DEPTH * scale.noise);
  const made = arc && madeTangent(positions, trio.with(1, { arc, points: trio[1].points }), scale);
  return made && depthOf(made) >= CORNER_DEPTH * scale.noise ? made : undefined;
}

function sharpened(positions: Float64Array, [first, middle, second]: Piece[]): Piece[] {
  const shares = [[...first.points], [...second.points]];
  for (const point of middle.points) {
    const [x, y] = [positions[3 * point], positions[3 * point + 1]];
    const [a, b] = [first, second].map(({ arc }) => Math.abs(across(arc, x, y)));
    shares[a <= b ? 0 : 1].push(point);
  }
  const [a, b] = [first, second].map(({ arc }, at) => ({
    arc: fitArc(positions, shares[at], arc.curvature !== 0),
    points: shares[at],
  }));
  return [a, { ...middle, points: [] }, b];
}

/** A trio's middle piece as a tangent fillet, or without its points, or else as it is. */
function reconsidered(
  positions: Float64Array,
  trio: Piece[],
  ends: Arc[],
  scale: CurveScale,
): Piece[] {
  const { arc, points } = trio[1];
  const [corner] = crossings(ends[0], ends[1]);
  if (!corner) return trio;
  const made = filleted(positions, trio, [corner, footOf(ends[1], corner.x, corner.y)], scale);
  const tiny = Math.abs(arc.curvature) * LEAST_RADIUS * scale.noise > 1;
  if (made) {
    const loss = totalCost(positions, made, scale) - totalCost(positions, trio, scale);
    if (tiny || loss < ARC_PRICE + DIVIDING_GAIN * forgiven(points.length, scale)) return made;
  }
  const turns = filletIn(corner, ends[1], scale.noise) !== undefined;
  return turns && (tiny || depthOf(trio) < CORNER_DEPTH * scale.noise)
    ? sharpened(positions, trio)
    : trio;
}

/** Removes loose pieces that only gather points from the bands of others, as happens at a corner. */
function withoutKnots(positions: Float64Array, pieces: Piece[], scale: CurveScale): Piece[] {
  const { noise, spacing } = scale;
  const { arcs, partners } = joinPieces(pieces, scale);
  const doubtful = pieces.map(
    (piece, index) =>
      Math.min(partners[2 * index], partners[2 * index + 1]) < 0 &&
      (2 * piece.arc.half < DOUBTFUL.length * noise || spacingOf(piece) > SPARSE * spacing),
  );
  const sound = arcs.filter((_, index) => !doubtful[index]);
  if (sound.length === 0 || sound.length === pieces.length) return pieces;
  const reach = OUTLIER_NOISES * noise;
  const outline = new Outline(
    sound,
    sound.flatMap(() => [reach, reach]),
  );
  const isCovered = (point: number): boolean =>
    outline.nearest(positions[3 * point], positions[3 * point + 1], reach) >= 0;
  const kept = pieces.filter(
    ({ points }, index) =>
      !doubtful[index] || points.filter(isCovered).length < COVERED * points.length,
  );
  return kept.length < pieces.length ? settle(positions, kept, scale) : pieces;
}

export function withCornersDecided(
  positions: Float64Array,
  given: Piece[],
  scale: CurveScale,
): Piece[] {
  const { noise } = scale;
  const pieces = [...withoutKnots(positions, given, scale)];
  const { arcs, partners } = joinPieces(pieces, scale);
  const isSide = (index: number): boolean =>
    index >= 0 && pieces[index].points.length > 0 && spacingOf(pieces[index]) <= DENSE * noise;
  const decided = new Set<number>();
  arcs.forEach(({ half }, index) => {
    const ends = [partners[2 * index], partners[2 * index + 1]];
    const members = [ends[0] >> 1, index, ends[1] >> 1];
    if (2 * half > DOUBTFUL.length * noise || members[0] === members[2]) return;
    if (!members.every(isSide) || ends.some((end) => arcs[end >> 1].half < half)) return;
    const trio = members.map((member) => pieces[member]);
    if (depthOf(trio) > DOUBTFUL.depth * noise) return;
    const made = reconsidered(
      positions,
      trio,
      ends.map((end) => endOf(arcs, end)),
      scale,
    );
    made.forEach((piece, at) => (pieces[members[at]] = piece));
    decided.add(index);
  });
  partners.forEach((partner, end) => {
    const members = [end >> 1, partner >> 1];
    if (partner < end || !members.every((member) => isSide(member) && !decided.has(member))) return;
    const sides = members.map((member) => pieces[member]);
    const trio = [sides[0], { ...sides[0], points: [] }, sides[1]];
    const made = filleted(positions, trio, [endOf(arcs, end), endOf(arcs, partner)], scale);
    if (!made) return;
    const gain = totalCost(positions, sides, scale) - totalCost(positions, made, scale);
    if (gain < forgiven(made[1].points.length, scale)) return;
    [pieces[members[0]], pieces[members[1]]] = [made[0], made[2]];
    pieces.push(made[1]);
  });
  return pieces.filter(({ points }) => points.length > 0);
}
