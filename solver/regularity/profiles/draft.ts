/** Families as a model with labelled points, and the labels that a fit of it suggests in turn. */
import { UNASSIGNED, type Labels } from '../../../shared/cloud.ts';
import type { Model } from '../../../shared/model.ts';
import { fittedSplines, type FitResult } from '../../../shared/result.ts';
import { namer } from '../../fit/model-of.ts';
import { arcGeometry, arcOf, footOf, spanning } from '../../geometry/curves/arc.ts';
import { Outline } from '../../geometry/curves/outline.ts';
import { arcsAlong } from '../../geometry/curves/spline-arcs.ts';
import { Spline } from '../../geometry/curves/spline.ts';
import { motionTo } from '../../geometry/symmetries/symmetry.ts';
import { shareOut, type Piece } from '../../segment/curves/pieces.ts';
import type { CurveScale } from '../../segment/curves/scale.ts';
import { byCopy, modelFrom } from '../search/model.ts';
import type { Family, SplineFamily } from './families.ts';
import { placedArc } from './missing-copies.ts';

export interface Draft {
  model: Model;
  /** The piece that each primitive's label stands for. After those come the arcs that stand for splines. */
  pieces: Piece[];
  ids: Map<Family, string>;
}

/** The arcs that stand for a spline keep within this share of the noise. */
const ARC_ERROR = 0.05;

/** A copy of a spline as arcs, each with the points that lie along it. */
function splinePieces(
  positions: Float64Array,
  spline: Spline,
  label: number,
  points: number[],
  noise: number,
): Piece[] {
  const arcs = arcsAlong(spline, ARC_ERROR * noise);
  const outline = new Outline(arcs, Array<number>(2 * arcs.length).fill(0));
  const shares = Map.groupBy(points, (point) =>
    outline.nearest(positions[3 * point], positions[3 * point + 1], Infinity),
  );
  return arcs.map((arc, at) => ({ arc, points: shares.get(at) ?? [], label }));
}

/** Drafts a model, whose labels run through the families and their copies in order. Sorts those copies. */
export function draftOf(
  positions: Float64Array,
  families: Family[],
  splines: SplineFamily[] = [],
  noise = 0,
): Draft {
  const pieces: Piece[] = [];
  const repeated = families.map((family) => ({
    geometry: arcGeometry(family.arc),
    under: family.under,
    copies: family.copies.sort(byCopy).map(({ copy, points }) => {
      const placed = placedArc(family, copy);
      const arc = family.bounded ? placed : spanning(placed, positions, points);
      return { label: pieces.push({ arc, points }) - 1, copy };
    }),
  }));
  const { model, ids: names } = modelFrom(
    repeated,
    [...families, ...splines].flatMap(({ under }) => under.toReversed()),
  );
  const name = namer();
  let label = pieces.length;
  if (splines.length > 0) {
    model.freeforms = splines.map(({ geometry, under, copies }) => ({
      id: name('spline'),
      ...geometry,
      under: under.map((symmetry) => names.get(symmetry)!),
      copies: copies.toSorted(byCopy).map(({ copy, points }) => {
        const spline = new Spline(geometry).moved(motionTo(under, copy));
        pieces.push(...splinePieces(positions, spline, label, points, noise));
        return { label: label++, copy };
      }),
    }));
  }
  const ids = new Map(families.map((family, at) => [family, model.primitives[at].id]));
  for (const [{ centred }, id] of ids) {
    const centre = centred && names.get(centred.rotation);
    if (centre) model.constraints.push({ type: 'concentric', of: [id, centre] });
  }
  return { model, pieces, ids };
}

/** The same points on the curves of a fit. */
export function onFit(
  positions: Float64Array,
  pieces: Piece[],
  result: FitResult,
  noise: number,
): Piece[] {
  const moved = pieces.filter(({ label }) => label === undefined);
  for (const copy of result.primitives.flatMap(({ copies }) => copies)) {
    if (copy.type !== 'line' && copy.type !== 'circle') continue;
    const { arc, points } = pieces[copy.label];
    moved[copy.label] = {
      arc: spanning(footOf(arcOf(copy), arc.x, arc.y), positions, points),
      points,
    };
  }
  const former = Map.groupBy(pieces, ({ label }) => label);
  for (const copy of fittedSplines(result).flatMap(({ copies }) => copies)) {
    const points = (former.get(copy.label) ?? []).flatMap((piece) => piece.points);
    moved.push(...splinePieces(positions, new Spline(copy), copy.label, points, noise));
  }
  return moved;
}

/** Gives each point to the nearest piece. A piece that would be left with too few keeps its own. */
export function relabelled(positions: Float64Array, pieces: Piece[], scale: CurveScale): Piece[] {
  const shares = shareOut(positions, pieces, scale);
  const starved = pieces.map(
    ({ points, label }, at) =>
      label === undefined && shares[at].length < Math.min(3, points.length),
  );
  const held = new Set(pieces.flatMap(({ points }, label) => (starved[label] ? points : [])));
  return pieces.map((piece, label) => {
    const points =
      held.size > 0 ? shares[label].filter((point) => !held.has(point)) : shares[label];
    if (piece.label !== undefined) return { ...piece, points };
    if (starved[label] || points.length === 0) return piece;
    return { arc: spanning(piece.arc, positions, points), points };
  });
}

export function labelsOf(pieces: Piece[], count: number): Labels {
  const labels = new Int32Array(count).fill(UNASSIGNED);
  pieces.forEach(({ points, label }, at) =>
    points.forEach((point) => (labels[point] = label ?? at)),
  );
  return labels;
}
