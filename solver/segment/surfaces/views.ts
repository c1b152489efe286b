/** Ways to look along a face, so that it and the faces that it has taken in become one profile. */
import type { Vector } from '../../../shared/vector.ts';
import { along, type Arc } from '../../geometry/curves/arc.ts';
import type { Axis } from '../../geometry/shape.ts';
import type { Sample, Surface } from '../../geometry/surface.ts';
import { coneAbout } from '../../geometry/surfaces/cone.ts';
import { cylinderAlong } from '../../geometry/surfaces/cylinder.ts';
import { bestPlane } from '../../geometry/surfaces/plane.ts';
import { torusAbout } from '../../geometry/surfaces/torus.ts';
import { pairsAbout, pairsAcross } from '../../geometry/surfaces/views.ts';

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
      straight ? bestPlane(sample) : cylinderAlong(sample, direction),
  };
}

function viewAround(positions: Float64Array, axis: Axis): View {
  return {
    pairsOf: (points) => pairsAbout(positions, points, axis),
    surfaceOf: (sample, straight) => (straight ? coneAbout : torusAbout)(sample, axis),
  };
}

/** The views to try of a face. `axes` are those of the faces beside it. */
export function viewsOf(surface: Surface, { positions, directions }: Sample, axes: Axis[]): View[] {
  const around = (surface.hasAxis ? [surface, ...axes.slice(0, 1)] : axes).map((axis) =>
    viewAround(positions, axis),
  );
  if (surface.type === 'cylinder') return [...around, viewAlong(positions, surface.direction)];
  if (surface.type !== 'plane') return around;
  return [...around, ...directions.slice(1).map((way) => viewAlong(positions, way))];
}

/** Each point's place along the line or arc that fits them all. */
export function placesAlong(pairs: number[], arc: Arc): Float64Array {
  return new Float64Array(pairs.length / 2).map((_, at) =>
    along(arc, pairs[2 * at], pairs[2 * at + 1]),
  );
}
