/** The box around a part's faces, without the curves of any annotations in its file. */
import type { OpenCascadeInstance, TopoDS_Face } from 'replicad-opencascadejs';
import type { Brep, BrepEdge, BrepFace } from '../../../shared/brep.ts';
import {
  addScaled,
  cross,
  normalize,
  reject,
  subtract,
  TURN,
  type Vector,
} from '../../../shared/vector.ts';
import { pointAlong } from '../../geometry/curves/space-curve.ts';
import type { Surface } from '../../geometry/surface.ts';
import { surfaceOf } from '../../geometry/surfaces/index.ts';
import { owning, takeVector } from './kernel-shapes.ts';

const SENSES = [0, 1, 2].flatMap((axis) => [1, -1].map((sign) => [0, 0, 0].with(axis, sign)));
/** A face that may bulge past the edges' box by less than this many mm is not worth asking the kernel about. */
const FLUSH = 1e-5;

function extremesOf(edge: BrepEdge): Vector[] {
  const { arc, points } = edge;
  if (!arc) return points;
  const radial = subtract(points[0], arc.center);
  const ahead = cross(arc.direction, radial);
  const angles = [0, 1, 2]
    .flatMap((axis) =>
      [0, Math.PI].map((half) => (Math.atan2(ahead[axis], radial[axis]) + half + TURN) % TURN),
    )
    .filter((angle) => angle < arc.sweep);
  return [...points, ...angles.map((angle) => pointAlong(edge, angle * arc.radius))];
}

/** The points where the whole surface reaches farthest along an axis. */
function bulgesOf({ hasCentre, vertex, point, direction, radius, majorRadius }: Surface): Vector[] {
  if (!hasCentre) return vertex ? [vertex] : [];
  return SENSES.map((sense) =>
    addScaled(addScaled(point, normalize(reject(sense, direction)), majorRadius), sense, radius),
  );
}

/** The kernel's exact box is slow, so it is asked only about faces that may bulge past the edges. */
export function boundsOf(
  openCascade: OpenCascadeInstance,
  shapes: TopoDS_Face[],
  faces: BrepFace[],
  edges: BrepEdge[],
): Pick<Brep, 'min' | 'max'> {
  const [min, max] = [Infinity, -Infinity].map((start) => [start, start, start]);
  const include = (point: Vector): void =>
    point.forEach((value, axis) => {
      min[axis] = Math.min(min[axis], value);
      max[axis] = Math.max(max[axis], value);
    });
  const outside = (point: Vector): boolean =>
    point.some((value, axis) => value < min[axis] - FLUSH || value > max[axis] + FLUSH);
  for (const edge of edges) extremesOf(edge).forEach(include);
  faces.forEach(({ geometry, samples }, face) => {
    if (!(geometry.type === 'freeform' ? samples : bulgesOf(surfaceOf(geometry))).some(outside))
      return;
    owning((own) => {
      const box = own(new openCascade.Bnd_Box());
      openCascade.BRepBndLib.AddOptimal(shapes[face], box, false, false);
      [box.CornerMin(), box.CornerMax()].map(takeVector).forEach(include);
    });
  });
  return { min, max };
}
