/**
 * A surface trimmed to its points, as ranges of its own parameters. Holes and notches are cut out of
 * planes only.
 */
import {
  addScaled,
  basisAcross,
  norm,
  normalize,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import {
  simplifyLoop,
  traceBoundary,
  type Area,
  type Boundary,
} from '../../geometry/alpha-shape.ts';
import { convexHull, convexOutline, distanceToSides } from '../../geometry/polygon.ts';
import { sampleOf, type Surface } from '../../geometry/surface.ts';
import type { FaceSurface } from '../../geometry/surfaces/patch.ts';
import { denseRange, withoutOutlyingAngles } from '../../math/dense-range.ts';
import { angularRange, isWholeTurn, linearRange, type Range } from '../../math/ranges.ts';
import { thinned } from '../../math/sampling.ts';
import { leastBy } from '../../math/statistics.ts';

export interface FlatPatch {
  surface: Surface;
  /** Corners as (u, v). An outer loop has fewer than three if the points lie in a line. */
  areas: Area[];
  /** The outermost points themselves, where there are enough to tell. */
  boundary?: Boundary;
}

export interface RoundPatch {
  surface: Surface;
  u: Range;
  v: Range;
}

export type Patch = FlatPatch | RoundPatch;

/** A plane's holes and notches are found on at most this many points. */
const BOUNDARY_SAMPLES = 40_000;
/** A zigzag under this share of a boundary's resolution comes of sampling, and is straightened out. */
const ROUGHNESS = 0.25;
/** A notch must be this many times the resolution deep: chance leaves deeper bays at an edge than holes. */
const SHALLOWEST_NOTCH = 1.5;
/** A sphere's pole is chosen on about this many points. */
const POLE_SAMPLES = 2000;
/** The tilts tried on a pole, in radians. Uneven sampling leaves a principal axis a degree or two off. */
const POLE_TILTS = [0.03, 0.02, 0.012, 0.008, 0.005, 0.003];
/** An empty cap with room for fewer points than this is sampling, not a hole. */
const EMPTY_CAP_POINTS = 10;

function parametersAt(surface: FaceSurface, positions: Float64Array): [Float64Array, Float64Array] {
  const [us, vs] = [0, 1].map(() => new Float64Array(positions.length / 3));
  for (let index = 0, at = 0; index < us.length; index++, at += 3) {
    const parameters = surface.parametersOf(positions[at], positions[at + 1], positions[at + 2]);
    us[index] = parameters[0];
    vs[index] = parameters[1];
  }
  return [us, vs];
}

function sphereAbout(sphere: Surface, pole: Vector, positions: Float64Array): RoundPatch {
  const surface = sphere.with({ direction: pole });
  const [us, vs] = parametersAt(surface, positions);
  const u = angularRange(us);
  let [low, high] = linearRange(vs).map(Math.sin);
  // A zone's area is proportional to its height.
  const emptyCap = (EMPTY_CAP_POINTS * (high - low)) / us.length;
  if (isWholeTurn(u) && low + 1 < emptyCap) low = -1;
  if (isWholeTurn(u) && 1 - high < emptyCap) high = 1;
  return { surface, u, v: [Math.asin(low), Math.asin(high)] };
}

const turnOf = (angles: Float64Array): Range => angularRange(withoutOutlyingAngles(angles));

/** The pole that gives the smallest patch, starting from the points' mean direction and principal axes. */
function choosePole(sphere: Surface, all: Float64Array): Vector {
  const { positions, centroid, directions } = sampleOf({ positions: thinned(all, POLE_SAMPLES) });
  const areaAbout = (pole: Vector): number => {
    const { u, v } = sphereAbout(sphere, pole, positions);
    return (u[1] - u[0]) * (Math.sin(v[1]) - Math.sin(v[0]));
  };
  const smallest = (poles: Vector[]): Vector =>
    leastBy(poles.filter((pole) => norm(pole) > 0).map(normalize), areaAbout);
  return POLE_TILTS.reduce(
    (pole, tilt) =>
      smallest([
        pole,
        ...basisAcross(pole).flatMap((axis) =>
          [tilt, -tilt].map((by) => addScaled(pole, axis, by)),
        ),
      ]),
    smallest([subtract(centroid, sphere.point), ...directions]),
  );
}

/** The areas that some points fill, in the parameters of a plane or a B-spline patch. */
export function areasOn(surface: FaceSurface, positions: Float64Array): Omit<FlatPatch, 'surface'> {
  const boundary = traceBoundary(...parametersAt(surface, thinned(positions, BOUNDARY_SAMPLES)));
  const convex = convexOutline(...parametersAt(surface, positions));
  const whole = { boundary, areas: [{ outer: convex, holes: [] }] };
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

/** Trims a surface to one or more points. The cost is linear in their number. */
export function trimToPoints(surface: Surface, positions: Float64Array): Patch {
  if (surface.isFlat) return { surface, ...areasOn(surface, positions) };
  if (!surface.hasAxis) return sphereAbout(surface, choosePole(surface, positions), positions);
  const [us, vs] = parametersAt(surface, positions);
  const { periodic, poles: [apex = -Infinity] = [] } = surface.domain[1];
  return {
    surface,
    u: turnOf(us),
    v: periodic ? turnOf(vs) : denseRange(vs.map((v) => Math.max(v, apex))),
  };
}
