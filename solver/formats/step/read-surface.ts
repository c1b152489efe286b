/** Describes the surface of one of the kernel's faces. */
import type { OpenCascadeInstance, TopoDS_Face } from 'replicad-opencascadejs';
import type { BrepFace } from '../../../shared/brep.ts';
import type { PrimitiveGeometry } from '../../../shared/geometry.ts';
import {
  addScaled,
  cross,
  DEGREE,
  distance,
  dot,
  mean,
  norm,
  normalize,
  scale,
  subtract,
  TURN,
  type Vector,
} from '../../../shared/vector.ts';
import { worstDistance } from '../../geometry/surface.ts';
import { sampleFreeform } from '../../geometry/surfaces/freeform.ts';
import { surfaceOf } from '../../geometry/surfaces/index.ts';
import { recognise } from '../../geometry/surfaces/recognise.ts';
import { coordinatesOf, owning, visitShapes } from './kernel-shapes.ts';

type FaceSurface = Pick<BrepFace, 'geometry' | 'recognised' | 'outward' | 'samples' | 'slack'>;
type PointAt = (u: number, v: number) => Vector;

/** Where a primitive is sampled, as shares of its parameters' ranges: the middle first, then unevenly. */
// prettier-ignore
const PRIMITIVE_SAMPLES = [[0.45, 0.5], [0, 0], [1, 1], [0, 1], [1, 0], [0.3, 0], [0.7, 1], [0.65, 0.2], [0.2, 0.8]];
const SCAN_LINES = 11;
const SAMPLES_A_LINE = 7;
const OUTLINE_SEGMENTS = 16;
/** Samples that miss by more than this many mm lie on a branch of the surface that our distance omits. */
const EXACT = 1e-6;

/** The kernel binds no cone or torus, so all five are read off their parametrisations. */
function primitiveOf(
  type: string,
  at: PointAt,
  [low, high]: number[],
): PrimitiveGeometry | undefined {
  const parallel = (v: number): { center: Vector; direction: Vector; radius: number } => {
    const [a, b, c] = [0, 1, 2].map((third) => at((third * TURN) / 3, v));
    const center = mean([a, b, c]);
    return {
      center,
      direction: normalize(cross(subtract(b, a), subtract(c, a))),
      radius: distance(a, center),
    };
  };
  switch (type) {
    case 'GeomAbs_Plane': {
      const point = at(0, 0);
      const normal = normalize(cross(subtract(at(1000, 0), point), subtract(at(0, 1000), point)));
      return { type: 'plane', point, normal };
    }
    case 'GeomAbs_Cylinder': {
      const { center, direction, radius } = parallel((low + high) / 2);
      return { type: 'cylinder', point: center, direction, radius };
    }
    case 'GeomAbs_Sphere': {
      const { center, radius } = parallel(0);
      return { type: 'sphere', center, radius };
    }
    case 'GeomAbs_Cone': {
      const [narrow, wide] = [parallel(low), parallel(high)].sort((a, b) => a.radius - b.radius);
      const rise = subtract(wide.center, narrow.center);
      const direction = scale(wide.direction, Math.sign(dot(rise, wide.direction)));
      const slope = (wide.radius - narrow.radius) / norm(rise);
      const apex = addScaled(wide.center, direction, -wide.radius / slope);
      return { type: 'cone', apex, direction, halfAngle: Math.atan(slope) / DEGREE };
    }
    case 'GeomAbs_Torus': {
      const { center, direction, radius } = parallel(0);
      const minorRadius = distance(at(0, 0), at(0, Math.PI)) / 2;
      return { type: 'torus', center, direction, majorRadius: radius - minorRadius, minorRadius };
    }
    default:
      return undefined;
  }
}

