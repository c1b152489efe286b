/**
 * A surface trimmed to its points, in its own parameters. On a plane, u and v are lengths along
 * the frame's x and y. Elsewhere u is the angle about z, from x, and v is the height on a cylinder,
 * the distance from a cone's apex, the latitude on a sphere, or the angle round a torus's tube from
 * its outer equator. Angles are radians. Holes and notches are cut out of planes only.
 */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Cone, Cylinder, Plane, Sphere, Torus } from '../../../shared/geometry.ts';
import { movePositions } from '../../../shared/isometry.ts';
import {
  DEGREE,
  addScaled,
  basisAcross,
  dot,
  mean,
  norm,
  normalize,
  subtract,
  vectorAt,
  type Vector,
} from '../../../shared/vector.ts';
import { thinned } from '../../scan/points/segments.ts';
import {
  simplifyLoop,
  traceBoundary,
  type Area,
  type Boundary,
} from '../../geometry/alpha-shape.ts';
import { convexHull, convexOutline, distanceToSides } from '../../geometry/polygon.ts';
import { angularRange, isWholeTurn, linearRange, type Range } from '../../math/ranges.ts';
import { denseRange, withoutStrayAngles } from '../../math/dense-range.ts';

export type RoundSurface = Cylinder | Cone | Sphere | Torus;
export type Surface = Plane | RoundSurface;

/** Right-handed and orthonormal. */
export interface Frame {
  origin: Vector;
  x: Vector;
  y: Vector;
  z: Vector;
}

export interface FlatPatch {
  surface: Plane;
  frame: Frame;
  /** Corners as (u, v). An outer loop has fewer than three if the points lie in a line. */
  areas: Area[];
  /** The outermost points themselves, where there are enough to tell. */
  boundary?: Boundary;
}

export interface RoundPatch {
  surface: RoundSurface;
  frame: Frame;
  u: Range;
  v: Range;
}

export type Patch = FlatPatch | RoundPatch;

/** A plane's holes and notches are found on at most this many points. */
const BOUNDARY_SAMPLES = 40_000;
/** Of a boundary's resolution: the zigzag that comes of sampling, and is straightened out. */
const ROUGHNESS = 0.25;
/** In resolutions. Chance leaves a bay at an edge, which is half a hole, deeper than a whole one. */
const SHALLOWEST_NOTCH = 1.5;
/** A sphere's pole is chosen on about this many points. */
const POLE_SAMPLES = 2000;
/** Radians. Uneven sampling leaves a principal axis a degree or two off a zone's own. */
const POLE_TILTS = [0.03, 0.02, 0.012, 0.008, 0.005, 0.003];
/** An empty cap with room for fewer points than this is sampling, not a hole. */
const EMPTY_CAP_POINTS = 10;

function frameAt(origin: Vector, z: Vector): Frame {
  const [x, y] = basisAcross(z);
  return { origin, x, y, z };
}

type Coordinate = (x: number, y: number, z: number) => number;

/** Returns a function that evaluates a coordinate at every point, in the frame. */
function measurer(frame: Frame, positions: Float64Array): (of: Coordinate) => Float64Array {
  const axes = [frame.x, frame.y, frame.z];
  const offset = axes.map((axis) => -dot(axis, frame.origin));
  const local = movePositions({ linear: axes.flat(), offset }, positions);
  return (of) => {
    const values = new Float64Array(local.length / 3);
    for (let index = 0; index < values.length; index++) {
      values[index] = of(local[3 * index], local[3 * index + 1], local[3 * index + 2]);
    }
    return values;
  };
}

const turnOf = (angles: Float64Array): Range => angularRange(withoutStrayAngles(angles));
const azimuth: Coordinate = (x, y) => Math.atan2(y, x);
const radial = (x: number, y: number): number => Math.sqrt(x * x + y * y);

function sphereAbout(surface: Sphere, pole: Vector, positions: Float64Array): RoundPatch {
  const frame = frameAt(surface.center, pole);
  const measure = measurer(frame, positions);
  const u = angularRange(measure(azimuth));
  let [low, high] = linearRange(measure((x, y, z) => z / (Math.sqrt(x * x + y * y + z * z) || 1)));
  // A zone's area is proportional to its height.
  const emptyCap = (EMPTY_CAP_POINTS * (high - low)) / (positions.length / 3);
  if (isWholeTurn(u) && low + 1 < emptyCap) low = -1;
  if (isWholeTurn(u) && 1 - high < emptyCap) high = 1;
  return { surface, frame, u, v: [Math.asin(Math.max(low, -1)), Math.asin(Math.min(high, 1))] };
}

