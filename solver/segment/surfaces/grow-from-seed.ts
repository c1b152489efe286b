/** The face under a point that the user picked. */
import { UNASSIGNED, type Cloud } from '../../../shared/cloud.ts';
import type { PrimitiveType } from '../../../shared/geometry.ts';
import { subtract, vectorAt } from '../../../shared/vector.ts';
import { sampleOf } from '../../geometry/surface.ts';
import { evenly, indicesWhere } from '../../math/sampling.ts';
import type { Grown } from '../segmentation.ts';
import { labelsOfAll } from './assign.ts';
import { settleBorders } from './borders.ts';
import { chooseSurface, SURFACE_TYPES } from './choose.ts';
import { Grower, GROWTH_BAND, type Region } from './grow.ts';
import { noiseOf } from './noise.ts';
import {
  addFace,
  emptyPartition,
  FIT_POINTS,
  LEAST_FACE_POINTS,
  type Partition,
} from './partition.ts';
import { patchAround } from './point-graph.ts';
import { findFaces } from './segment-surfaces.ts';
import { workingCloudOf, type WorkingCloud } from './working-cloud.ts';

export interface GrowOptions {
  /** The type to fit. By default, the simplest that fits. */
  type?: PrimitiveType;
  /** How far a point may lie from the face, in millimetres. By default, from the noise. */
  tolerance?: number;
}

const PATCH_POINTS = 40;

/** Each cloud's faces. Only its neighbours can say where a face ends, so the first pick finds them all. */
const known = new WeakMap<WorkingCloud, Partition>();

/** Grows the type asked for, within the band asked for, whatever other faces are there. */
function growAlone(all: Partition, seed: number, { type, tolerance }: GrowOptions): Partition {
  const { graph, labels } = all;
  const label = labels[seed];
  const own = all.noises[label] ?? all.noise;
  const roughness = own.total * Math.sqrt(1 - own.formShare);
  const alone = emptyPartition(
    graph,
    tolerance ? noiseOf(tolerance / GROWTH_BAND, roughness) : own,
  );
  const types = type ? [type] : SURFACE_TYPES;
  const grower = new Grower(graph, alone.labels, alone.noise);
  const sizes = label === UNASSIGNED ? [PATCH_POINTS] : [PATCH_POINTS, FIT_POINTS];
  const regions = sizes.flatMap((size): Region[] => {
    const patch = patchAround(graph, seed, size, (point) => labels[point] === label);
    if (patch.length < LEAST_FACE_POINTS) return [];
    const sample = sampleOf(graph, evenly(patch, 4 * PATCH_POINTS));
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

/** The face at a point, or undefined where no primitive fits. */
export function growFromSeed(
  cloud: Cloud,
  pointIndex: number,
  options: GrowOptions = {},
): Grown | undefined {
  const working = workingCloudOf(cloud);
  const { graph, origin } = working;
  const [x, y, z] = subtract(vectorAt(cloud.positions, pointIndex), origin);
  const seed = graph.tree.nearest(x, y, z);
  if (seed < 0) return undefined;
  const all = known.get(working) ?? findFaces(working);
  known.set(working, all);
  const found = all.surfaces[all.labels[seed]];
  const suits = found && !options.tolerance && found.type === (options.type ?? found.type);
  const partition = suits ? all : growAlone(all, seed, options);
  const label = suits ? all.labels[seed] : 0;
  if (partition.surfaces.length === 0) return undefined;
  const labels = labelsOfAll(cloud, working, partition);
  const points = indicesWhere(labels.length, (point) => labels[point] === label);
  return { surface: partition.surfaces[label].shifted(origin).canonical(), points };
}
