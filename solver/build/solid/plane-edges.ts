/** Exact edges for a plane's ragged boundary: the lines and circles in which its neighbours meet it. */
import {
  DEGREE,
  addScaled,
  cross,
  dot,
  norm,
  normalize,
  subtract,
} from '../../../shared/vector.ts';
import type { Vector } from '../../../shared/vector.ts';
import { noiseTolerance, type FittedScan } from '../copies/copies.ts';
import { distanceToSides } from '../../geometry/polygon.ts';
import type { Surface } from '../faces/trim.ts';
import { PointTree } from '../../math/point-tree.ts';
import {
  distanceTo,
  lengthAlong,
  pointAt,
  type Curve,
} from '../../geometry/curves/intersections.ts';
import { buildProfiles } from '../profile/profiles.ts';
import type { Profile } from '../../topology/profile.ts';
import { flatten, place, type Placement } from '../../topology/body.ts';
import { cornersOf, isClosed } from '../../topology/nest.ts';
import { asFlatFit, type TracedCurve } from './traced-curves.ts';

/** An axis this near to standing on a plane, or to lying along it, is taken to do so. */
const SQUARE = Math.sin(0.5 * DEGREE);
/** Planes that meet at less than this have no clear edge. */
const SHALLOWEST = Math.sin(2 * DEGREE);
/** Neighbours are looked up among at most this many points. */
const MOST_POINTS = 400_000;
const NEIGHBOURS = 48;
/** Of a loop's corners: with fewer on a neighbour's edge, the scan ends there and not the face. */
const LEAST_EXPLAINED = 0.85;
/** In resolutions: how far an exact edge may be from the points, which leave sharp corners empty. */
const FARTHEST = 3;

/** Half the chord at `height` from a circle's centre: 0 where it touches, none where it misses. */
function halfChords(radius: number, height: number, tolerance: number): number[] {
  if (Math.abs(radius - Math.abs(height)) <= tolerance) return [0];
  const squared = radius ** 2 - height ** 2;
  return squared > 0 ? [Math.sqrt(squared), -Math.sqrt(squared)] : [];
}

/** Empty where they meet in another kind of curve. */
function edgesWith(surface: Surface, plane: Placement, tolerance: number): Curve[] {
  const normal = cross(plane.x, plane.y);
  const heightOf = (point: Vector): number => dot(subtract(point, plane.origin), normal);
  const inPlane = (direction: Vector): Vector => [dot(direction, plane.x), dot(direction, plane.y)];
  const circles = (center: Vector, radii: number[]): Curve[] =>
    radii
      .filter((radius) => radius > tolerance)
      .map((radius) => ({ type: 'circle', center: flatten(plane, center), radius }));
  if (surface.type === 'plane') {
    const across = inPlane(surface.normal);
    if (norm(across) < SHALLOWEST) return [];
    const reach = dot(subtract(surface.point, plane.origin), surface.normal) / dot(across, across);
    const point = addScaled([0, 0], across, reach);
    return [{ type: 'line', point, direction: normalize([-across[1], across[0]]) }];
  }
  if (surface.type === 'sphere') {
    return circles(surface.center, halfChords(surface.radius, heightOf(surface.center), tolerance));
  }
  const rise = dot(surface.direction, normal);
  if (surface.type === 'cylinder' && Math.abs(rise) < SQUARE) {
    const direction = normalize(inPlane(surface.direction));
    return halfChords(surface.radius, heightOf(surface.point), tolerance).map((half) => ({
      type: 'line',
      point: addScaled(flatten(plane, surface.point), [-direction[1], direction[0]], half),
      direction,
    }));
  }
  if (norm(inPlane(surface.direction)) > SQUARE) return [];
  const anchor =
    'point' in surface ? surface.point : 'apex' in surface ? surface.apex : surface.center;
  const along = -heightOf(anchor) / rise;
  const center = addScaled(anchor, surface.direction, along);
  if (surface.type === 'cylinder') return circles(center, [surface.radius]);
  if (surface.type === 'cone')
    return circles(center, [along * Math.tan(surface.halfAngle * DEGREE)]);
  const halves = halfChords(surface.minorRadius, along, tolerance);
  return circles(
    center,
    halves.map((half) => surface.majorRadius + half),
  );
}

/** `loop` and the answer are in `plane`, which is where the copy with this label lies. */
export type EdgeFinder = (
  loop: Vector[],
  face: { label: number; plane: Placement; resolution: number },
) => Profile | undefined;

export function edgeFinder({ cloud, labels, result }: FittedScan): EdgeFinder {
  const stride = Math.ceil(labels.length / MOST_POINTS);
  const sample = new Float64Array(3 * Math.ceil(labels.length / stride)).map(
    (_, at) => cloud.positions[3 * stride * Math.floor(at / 3) + (at % 3)],
  );
  const tree = new PointTree(sample);
  const surfaces = new Map(
    result.primitives.flatMap(({ copies }) => copies.map((copy) => [copy.label, copy as Surface])),
  );
  const [indices, squares] = [new Int32Array(NEIGHBOURS), new Float64Array(NEIGHBOURS)];

  return (loop, { label, plane, resolution }) => {
    const traces = new Map<number, TracedCurve[]>();
    const tracesOf = (other: number): TracedCurve[] => {
      const surface = surfaces.get(other);
      if (!surface || other === label) return [];
      if (!traces.has(other)) {
        const curves = edgesWith(surface, plane, result.rms);
        traces.set(
          other,
          curves.map((curve) => ({ id: String(other), curve, points: [] })),
        );
      }
      return traces.get(other)!;
    };
    const reach = resolution + noiseTolerance(result);
    const explained = loop.filter((corner) => {
      const [x, y, z] = place(plane, corner);
      const found = tree.nearestFew(x, y, z, indices, squares);
      // The nearest neighbour comes first, which tells two tangent edges apart.
      const trace = [...indices.subarray(0, found)]
        .flatMap((index) => tracesOf(labels[stride * index]))
        .find(({ curve }) => distanceTo(curve, corner) <= reach);
      trace?.points.push(pointAt(trace.curve, lengthAlong(trace.curve, corner)));
      return trace;
    });
    if (explained.length < LEAST_EXPLAINED * loop.length) return undefined;
    const seen = [...traces.values()].flat().filter(({ points }) => points.length > 1);
    const [profile] = buildProfiles(asFlatFit(seen, result), { observed: true }).profiles;
    if (!profile || !isClosed(profile)) return undefined;
    const corners = cornersOf(profile, 5 * DEGREE);
    const follows = (one: Vector[], other: Vector[]): boolean =>
      one.every((corner) => distanceToSides(other, corner) <= FARTHEST * reach);
    return follows(loop, corners) && follows(corners, loop) ? profile : undefined;
  };
}
