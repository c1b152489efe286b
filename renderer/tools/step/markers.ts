/** A symmetry's plane, axis or arrow, sized to the faces that it holds for. */
import type { FaceSymmetry } from '../../../shared/brep-analysis.ts';
import type { StepShape } from '../../../shared/step-model.ts';
import { add, addScaled, basisAcross, cross, distance, dot } from '../../../shared/vector.ts';
import { norm, normalize, reject, subtract, type Vector } from '../../../shared/vector.ts';
import type { SurfaceMesh } from '../../drawing/surface-layer.ts';
import { directionOf } from './entries.ts';
import { cornersOf } from './faces.ts';

export interface Marker {
  polylines: number[][];
  /** Of a plane. */
  mesh?: SurfaceMesh;
}

/** How far they stand out from their faces, as shares of the model's diagonal. */
const PLANE_MARGIN = 0.04;
const AXIS_MARGIN = 0.12;

function span(points: Vector[], from: Vector, direction: Vector, margin: number): number[] {
  let [low, high] = [Infinity, -Infinity];
  const level = dot(from, direction);
  for (const point of points) {
    const along = dot(point, direction) - level;
    [low, high] = [Math.min(low, along), Math.max(high, along)];
  }
  return [low - margin, high + margin];
}

function plane(points: Vector[], point: Vector, normal: Vector, margin: number): Marker {
  const sizes = normal.map(Math.abs);
  const flattest = sizes.lastIndexOf(Math.min(...sizes));
  const up = normalize(reject([0, 0, 0].with(flattest, 1), normal));
  const across = cross(normal, up);
  const [left, right] = span(points, point, across, margin);
  const [bottom, top] = span(points, point, up, margin);
  const at = (x: number, y: number): Vector => addScaled(addScaled(point, across, x), up, y);
  const positions = [at(left, bottom), at(right, bottom), at(right, top), at(left, top)].flat();
  return {
    polylines: [[...positions, ...at(left, bottom)]],
    mesh: { positions, triangles: [0, 1, 2, 0, 2, 3] },
  };
}

/** One arrow a step, from the first face of the row. */
function arrows(centroids: Vector[], step: Vector, count: number, head: number): Marker {
  const first = centroids.reduce((a, b) => (dot(subtract(b, a), step) < 0 ? b : a));
  const size = Math.min(head, norm(step) / 4);
  const along = normalize(step);
  const polylines = Array.from({ length: count - 1 }, (_, copy) => {
    const tail = addScaled(first, step, copy);
    const tip = add(tail, step);
    const barb = (side: Vector, sense: number): Vector =>
      addScaled(addScaled(tip, along, -size), side, (sense * size) / 3);
    const barbs = basisAcross(along).map((side) => [barb(side, 1), tip, barb(side, -1)].flat());
    return [[...tail, ...tip], ...barbs];
  });
  return { polylines: polylines.flat() };
}

export function markersOf(shape: StepShape, symmetries: FaceSymmetry[]): Marker[] {
  const diagonal = distance(shape.min, shape.max);
  let everyCorner: Vector[] | undefined;
  return symmetries.map((symmetry) => {
    const faces = [...symmetry.faces, ...symmetry.facesButForAnEdge];
    if (faces.length === 0) return { polylines: [] };
    if (symmetry.type === 'translation') {
      const repeated = symmetry.faces.length > 0 ? symmetry.faces : faces;
      const centroids = repeated.map((face) => shape.faces[face].centroid);
      return arrows(centroids, symmetry.step, symmetry.count ?? 2, PLANE_MARGIN * diagonal);
    }
    const points = symmetry.global
      ? (everyCorner ??= cornersOf(shape, faces))
      : cornersOf(shape, faces);
    const [point, direction] = [symmetry.point, directionOf(symmetry)];
    if (symmetry.type === 'mirror') return plane(points, point, direction, PLANE_MARGIN * diagonal);
    const ends = span(points, point, direction, AXIS_MARGIN * diagonal);
    return { polylines: [ends.flatMap((along) => addScaled(point, direction, along))] };
  });
}
