/** The face under a point that the user picked. */
import { UNASSIGNED, type Cloud } from '../../../shared/cloud.ts';
import type { PrimitiveGeometry } from '../../../shared/geometry.ts';
import type { SurfaceType } from './surface.ts';
import { segmentSurfaces } from './segment-surfaces.ts';

export interface GrowOptions {
  /** By default, the simplest that fits. */
  type?: SurfaceType;
  /** How far a point may lie from the face, in millimetres. By default, from the noise. */
  tolerance?: number;
}

export interface GrownFace {
  geometry: PrimitiveGeometry;
  /** Indices into the cloud, rising. */
  points: Int32Array;
  rms: number;
}

/** Undefined where no primitive fits. */
export function growFromSeed(
  cloud: Cloud,
  pointIndex: number,
  { tolerance }: GrowOptions = {},
): GrownFace | undefined {
  const { labels, faces } = segmentSurfaces(cloud, { tolerance });
  const label = labels[pointIndex];
  if (label === UNASSIGNED) return undefined;
  const points = Int32Array.from(labels.keys()).filter((point) => labels[point] === label);
  return { geometry: faces[label].geometry, points, rms: faces[label].rms };
}
