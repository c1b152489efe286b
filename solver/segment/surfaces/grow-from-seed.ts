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
import { noiseOf } from './energy.ts';
import { grow, type Region } from './grow.ts';
import { FIT_POINTS, LEAST_FACE_POINTS, Partition } from './partition.ts';
import { patchAround } from './point-graph.ts';
import { findFaces, type Found } from './segment-surfaces.ts';
import { workingCloudOf, type WorkingCloud } from './working-cloud.ts';

export interface GrowOptions {
  /** The type to fit. By default, the simplest that fits. */
  type?: PrimitiveType;
  /** How far a point may lie from the face, in millimetres. By default, from the noise. */
  tolerance?: number;
  /** The scanner's blur, in millimetres, if it is known. */
  blur?: number;
}

const PATCH_POINTS = 40;

/** Each cloud's faces. Only its neighbours can say where a face ends, so the first pick finds them all. */
const known = new WeakMap<WorkingCloud, Found>();

/** Grows the type asked for, within the band asked for, whatever other faces are there. */
function growAlone(
  { partition: all, errors }: Found,
  seed: number,
  { type, tolerance }: GrowOptions,
): Partition {
  const { graph, labels } = all;
  const label = labels[seed];
  const alone = new Partition(graph, noiseOf(errors, tolerance), all.blur);
  const types = type ? [type] : SURFACE_TYPES;

  const sizes = label === UNASSIGNED ? [PATCH_POINTS] : [PATCH_POINTS, FIT_POINTS];
  const regions = sizes.flatMap((size): Region[] => {
    const patch = patchAround(graph, seed, size, (point) => labels[point] === label);
    if (patch.length < LEAST_FACE_POINTS) return [];
    const sample = sampleOf(graph, evenly(patch, 4 * PATCH_POINTS));
    const fit = chooseSurface(sample, alone.noise, { known: all.surfaces[label], types });
    return fit.variance < Infinity
      ? [grow(alone, { surface: fit.surface, patch }, { allowed: types })]
      : [];
  });
  const [best] = regions.sort((a, b) => b.points.length - a.points.length);
  if (best && best.points.length >= LEAST_FACE_POINTS) {
    alone.add(best.surface, best.points);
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
  if (!known.has(working)) known.set(working, findFaces(working, { blur: options.blur }));
  const all = known.get(working)!.partition;
  const found = all.surfaces[all.labels[seed]];
  const suits = found && !options.tolerance && found.type === (options.type ?? found.type);
  const partition = suits ? all : growAlone(known.get(working)!, seed, options);
  const label = suits ? all.labels[seed] : 0;
  if (partition.surfaces.length === 0) return undefined;
  const labels = labelsOfAll(cloud, working, partition);
  const points = indicesWhere(labels.length, (point) => labels[point] === label);
  return { surface: partition.surfaces[label].shifted(origin).canonical(), points };
}