/** Of the points' mean direction and principal axes, the pole that gives the smallest patch. */
function choosePole(surface: Sphere, positions: Float64Array): Vector {
  const count = positions.length / 3;
  const size = Math.min(count, POLE_SAMPLES);
  const points = Array.from({ length: size }, (_, index) =>
    vectorAt(positions, Math.floor((index * count) / size)),
  );
  const middle = mean(points);
  const spread = new Matrix(points.map((point) => subtract(point, middle)));
  const { eigenvectorMatrix } = new EigenvalueDecomposition(spread.transpose().mmul(spread), {
    assumeSymmetric: true,
  });
  const sample = Float64Array.from(points.flat());
  const smallest = (poles: Vector[]): Vector =>
    poles
      .filter((pole) => norm(pole) > 0)
      .map((pole) => {
        const { u, v } = sphereAbout(surface, normalize(pole), sample);
        return { pole, area: (u[1] - u[0]) * (Math.sin(v[1]) - Math.sin(v[0])) };
      })
      .reduce((best, next) => (next.area < best.area ? next : best)).pole;
  const axes = eigenvectorMatrix.transpose().to2DArray();
  let pole = smallest([normalize(subtract(middle, surface.center)), ...axes]);
  for (const tilt of POLE_TILTS) {
    const tilted = basisAcross(pole).flatMap((axis) => [
      addScaled(pole, axis, tilt),
      addScaled(pole, axis, -tilt),
    ]);
    pole = normalize(smallest([pole, ...tilted]));
  }
  return pole;
}

function trimPlane(surface: Plane, positions: Float64Array): FlatPatch {
  const frame = frameAt(surface.point, surface.normal);
  const flatten = (points: Float64Array): [Float64Array, Float64Array] => {
    const measure = measurer(frame, points);
    return [measure((x) => x), measure((_, y) => y)];
  };
  const boundary = traceBoundary(...flatten(thinned(positions, BOUNDARY_SAMPLES)));
  const convex = convexOutline(...flatten(positions));
  const whole = { surface, frame, boundary, areas: [{ outer: convex, holes: [] }] };
  if (!boundary) return whole;
  const { areas, resolution } = boundary;
  const simple = (loop: Vector[]): Vector[] => simplifyLoop(loop, ROUGHNESS * resolution);
  const outline = (outer: Vector[]): Vector[] => {
    const candidates =
      areas.length === 1
        ? [convex, simplifyLoop(convexHull(outer), (ROUGHNESS * resolution) / 2)]
        : [];
    const follows = (candidate: Vector[]): boolean =>
      outer.every((corner) => distanceToSides(candidate, corner) < SHALLOWEST_NOTCH * resolution);
    return candidates.find(follows) ?? simple(outer);
  };
  return {
    ...whole,
    areas: areas.map(({ outer, holes }) => ({ outer: outline(outer), holes: holes.map(simple) })),
  };
}

/** `positions` holds at least one point. The cost is linear in their number. */
export function trimToPoints(surface: Surface, positions: Float64Array): Patch {
  switch (surface.type) {
    case 'plane':
      return trimPlane(surface, positions);
    case 'sphere':
      return sphereAbout(surface, choosePole(surface, positions), positions);
    case 'cylinder': {
      const frame = frameAt(surface.point, surface.direction);
      const measure = measurer(frame, positions);
      const v = denseRange(measure((_x, _y, z) => z));
      return { surface, frame, u: turnOf(measure(azimuth)), v };
    }
    case 'cone': {
      const frame = frameAt(surface.apex, surface.direction);
      const measure = measurer(frame, positions);
      const cos = Math.cos(surface.halfAngle * DEGREE);
      const sin = Math.sin(surface.halfAngle * DEGREE);
      const v = denseRange(measure((x, y, z) => Math.max(radial(x, y) * sin + z * cos, 0)));
      return { surface, frame, u: turnOf(measure(azimuth)), v };
    }
    case 'torus': {
      const frame = frameAt(surface.center, surface.direction);
      const measure = measurer(frame, positions);
      const { majorRadius } = surface;
      const v = turnOf(measure((x, y, z) => Math.atan2(z, radial(x, y) - majorRadius)));
      return { surface, frame, u: turnOf(measure(azimuth)), v };
    }
  }
}

/** Distance from the axis, and height along it. */
export function meridian(surface: RoundSurface, v: number): [number, number] {
  switch (surface.type) {
    case 'cylinder':
      return [surface.radius, v];
    case 'cone':
      return [v * Math.sin(surface.halfAngle * DEGREE), v * Math.cos(surface.halfAngle * DEGREE)];
    case 'sphere':
      return [surface.radius * Math.cos(v), surface.radius * Math.sin(v)];
    case 'torus':
      return [
        surface.majorRadius + surface.minorRadius * Math.cos(v),
        surface.minorRadius * Math.sin(v),
      ];
  }
}

export function patchPoint({ surface, frame }: Patch, u: number, v: number): Vector {
  const inPlane = (x: number, y: number): Vector =>
    addScaled(addScaled(frame.origin, frame.x, x), frame.y, y);
  if (surface.type === 'plane') return inPlane(u, v);
  const [radius, height] = meridian(surface, v);
  return addScaled(inPlane(radius * Math.cos(u), radius * Math.sin(u)), frame.z, height);
}
