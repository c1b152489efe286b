/** The triangles, edges and corners of some of a model's faces. */
import type { StepShape } from '../../../shared/step-model.ts';
import { dot, vectorAt, type Vector } from '../../../shared/vector.ts';
import type { LevelPlane } from '../../drawing/display-cloud.ts';
import type { SurfaceMesh } from '../../drawing/surface-layer.ts';
import { toScreen, type View } from '../../drawing/view.ts';

function between(values: ArrayLike<number>, from: number, to: number): number[] {
  return Array.prototype.slice.call(values, 3 * from, 3 * to);
}

export function meshOf({ mesh }: StepShape, faces: number[]): SurfaceMesh {
  const { positions, normals, triangles, faceStarts } = mesh;
  const own = faces.flatMap((face) => between(triangles, faceStarts[face], faceStarts[face + 1]));
  return { positions, normals, triangles: own };
}

export function edgesOf(shape: StepShape, faces: number[]): number[][] {
  const { edgePositions, edgeStarts } = shape.mesh;
  const edges = new Set(faces.flatMap((face) => shape.faces[face].edges));
  return [...edges].map((edge) => between(edgePositions, edgeStarts[edge], edgeStarts[edge + 1]));
}

export function cornersOf(shape: StepShape, faces: number[]): Vector[] {
  const { positions, triangles } = meshOf(shape, faces);
  return [...new Set(triangles)].map((vertex) => vectorAt(positions, vertex));
}

/** The face that is seen at the cursor. */
export function faceAt(
  { mesh: { positions, triangles, faceStarts } }: StepShape,
  view: View,
  [x, y]: Vector,
  clip?: LevelPlane,
): number | undefined {
  const seen = Array.from({ length: positions.length / 3 }, (_, vertex) =>
    toScreen(view, vectorAt(positions, vertex)),
  );
  const areaTo = (a: Vector, b: Vector): number =>
    (a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x);
  let nearest: { face?: number; height: number } = { height: -Infinity };
  for (let face = 0; face + 1 < faceStarts.length; face++) {
    for (let triangle = faceStarts[face]; triangle < faceStarts[face + 1]; triangle++) {
      const corners = vectorAt(triangles, triangle);
      const [a, b, c] = corners.map((corner) => seen[corner]);
      const areas = [areaTo(b, c), areaTo(c, a), areaTo(a, b)];
      const whole = areas[0] + areas[1] + areas[2];
      if (whole === 0 || areas.some((area) => area * whole < 0)) continue;
      const height = dot(areas, [a[2], b[2], c[2]]) / whole;
      const levels = clip && corners.map((corner) => dot(vectorAt(positions, corner), clip.normal));
      const cutAway = clip && levels && dot(areas, levels) / whole > clip.level;
      if (height > nearest.height && !cutAway) nearest = { face, height };
    }
  }
  return nearest.face;
}
