/** Describes one of the kernel's edges. */
import type { OpenCascadeInstance, TopoDS_Edge } from 'replicad-opencascadejs';
import type { Vector } from '../../../shared/vector.ts';
import {
  arcCurve,
  distanceToSegment,
  lineCurve,
  polylineCurve,
  simpleCurveThrough,
} from '../../geometry/curves/space-curve.ts';
import type { Curve } from '../../geometry/curves/space-curve.ts';
import { coordinatesOf, owning, takeVector } from './kernel-shapes.ts';

/** A polyline may leave its curve by this share of its length. The faces' surfaces decide finer matters. */
const RELATIVE_SAG = 1e-4;
const FIRST_SEGMENTS = 12;
const MOST_HALVINGS = 6;
/** A spline within this many mm of a line or circle is one. */
const SIMPLE_CURVE_TOLERANCE = 1e-4;

function splineCurve(at: (share: number) => Vector, slack: number): Curve {
  const coarse = Array.from({ length: FIRST_SEGMENTS + 1 }, (_, step) => at(step / FIRST_SEGMENTS));
  const sag = RELATIVE_SAG * polylineCurve(coarse, 0).length;
  const points = [coarse[0]];
  const divide = (from: number, to: number, end: Vector, halvings: number): void => {
    const half = (from + to) / 2;
    const middle = at(half);
    if (halvings === 0 || distanceToSegment(points[points.length - 1], end, middle) <= 2 * sag) {
      points.push(middle, end);
      return;
    }
    divide(from, half, middle, halvings - 1);
    divide(half, to, end, halvings - 1);
  };
  for (let step = 1; step <= FIRST_SEGMENTS; step++) {
    divide((step - 1) / FIRST_SEGMENTS, step / FIRST_SEGMENTS, coarse[step], MOST_HALVINGS);
  }
  return (
    simpleCurveThrough(points, SIMPLE_CURVE_TOLERANCE, slack) ??
    polylineCurve(points, slack + 2 * sag)
  );
}

/** An edge's curve. `slack` is what the kernel allows at its vertices. */
export function readCurve(
  openCascade: OpenCascadeInstance,
  edge: TopoDS_Edge,
  slack: number,
): Curve {
  return owning((own) => {
    const adaptor = own(new openCascade.BRepAdaptor_Curve(edge));
    const first = adaptor.FirstParameter();
    const range = adaptor.LastParameter() - first;
    const point = own(new openCascade.gp_Pnt());
    const at = (share: number): Vector => {
      adaptor.D0(first + share * range, point);
      return coordinatesOf(point);
    };
    const type = adaptor.GetType();
    if (type === 'GeomAbs_Line') return lineCurve(at(0), at(1), slack);
    if (type === 'GeomAbs_Circle') {
      const circle = own(adaptor.Circle());
      const center = takeVector(circle.Location());
      const direction = takeVector(own(circle.Axis()).Direction());
      return arcCurve({ center, direction, radius: circle.Radius(), sweep: range }, at(0), slack);
    }
    const curve = splineCurve(at, slack);
    return type === 'GeomAbs_Ellipse' && curve.curve === 'spline'
      ? { ...curve, curve: 'ellipse' }
      : curve;
  });
}
