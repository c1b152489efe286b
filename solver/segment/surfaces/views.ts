/** Ways to look along a face, so that it and the faces that it has taken in become one profile. */
import type { Vector } from '../../../shared/vector.ts';
import {
  cylinderAlong,
  pairsAbout,
  pairsAcross,
  planeStart,
  revolvedAbout,
  type Arc,
  type Sample,
} from './starts.ts';
import type { Axis, Surface } from './surface.ts';

export interface View {
  /** Two coordinates for each point. */
  pairsOf(points: number[]): number[];
  /** The surface whose profile is the line or arc through some points. */
  surfaceOf(sample: Sample, straight: boolean): Surface;
}

function viewAlong(positions: Float64Array, direction: Vector): View {
  return {
    pairsOf: (points) => pairsAcross(positions, points, direction),
    surfaceOf: (sample, straight) =>
      straight ? planeStart(sample) : cylinderAlong(sample, direction),
  };
}

function viewAround(positions: Float64Array, axis: Axis): View {
  return {
    pairsOf: (points) => pairsAbout(positions, points, axis),
    surfaceOf: (sample, straight) => revolvedAbout(sample, straight ? 'cone' : 'torus', axis),
  };
}

/** `axes` are those of the faces beside it. */
export function viewsOf(surface: Surface, { positions, directions }: Sample, axes: Axis[]): View[] {
  const around = (surface.hasAxis ? [surface, ...axes.slice(0, 1)] : axes).map((axis) =>
    viewAround(positions, axis),
  );
  if (surface.type === 'cylinder') return [...around, viewAlong(positions, surface.direction)];
  if (surface.type !== 'plane') return around;
  return [...around, ...directions.slice(1).map((way) => viewAlong(positions, way))];
}

/** Each point's place along the line or arc that fits them all. */
export function placesAlong(pairs: number[], { x, y, cos, sin, curvature }: Arc): Float64Array {
  const places = new Float64Array(pairs.length / 2);
  for (let index = 0; index < places.length; index++) {
    const dx = pairs[2 * index] - x;
    const dy = pairs[2 * index + 1] - y;
    const along = dy * cos - dx * sin;
    places[index] = curvature
      ? Math.atan2(curvature * along, 1 + curvature * (dx * cos + dy * sin))
      : along;
  }
  return places;
}
