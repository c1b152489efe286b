/** Triangles and edges of a trimmed surface. Triangles face the side of positive deviation. */
import earcut from 'earcut';
import { movePositions, reflects, type Isometry } from '../../../shared/isometry.ts';
import type { OverlayMesh } from '../../../shared/overlay.ts';
import { DEGREE, pack, type Vector } from '../../../shared/vector.ts';
import { isWholeTurn, type Range } from '../../math/ranges.ts';
import type { FlatPatch, Patch, RoundPatch } from './trim.ts';

export interface PatchMesh {
  mesh: OverlayMesh;
  /** The boundary, without seams. A closed polyline repeats its first position. */
  polylines: Float64Array[];
}

/** The angle that a facet spans, in radians. Its chord stays within 0.1% of the radius of its arc. */
export const ANGLE_STEP = 5 * DEGREE;

export function polygonMesh(corners: Vector[]): PatchMesh {
  const fan = corners.slice(2).flatMap((_, index) => [0, index + 1, index + 2]);
  return {
    mesh: { positions: pack(corners), triangles: Uint32Array.from(fan) },
    polylines: [pack([...corners, corners[0]])],
  };
}

function flatMesh(patch: FlatPatch): PatchMesh {
  const place = (corners: Vector[]): Float64Array =>
    pack(corners.map(([u, v]) => patch.surface.evaluate(u, v)));
  const corners: Vector[] = [];
  const polylines: Float64Array[] = [];
  const triangles = patch.areas.flatMap(({ outer, holes }) => {
    const first = corners.length;
    const starts = [outer, ...holes].map((loop) => {
      polylines.push(place([...loop, loop[0]]));
      return corners.push(...loop) - loop.length - first;
    });
    return earcut(corners.slice(first).flat(), starts.slice(1)).map((index) => first + index);
  });
  return { mesh: { positions: place(corners), triangles: Uint32Array.from(triangles) }, polylines };
}

function divide(range: Range, step: number): number[] {
  const [from, to] = range;
  const count = Math.max(Math.ceil((to - from) / step), 1);
  return Array.from({ length: count + 1 }, (_, index) => from + ((to - from) * index) / count);
}

function roundMesh(patch: RoundPatch, step: number): PatchMesh {
  const { periodic, poles = [] } = patch.surface.domain[1];
  const closedInU = isWholeTurn(patch.u);
  const closedInV = periodic && isWholeTurn(patch.v);
  const us = divide(patch.u, step);
  const vs = divide(patch.v, patch.surface.hasCentre ? step : Infinity);
  if (closedInU) us[us.length - 1] = us[0];
  if (closedInV) vs[vs.length - 1] = vs[0];
  const rows = vs.map((v) => us.map((u) => patch.surface.evaluate(u, v)));

  const triangles: number[] = [];
  for (let row = 1; row < vs.length; row++) {
    for (let column = 1; column < us.length; column++) {
      const above = row * us.length + column;
      const below = above - us.length;
      triangles.push(below - 1, below, above, below - 1, above, above - 1);
    }
  }

  const rims = closedInV ? [] : [0, vs.length - 1].filter((row) => !poles.includes(vs[row]));
  const sides = closedInU ? [] : [0, us.length - 1];
  return {
    mesh: { positions: pack(rows.flat()), triangles: Uint32Array.from(triangles) },
    polylines: [
      ...rims.map((row) => pack(rows[row])),
      ...sides.map((column) => pack(rows.map((row) => row[column]))),
    ],
  };
}

/** `step` is the largest angle, in radians, that one facet spans. */
export function meshPatch(patch: Patch, step = ANGLE_STEP): PatchMesh {
  return 'areas' in patch ? flatMesh(patch) : roundMesh(patch, step);
}

export function moveMesh(isometry: Isometry, { mesh, polylines }: PatchMesh): PatchMesh {
  return {
    mesh: {
      positions: movePositions(isometry, mesh.positions),
      triangles: reflects(isometry) ? mesh.triangles.toReversed() : mesh.triangles.slice(),
    },
    polylines: polylines.map((polyline) => movePositions(isometry, polyline)),
  };
}
