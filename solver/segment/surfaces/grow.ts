/** Region growing for one face: flood, refit, and move to a richer primitive when the points need one. */
import { UNASSIGNED, type Labels } from '../../../shared/cloud.ts';
import type { Axis } from '../../geometry/shape.ts';
import { sampleOf, varianceAbout, type Surface } from '../../geometry/surface.ts';
import { refine, type Fit } from '../../geometry/surfaces/refine.ts';
import { evenly } from '../../math/sampling.ts';
import { chooseSurface, SURFACE_TYPES, type Noise } from './choose.ts';
import { facesAlike, type PointGraph } from './point-graph.ts';

export interface Region extends Fit {
  points: number[];
}

/** A growing face takes points within this many times the noise of its surface. */
export const GROWTH_BAND = 3;
/** A surface is trusted over this many times the points that it was fitted to. */
const GROWTH_FACTOR = 3;
/** A flood that adds less than this share has met the face's edges. */
const STALLED_GAIN = 0.02;
/** Growth stops once more than this share of a region's points were in rejected regions. */
const REJECTED_SHARE = 0.9;
const MOST_FLOODS = 30;
export const TRIAL_POINTS = 120;

export class Grower {
  private readonly graph: PointGraph;
  private readonly labels: Labels;
  private readonly noise: Noise;
  private readonly visits: Int32Array;
  private visit = 0;
  /** 1 for the points of regions that were grown and rejected. */
  readonly rejected: Uint8Array;

  /** Only points that are unassigned in `labels` are taken. */
  constructor(graph: PointGraph, labels: Labels, noise: Noise) {
    this.graph = graph;
    this.labels = labels;
    this.noise = noise;
    this.rejected = new Uint8Array(graph.count);
    this.visits = new Int32Array(graph.count);
  }

  grow(start: Surface, patch: number[], axes: Axis[], allowed = SURFACE_TYPES): Region {
    const { graph, noise } = this;
    let surface = start;
    let points = patch;
    let core = patch;
    let most = 0;
    for (let flood = 0; flood < MOST_FLOODS; flood++) {
      const limit = Math.max(points.length, most) * (points.length > 1000 ? 10 : GROWTH_FACTOR);
      points = this.flood(surface, core, limit);
      if (points.length <= surface.freedom + 2) return { surface, points, variance: Infinity };
      const stalled = points.length <= most * (1 + STALLED_GAIN);
      most = Math.max(most, points.length);
      const trial = evenly(points, TRIAL_POINTS);
      if (trial.length === TRIAL_POINTS && this.wasRejected(trial))
        return { surface, points, variance: Infinity };
      core = points.slice(0, patch.length);
      const fit = refine(surface, graph.positions, trial);
      surface = fit.surface;
      if (!stalled && fit.variance < 1.5 * noise.total ** 2) continue;
      const { type } = surface;
      const types = allowed.filter((other) => type === 'plane' || other !== 'plane');
      const chosen = chooseSurface(sampleOf(graph, trial), noise, { known: surface, axes, types });
      const improved = chosen.variance < 0.9 * fit.variance;
      if (chosen.variance < fit.variance) surface = chosen.surface;
      if (stalled && !improved) break;
    }
    return {
      surface,
      points,
      variance: varianceAbout(surface, graph.positions, evenly(points, 500)),
    };
  }

  private wasRejected(points: number[]): boolean {
    let count = 0;
    for (let index = 0; index < points.length; index++) count += this.rejected[points[index]];
    return count > REJECTED_SHARE * points.length;
  }

  /** The points on the surface that connect to the core, nearest first. */
  private flood(surface: Surface, core: number[], limit: number): number[] {
    const { graph, labels, visits } = this;
    const { positions, neighbours, degree } = graph;
    const band = GROWTH_BAND * this.noise.total;
    const visit = ++this.visit;
    const points: number[] = [];
    for (const point of core) {
      visits[point] = visit;
      if (Math.abs(surface.measureAt(positions, point)) < band) points.push(point);
    }
    for (let next = 0; next < points.length && points.length < limit; next++) {
      const first = points[next] * degree;
      for (let slot = first; slot < first + degree; slot++) {
        const point = neighbours[slot];
        if (visits[point] === visit) continue;
        visits[point] = visit;
        if (labels[point] !== UNASSIGNED) continue;
        const distance = Math.abs(surface.measureAt(positions, point));
        if (distance < band && facesAlike(graph, point, surface)) points.push(point);
      }
    }
    return points;
  }
}
