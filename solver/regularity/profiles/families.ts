/** Explains pieces by nested symmetries: fold the outermost, then explain the base copy likewise. */
import type { SplineGeometry } from '../../../shared/freeform.ts';
import { distance, vectorAt } from '../../../shared/vector.ts';
import {
  arcOf,
  footOf,
  isWhole,
  spanning,
  squaresOff,
  type Arc,
} from '../../geometry/curves/arc.ts';
import type { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { sumOf } from '../../math/statistics.ts';
import type { Piece } from '../../segment/curves/pieces.ts';
import { chiSquare, PARAMETER_PRICE, type CurveScale } from '../../segment/curves/scale.ts';
import { forgiven } from '../../segment/curves/simplify.ts';
import { contourOf, lengthOf } from './contour.ts';
import { fold, type Folded } from './fold.ts';
import { findPatterns } from './patterns.ts';

/** One base primitive with its copies. */
export interface Family {
  arc: Arc;
  /** The symmetries that it is under, innermost first. Families share these objects. */
  under: Symmetry[];
  copies: { copy: number[]; points: number[] }[];
  /** The rotation about whose centre the arc runs, and the arc as it would be without that. */
  centred?: { rotation: Symmetry; free: Arc };
  /** Whether its arc ends exactly where its copies do, whatever points they have so far. */
  bounded?: boolean;
}

/** One base spline with its copies. Their points are only some of those that lie on it. */
export interface SplineFamily extends Pick<Family, 'under' | 'copies'> {
  geometry: SplineGeometry;
}

const DEEPEST_NESTING = 5;
const MOST_PATTERNS = 24;

/**
 * A tooth's tip is too short to show its bend, but an arc about the axis has one parameter where a
 * line has two, so it is preferred unless the points speak against it.
 */
function familyOf(
  positions: Float64Array,
  piece: Piece,
  scale: CurveScale,
  centred?: Symmetry,
): Family {
  const { arc, points } = piece;
  const family = { arc, under: [], copies: [{ copy: [], points }] };
  if (!centred || isWhole(arc)) return family;
  const radius =
    sumOf(points, (point) => distance(vectorAt(positions, point), centred.point)) / points.length;
  const round = footOf(arcOf({ type: 'circle', center: centred.point, radius }), arc.x, arc.y);
  const loss = chiSquare(
    squaresOff(round, positions, points) - squaresOff(arc, positions, points),
    scale,
  );
  const allowed =
    arc.curvature === 0
      ? PARAMETER_PRICE / 2
      : 2 * PARAMETER_PRICE + forgiven(points.length, scale) / 4;
  return loss > allowed
    ? family
    : {
        ...family,
        arc: spanning(round, positions, points),
        centred: { rotation: centred, free: arc },
      };
}

function unfolded(family: Family, folded: Folded): Family {
  const { symmetry } = folded;
  const copies = family.copies.flatMap(({ copy, points }) =>
    [...Map.groupBy(points, (point) => folded.copies[point])].map(([index, own]) => ({
      copy: [...copy, index],
      points: own.map((point) => folded.sources[point]),
    })),
  );
  // What lies across a mirror is its own image, not a copy.
  if (symmetry.type === 'mirror' && copies.every(({ copy }) => copy.at(-1) === 0)) {
    return {
      ...family,
      copies: copies.map(({ copy, points }) => ({ copy: copy.slice(0, -1), points })),
    };
  }
  return { ...family, under: [...family.under, symmetry], copies };
}

export function findFamilies(
  positions: Float64Array,
  pieces: Piece[],
  scale: CurveScale,
  outer: Symmetry[] = [],
  mirror?: Symmetry,
): Family[] {
  const families: Family[] = [];
  let wholeLength = 0;
  for (let round = 0; round < MOST_PATTERNS && pieces.length > 1; round++) {
    if (outer.length >= DEEPEST_NESTING) break;
    const contour = contourOf(pieces, scale);
    wholeLength ||= lengthOf(contour);
    let folded: Folded | undefined;
    for (const pattern of findPatterns(contour, wholeLength, round === 0 ? mirror : undefined)) {
      folded = fold(positions, contour, pattern);
      if (folded) break;
    }
    if (!folded) break;
    const { symmetry } = folded;
    const inner = findFamilies(
      folded.positions,
      folded.base,
      folded.scale,
      [symmetry, ...outer],
      folded.mirror,
    );
    families.push(...inner.map((family) => unfolded(family, folded)));
    const taken = new Set(folded.taken);
    pieces = pieces.filter((_, index) => !taken.has(index));
  }
  const centred = outer.find((symmetry) => symmetry.type === 'rotation');
  return [...families, ...pieces.map((piece) => familyOf(positions, piece, scale, centred))];
}
