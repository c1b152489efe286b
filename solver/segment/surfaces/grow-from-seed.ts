/** The face under a point that the user picked. */
import { UNASSIGNED, type Cloud } from '../../../shared/cloud.ts';
import type { PrimitiveGeometry } from '../../../shared/geometry.ts';
import { PointTree } from '../../math/point-tree.ts';
import { describe } from './assign.ts';
import { settleBorders } from './borders.ts';
import { SURFACE_TYPES, chooseSurface } from './choose.ts';
import { patchAround } from './field.ts';
import { GROWTH_BAND, Grower, type Region } from './grow.ts';
import { noiseOf } from './noise.ts';
import {
  FIT_POINTS,
  LEAST_FACE_POINTS,
  addFace,
  emptyPartition,
  type Partition,
} from './partition.ts';
import { thin } from '../../geometry/surfaces/refine.ts';
import { findFaces } from './segment-surfaces.ts';
import { sampleOf } from './starts.ts';
import { geometryOf, type SurfaceType } from './surface.ts';
import { workingCloudOf, type WorkingCloud } from './working-cloud.ts';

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

const PATCH_POINTS = 40;

/** Only a face's neighbours can say exactly where it ends, so the first pick finds all faces. */
const known = new WeakMap<WorkingCloud, Partition>();

/** Grows the type asked for, within the band asked for, whatever other faces are there. */
function growAlone(all: Partition, seed: number, { type, tolerance }: GrowOptions): Partition {
  const { field, labels } = all;
  const label = labels[seed];
  const own = all.noises[label] ?? all.noise;
  const roughness = own.total * Math.sqrt(1 - own.formShare);
  const alone = emptyPartition(
    field,
    tolerance ? noiseOf(tolerance / GROWTH_BAND, roughness) : own,
  );
  const types = type ? [type] : SURFACE_TYPES;
  const grower = new Grower(field, alone.labels, alone.noise);
  const sizes = label === UNASSIGNED ? [PATCH_POINTS] : [PATCH_POINTS, FIT_POINTS];
  const regions = sizes.flatMap((size): Region[] => {
    const patch = patchAround(field, seed, size, (point) => labels[point] === label);
    if (patch.length < LEAST_FACE_POINTS) return [];
    const sample = sampleOf(field, thin(patch, 4 * PATCH_POINTS));
    const fit = chooseSurface(sample, alone.noise, { known: all.surfaces[label], types });
    return fit.variance < Infinity ? [grower.grow(fit.surface, patch, [], types)] : [];
  });
  const [best] = regions.sort((a, b) => b.points.length - a.points.length);
  if (best && best.points.length >= LEAST_FACE_POINTS) {
    addFace(alone, best.points, best.surface);
    settleBorders(alone);
  }
  return alone;
}

/** Undefined where no primitive fits. */
export function growFromSeed(
  cloud: Cloud,
  pointIndex: number,
  options: GrowOptions = {},
): GrownFace | undefined {
  const working = workingCloudOf(cloud);
  const { field, origin } = working;
  const [x, y, z] = origin.map((value, axis) => cloud.positions[3 * pointIndex + axis] - value);
  const seed = new PointTree(field.positions).nearest(x, y, z);
  if (seed < 0) return undefined;
  const all = known.get(working) ?? findFaces(working);
  known.set(working, all);
  const found = all.surfaces[all.labels[seed]];
  const suits = found && !options.tolerance && found.type === (options.type ?? found.type);
  const partition = suits ? all : growAlone(all, seed, options);
  const label = suits ? all.labels[seed] : 0;
  const geometries = partition.surfaces.map((surface) => geometryOf(surface, origin));
  if (geometries.length === 0) return undefined;
  const { labels, faces } = describe(cloud, working, partition, geometries);
  const points = new Int32Array(faces[label].points);
  for (let point = 0, filled = 0; point < labels.length; point++) {
    if (labels[point] === label) points[filled++] = point;
  }
  return { geometry: geometries[label], points, rms: faces[label].rms };
}