/** Parameters inside the trimmed face, along lines that cross its outline. The middle one is first. */
function insideParameters(
  openCascade: OpenCascadeInstance,
  face: TopoDS_Face,
  [low, high]: number[],
): Vector[] {
  const segments: [Vector, Vector][] = [];
  visitShapes(openCascade, face, 'EDGE', (edge) =>
    owning((own) => {
      const curve = own(
        new openCascade.BRepAdaptor_Curve2d(own(openCascade.TopoDS.Edge(edge)), face),
      );
      const [first, last] = [curve.FirstParameter(), curve.LastParameter()];
      const points = Array.from({ length: OUTLINE_SEGMENTS + 1 }, (_, step) => {
        const point = own(curve.Value(first + ((last - first) * step) / OUTLINE_SEGMENTS));
        return [point.X(), point.Y()];
      });
      points.slice(1).forEach((point, step) => segments.push([points[step], point]));
    }),
  );
  const inside: Vector[] = [];
  for (let line = 0; line < SCAN_LINES; line++) {
    const v = low + ((high - low) * (line + 0.47)) / SCAN_LINES;
    const crossings = segments
      .filter(([a, b]) => a[1] < v !== b[1] < v)
      .map(([a, b]) => a[0] + ((b[0] - a[0]) * (v - a[1])) / (b[1] - a[1]))
      .sort((a, b) => a - b);
    // Each line is shifted, so that together they sample a swept profile densely.
    const shift = 0.1 + 0.8 * ((line * 0.618) % 1);
    for (let at = 0; at + 1 < crossings.length; at += 2) {
      for (let step = 0; step < SAMPLES_A_LINE; step++) {
        inside.push([
          crossings[at] + ((crossings[at + 1] - crossings[at]) * (step + shift)) / SAMPLES_A_LINE,
          v,
        ]);
      }
    }
  }
  return [...inside.splice(inside.length >> 1, 1), ...inside];
}

export function readSurface(openCascade: OpenCascadeInstance, face: TopoDS_Face): FaceSurface {
  return owning((own) => {
    const adaptor = own(new openCascade.BRepAdaptor_Surface(face, true));
    const rangeU = [adaptor.FirstUParameter(), adaptor.LastUParameter()];
    const rangeV = [adaptor.FirstVParameter(), adaptor.LastVParameter()];
    const parametersAt = ([u, v]: Vector): Vector => [
      rangeU[0] + u * (rangeU[1] - rangeU[0]),
      rangeV[0] + v * (rangeV[1] - rangeV[0]),
    ];
    const point = own(new openCascade.gp_Pnt());
    const [alongU, alongV] = [own(new openCascade.gp_Vec()), own(new openCascade.gp_Vec())];
    const at: PointAt = (u, v) => {
      adaptor.D0(u, v, point);
      return coordinatesOf(point);
    };
    const sense = face.Orientation() === 'TopAbs_REVERSED' ? -1 : 1;
    const outwardAt = ([u, v]: Vector): Vector => {
      adaptor.D1(u, v, point, alongU, alongV);
      return scale(normalize(cross(coordinatesOf(alongU), coordinatesOf(alongV))), sense);
    };
    const facing = (
      geometry: PrimitiveGeometry,
      [u, v]: Vector,
    ): Pick<FaceSurface, 'geometry' | 'outward'> => {
      const middle = at(u, v);
      const outward =
        dot(surfaceOf(geometry).project(middle).normal, outwardAt([u, v])) < 0 ? -1 : 1;
      if (geometry.type !== 'plane') return { geometry, outward };
      const { normal } = geometry;
      const foot = addScaled(middle, normal, dot(subtract(geometry.point, middle), normal));
      return {
        geometry: { type: 'plane', point: foot, normal: scale(normal, outward) },
        outward: 1,
      };
    };

    const spread = PRIMITIVE_SAMPLES.map(parametersAt);
    const stated = primitiveOf(adaptor.GetType(), at, rangeV);
    if (stated) {
      const samples = spread
        .slice(0, stated.type === 'plane' ? 5 : undefined)
        .map(([u, v]) => at(u, v));
      if (worstDistance(surfaceOf(stated), samples) <= EXACT) {
        return { ...facing(stated, spread[0]), recognised: false, samples, slack: 0 };
      }
    }
    const inside = insideParameters(openCascade, face, rangeV);
    const parameters = inside.length >= spread.length ? inside : spread;
    const samples = parameters.map(([u, v]) => at(u, v));
    const fitted = recognise(samples, parameters.map(outwardAt));
    if (fitted) {
      return {
        ...facing(fitted.surface.geometry(), parameters[0]),
        recognised: true,
        samples,
        slack: fitted.slack,
      };
    }
    const grid = sampleFreeform((u, v) => at(...(parametersAt([u, v]) as [number, number])));
    return { ...grid, outward: sense, recognised: false, samples };
  });
}
