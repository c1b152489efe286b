/** Families as a model with labelled points, and the labels that a fit of it suggests in turn. */
import { UNASSIGNED, type Labels } from '../../../shared/cloud.ts';
import type { SymmetryGeometry } from '../../../shared/geometry.ts';
import type { Model, ModelConstraint, ModelPrimitive } from '../../../shared/model.ts';
import type { FitResult } from '../../../shared/result.ts';
import { arcOn, geometryOf, spanning } from '../../geometry/curves/arc.ts';
import { shareOut, type Piece } from '../../segment/curves/pieces.ts';
import type { Scale } from '../../scan/points/scale.ts';
import type { Family } from './families.ts';
import { placedArc } from './missing-copies.ts';

export interface Draft {
  model: Model;
  /** By label. */
  pieces: Piece[];
  ids: Map<Family, string>;
}

const SYMMETRY_NAMES = { translation: 'row', rotation: 'rotation', mirror: 'mirror' };

function byCopy(a: { copy: number[] }, b: { copy: number[] }): number {
  const level = a.copy.findLastIndex((index, at) => index !== b.copy[at]);
  return level < 0 ? 0 : a.copy[level] - b.copy[level];
}

/** Labels run through the families and their copies in order. Sorts each family's copies. */
export function draftOf(positions: Float64Array, families: Family[]): Draft {
  const counts = new Map<string, number>();
  const name = (stem: string): string => {
    counts.set(stem, (counts.get(stem) ?? 0) + 1);
    return `${stem}${counts.get(stem)}`;
  };
  const symmetries = new Map<SymmetryGeometry, string>();
  for (const symmetry of new Set(families.flatMap(({ under }) => under.toReversed()))) {
    symmetries.set(symmetry, name(SYMMETRY_NAMES[symmetry.type]));
  }
  const pieces: Piece[] = [];
  const constraints: ModelConstraint[] = [];
  const ids = new Map<Family, string>();
  const primitives = families.map((family): ModelPrimitive => {
    const geometry = geometryOf(family.arc);
    const id = name(geometry.type);
    ids.set(family, id);
    const hub = family.hub && symmetries.get(family.hub.rotation);
    if (hub) constraints.push({ type: 'concentric', of: [id, hub] });
    const copies = family.copies.sort(byCopy).map(({ copy, points }) => {
      const arc = spanning(placedArc(family, copy), positions, points);
      return { label: pieces.push({ arc, points }) - 1, copy };
    });
    return { id, ...geometry, under: family.under.map((each) => symmetries.get(each)!), copies };
  });
  const model: Model = {
    format: 'nfold-model',
    version: 1,
    symmetries: [...symmetries].map(([symmetry, id]) => ({ id, ...symmetry })),
    primitives,
    constraints,
  };
  return { model, pieces, ids };
}

/** The same points on the curves of a fit. */
export function onFit(positions: Float64Array, pieces: Piece[], result: FitResult): Piece[] {
  const moved = [...pieces];
  for (const copy of result.primitives.flatMap(({ copies }) => copies)) {
    if (copy.type !== 'line' && copy.type !== 'circle') continue;
    const { arc, points } = pieces[copy.label];
    moved[copy.label] = { arc: spanning(arcOn(copy, arc.x, arc.y), positions, points), points };
  }
  return moved;
}

/** Gives each point to the nearest piece. A piece that would be left with too few keeps its own. */
export function relabelled(positions: Float64Array, pieces: Piece[], scale: Scale): Piece[] {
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
