/** Families as a model with labelled points, and the labels that a fit of it suggests in turn. */
import { UNASSIGNED, type Labels } from '../../../shared/cloud.ts';
import type { Model } from '../../../shared/model.ts';
import type { FitResult } from '../../../shared/result.ts';
import { arcGeometry, arcOf, footOf, spanning } from '../../geometry/curves/arc.ts';
import { shareOut, type Piece } from '../../segment/curves/pieces.ts';
import type { CurveScale } from '../../segment/curves/scale.ts';
import { byCopy, modelFrom } from '../search/model.ts';
import type { Family } from './families.ts';
import { placedArc } from './missing-copies.ts';

export interface Draft {
  model: Model;
  /** The piece that each label stands for. */
  pieces: Piece[];
  ids: Map<Family, string>;
}

/** Drafts a model, whose labels run through the families and their copies in order. Sorts those copies. */
export function draftOf(positions: Float64Array, families: Family[]): Draft {
  const pieces: Piece[] = [];
  const repeated = families.map((family) => ({
    geometry: arcGeometry(family.arc),
    under: family.under,
    copies: family.copies.sort(byCopy).map(({ copy, points }) => {
      const arc = spanning(placedArc(family, copy), positions, points);
      return { label: pieces.push({ arc, points }) - 1, copy };
    }),
  }));
  const { model, ids: names } = modelFrom(
    repeated,
    families.flatMap(({ under }) => under.toReversed()),
  );
  const ids = new Map(families.map((family, at) => [family, model.primitives[at].id]));
  for (const [{ centred }, id] of ids) {
    const centre = centred && names.get(centred.rotation);
    if (centre) model.constraints.push({ type: 'concentric', of: [id, centre] });
  }
  return { model, pieces, ids };
}

/** The same points on the curves of a fit. */
export function onFit(positions: Float64Array, pieces: Piece[], result: FitResult): Piece[] {
  const moved = [...pieces];
  for (const copy of result.primitives.flatMap(({ copies }) => copies)) {
    if (copy.type !== 'line' && copy.type !== 'circle') continue;
    const { arc, points } = pieces[copy.label];
    moved[copy.label] = {
      arc: spanning(footOf(arcOf(copy), arc.x, arc.y), positions, points),
      points,
    };
  }
  return moved;
}

/** Gives each point to the nearest piece. A piece that would be left with too few keeps its own. */
export function relabelled(positions: Float64Array, pieces: Piece[], scale: CurveScale): Piece[] {
  const shares = shareOut(positions, pieces, scale);
  const starved = pieces.map(
    ({ points }, label) => shares[label].length < Math.min(3, points.length),
  );
  const held = new Set(pieces.flatMap(({ points }, label) => (starved[label] ? points : [])));
  return pieces.map((piece, label) => {
    const points =
      held.size > 0 ? shares[label].filter((point) => !held.has(point)) : shares[label];
    if (starved[label] || points.length === 0) return piece;
    return { arc: spanning(piece.arc, positions, points), points };
  });
}

export function labelsOf(pieces: Piece[], count: number): Labels {
  const labels = new Int32Array(count).fill(UNASSIGNED);
  pieces.forEach(({ points }, label) => points.forEach((point) => (labels[point] = label)));
  return labels;
}
