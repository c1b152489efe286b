/**
 * Splines and patches as files and the window hold them: B-splines without weights, in millimetres. A list
 * of knots is whole, with each knot as often as it counts, so it is longer than its control points by
 * `degree` + 1.
 */
import { movePoint, reflects, type Isometry } from './isometry.ts';
import type { Vector } from './vector.ts';

/** A curve of a 2D scan. Distances from it are positive on its left, as those from a line are. */
export interface SplineGeometry {
  type: 'spline';
  degree: number;
  knots: number[];
  controlPoints: Vector[];
}

/** A surface S(u, v). Distances from it are positive along ∂S/∂u × ∂S/∂v. */
export interface PatchGeometry {
  type: 'patch';
  /** Those of u, then those of v. */
  degree: [number, number];
  knots: [number[], number[]];
  /** A row for each step along u. Each row runs along v. */
  controlPoints: Vector[][];
}

export type FreeformGeometry = SplineGeometry | PatchGeometry;
export type FreeformType = FreeformGeometry['type'];

/** The type and its fields, without whatever else the entry holds. */
export function freeformGeometryOf<Entry extends FreeformGeometry>(
  entry: Entry,
): Extract<FreeformGeometry, { type: Entry['type'] }> {
  const { type, degree, knots, controlPoints } = entry;
  return { type, degree, knots, controlPoints } as Extract<
    FreeformGeometry,
    { type: Entry['type'] }
  >;
}

/** How a freeform is described in lists: `degree 3, 8 control points`. */
export function describeFreeform({ type, degree, controlPoints }: FreeformGeometry): string {
  const counts =
    type === 'spline' ? [controlPoints.length] : [controlPoints.length, controlPoints[0].length];
  return `degree ${[degree].flat().join(' × ')}, ${counts.join(' × ')} control points`;
}

/** The knots of the same curve, run from its end to its start. */
export function reversedKnots(knots: number[]): number[] {
  const sum = knots[0] + knots[knots.length - 1];
  return knots.map((knot) => sum - knot).reverse();
}

/** Returns the geometry's fields only. A reflection reverses u, so that deviations keep their sign. */
export function moveFreeform<Entry extends FreeformGeometry>(
  isometry: Isometry,
  entry: Entry,
): Extract<FreeformGeometry, { type: Entry['type'] }>;
export function moveFreeform(isometry: Isometry, entry: FreeformGeometry): FreeformGeometry {
  const reversed = reflects(isometry);
  const move = (points: Vector[]): Vector[] => points.map((point) => movePoint(isometry, point));
  const alongU = (knots: number[]): number[] => (reversed ? reversedKnots(knots) : knots);
  const inOrder = <Item>(items: Item[]): Item[] => (reversed ? items.toReversed() : items);
  return entry.type === 'spline'
    ? {
        ...freeformGeometryOf(entry),
        knots: alongU(entry.knots),
        controlPoints: inOrder(move(entry.controlPoints)),
      }
    : {
        ...freeformGeometryOf(entry),
        knots: [alongU(entry.knots[0]), entry.knots[1]],
        controlPoints: inOrder(entry.controlPoints.map(move)),
      };
}

/** Why these knots do not suit so many control points, if they do not. */
export function knotFault(degree: number, knots: number[], count: number): string | undefined {
  if (count <= degree) return `degree ${degree} needs at least ${degree + 1} control points`;
  if (knots.length !== count + degree + 1)
    return `${count} control points of degree ${degree} need ${count + degree + 1} knots, not ${knots.length}`;
  if (knots.some((knot, at) => knot < knots[at - 1])) return 'they must not decrease';
  const breaks = knots.slice(1, -1).some((knot, at, inner) => knot === inner[at + degree]);
  return breaks || knots[degree] === knots[count]
    ? `a knot may stand ${degree} times, or ${degree + 1} at an end`
    : undefined;
}
