/** Surfaces that pass through a seed point and the points around it. */
import { cross, norm, normalize, subtract, vectorAt } from '../../../shared/vector.ts';
import { chooseSurface, type Noise } from './choose.ts';
import { DEGREE_OF_GRAPH, patchAround, type Field } from './field.ts';
import { GROWTH_BAND } from './grow.ts';
import { UNKNOWNS } from '../../geometry/surfaces/refine.ts';
import { planeStart, revolvedAbout, sampleOf } from './starts.ts';
import { FLAT, Surface, type Axis } from './surface.ts';

export interface Sprout {
  surface: Surface;
  patch: number[];
}

/** Enough to tell the seven unknowns of a torus from noise. */
const PATCH_POINTS = 26;
/** In variances: a patch that fits worse than this lies on more than one face. */
const PATCH_VARIANCE = 1.6;
/** The neighbours whose pairs, with the seed, propose surfaces. */
const PROPOSERS = 7;

function pointsOn(surface: Surface, field: Field, patch: number[], band: number): number[] {
  return patch.filter((point) => Math.abs(surface.measureAt(field.positions, point)) < band);
}

/** The surface of a patch that lies on one face. */
export function wholeSprout(
  field: Field,
  seed: number,
  noise: Noise,
  free: (point: number) => boolean,
  axes: Axis[],
): Sprout | undefined {
  const patch = patchAround(field, seed, PATCH_POINTS, free);
  if (patch.length <= DEGREE_OF_GRAPH) return undefined;
  const limit = PATCH_VARIANCE * noise.total ** 2;
  if (field.roughness[seed] < 0.8 * noise.total) {
    const inner = patch.slice(0, DEGREE_OF_GRAPH + 1);
    return { surface: planeStart(sampleOf(field, inner)), patch: inner };
  }
  const { surface, variance } = chooseSurface(sampleOf(field, patch), noise, { axes });
  const freedom = 1 - UNKNOWNS[surface.type] / patch.length;
  return variance < limit * freedom ? { surface, patch } : undefined;
}

/**
 * For a face narrower than a patch: the plane, and the ring about a known axis, that hold most of
 * the patch among those through the seed and two of its neighbours.
 */
export function partialSprouts(
  field: Field,
  seed: number,
  noise: Noise,
  free: (point: number) => boolean,
  axes: Axis[],
): Sprout[] {
  const { positions } = field;
  const patch = patchAround(field, seed, PATCH_POINTS, free);
  const band = GROWTH_BAND * noise.total;
  const origin = vectorAt(positions, seed);
  const planes: Surface[] = [];
  const rings: Surface[] = [];
  const proposers = patch.slice(1, PROPOSERS + 1);
  proposers.forEach((first, index) => {
    const towards = subtract(vectorAt(positions, first), origin);
    for (const second of proposers.slice(0, index)) {
      const normal = cross(towards, subtract(vectorAt(positions, second), origin));
      if (norm(normal) === 0) continue;
      planes.push(new Surface('plane', { point: origin, direction: normalize(normal) }, FLAT));
    }
    if (axes.length === 0) return;
    const pair = sampleOf(field, [seed, first]);
    const triple = sampleOf(field, [seed, first, patch[(2 * index + PROPOSERS) % patch.length]]);
    for (const axis of axes) {
      rings.push(revolvedAbout(pair, 'cone', axis), revolvedAbout(triple, 'torus', axis));
    }
  });
  const support = (surface: Surface): number => {
    let sum = -UNKNOWNS[surface.type];
    for (const point of patch) {
      sum += Math.max(0, 1 - (surface.measureAt(positions, point) / band) ** 2) || 0;
    }
    return sum;
  };
  return [planes, rings].flatMap((surfaces) => {
    const supports = surfaces.map(support);
    const best = surfaces[supports.indexOf(Math.max(...supports))];
    const held = best ? pointsOn(best, field, patch, band) : [];
    if (held.length < UNKNOWNS.torus) return [];
    const sample = sampleOf(field, held);
    const { type } = best;
    const surface =
      type === 'cone' || type === 'torus' ? revolvedAbout(sample, type, best) : planeStart(sample);
    return [{ surface, patch: held }];
  });
}
