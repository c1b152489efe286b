/** Surfaces that pass through a seed point and the points around it. */
import { cross, norm, normalize, subtract, vectorAt } from '../../../shared/vector.ts';
import type { Axis } from '../../geometry/shape.ts';
import { sampleOf, type Surface } from '../../geometry/surface.ts';
import { coneAbout } from '../../geometry/surfaces/cone.ts';
import { bestPlane, makePlane } from '../../geometry/surfaces/plane.ts';
import { torusAbout } from '../../geometry/surfaces/torus.ts';
import { mostBy } from '../../math/statistics.ts';
import { chooseSurface } from './choose.ts';
import type { Noise } from './energy.ts';
import { GROWTH_BAND, type Seed } from './grow.ts';
import { DEGREE_OF_GRAPH, patchAround, type PointGraph } from './point-graph.ts';

/** A seed's patch has this many points: enough to tell the seven unknowns of a torus from noise. */
const PATCH_POINTS = 26;
/** A patch whose variance is over this many times the noise's lies on more than one face. */
const PATCH_VARIANCE = 1.6;
/** Surfaces are proposed through the seed and pairs of this many of its neighbours. */
const PROPOSERS = 7;

function pointsOn(surface: Surface, graph: PointGraph, patch: number[], band: number): number[] {
  return patch.filter((point) => Math.abs(surface.measureAt(graph.positions, point)) < band);
}

/** The surface of a patch that lies on one face. */
export function wholeSeed(
  graph: PointGraph,
  seed: number,
  noise: Noise,
  free: (point: number) => boolean,
  axes: Axis[],
): Seed | undefined {
  const patch = patchAround(graph, seed, PATCH_POINTS, free);
  if (patch.length <= DEGREE_OF_GRAPH) return undefined;
  const limit = PATCH_VARIANCE * noise.total ** 2;
  if (graph.roughness[seed] < 0.8 * noise.total) {
    const inner = patch.slice(0, DEGREE_OF_GRAPH + 1);
    return { surface: bestPlane(sampleOf(graph, inner)), patch: inner };
  }
  const { surface, variance } = chooseSurface(sampleOf(graph, patch), noise, { axes });
  const freedom = 1 - surface.freedom / patch.length;
  return variance < limit * freedom ? { surface, patch } : undefined;
}

/**
 * Seeds for a face narrower than a patch: the plane, and the ring about a known axis, that hold most
 * of the patch among those through the seed and two of its neighbours.
 */
export function partialSeeds(
  graph: PointGraph,
  seed: number,
  noise: Noise,
  free: (point: number) => boolean,
  axes: Axis[],
): Seed[] {
  const { positions } = graph;
  const patch = patchAround(graph, seed, PATCH_POINTS, free);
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
      planes.push(makePlane(origin, normalize(normal)));
    }
    if (axes.length === 0) return;
    const pair = sampleOf(graph, [seed, first]);
    const triple = sampleOf(graph, [seed, first, patch[(2 * index + PROPOSERS) % patch.length]]);
    for (const axis of axes) {
      rings.push(coneAbout(pair, axis), torusAbout(triple, axis));
    }
  });
  const support = (surface: Surface): number => {
    let sum = -surface.freedom;
    for (const point of patch) {
      sum += Math.max(0, 1 - (surface.measureAt(positions, point) / band) ** 2) || 0;
    }
    return sum;
  };
  return [planes, rings].flatMap((surfaces) => {
    const best = mostBy(surfaces, support);
    const held = best ? pointsOn(best, graph, patch, band) : [];
    if (held.length < PROPOSERS) return [];
    const sample = sampleOf(graph, held);
    const surface = best.isFlat
      ? bestPlane(sample)
      : (best.hasCentre ? torusAbout : coneAbout)(sample, best);
    return [{ surface, patch: held }];
  });
}
