/** The state of a segmentation under way: each point's label and each label's surface. */
import { UNASSIGNED, type Labels } from '../../../shared/cloud.ts';
import type { Axis } from '../../geometry/shape.ts';
import type { Surface } from '../../geometry/surface.ts';
import { complexityOf } from '../../geometry/surfaces/index.ts';
import { refine } from '../../geometry/surfaces/refine.ts';
import { evenly } from '../../math/sampling.ts';
import { quantileOf } from '../../math/statistics.ts';
import {
  isBlurred,
  misfitOfDistance,
  misfitOfNormal,
  MOST_MISFIT,
  priceOfBorder,
  priceOfFace,
  roundingAt,
  type Noise,
} from './energy.ts';
import { cosineAt, type PointGraph } from './point-graph.ts';

/** A face needs this many points. Fewer could lie on a surface by chance. */
export const LEAST_FACE_POINTS = 12;
/** A face's type is chosen on so many of its points, and it is fitted and judged on so many. */
export const TRIAL_POINTS = 120;
export const FIT_POINTS = 1500;
/** Faces that meet more sharply than this (32°) have an edge between them. */
export const SMOOTH_COSINE = 0.85;
/** A point whose weight is under this lies in the band that blur has rounded. */
const SOUND_WEIGHT = 0.7;
const MOST_AXES = 3;

/** What a move has changed, so that it can be judged and undone. */
export interface Journal {
  labels: Map<number, number>;
  surfaces: Map<number, Surface>;
  /** How many labels there were before. */
  faces: number;
}

export class Partition {
  readonly graph: PointGraph;
  readonly noise: Noise;
  readonly blur: number;
  readonly borderPrice: number;
  readonly labels: Labels;
  /** By label. One that no point has is gone. */
  readonly surfaces: Surface[] = [];
  readonly counts: number[] = [];
  /** Each face's size in the energy: the sum of its points' weights. */
  readonly sizes: number[] = [];
  /** What each point's squared distance counts for, from 0 to 1. It is low where blur has rounded an edge. */
  readonly weights: Float32Array;
  /** The surfaces of fillets and chamfers, whose two supports leave them few unknowns of their own. */
  readonly blends = new WeakSet<Surface>();
  journal: Journal | undefined;
  /** Each label's points. A list in `stale` also holds points that have left, or come twice. */
  private readonly lists: number[][] = [];
  private readonly stale = new Set<number>();
  private readonly tried = new Set<string>();

  constructor(graph: PointGraph, noise: Noise, blur = 0) {
    this.graph = graph;
    this.noise = noise;
    this.blur = blur;
    this.borderPrice = priceOfBorder(blur, graph.spacing);
    this.labels = new Int32Array(graph.count).fill(UNASSIGNED);
    this.weights = new Float32Array(graph.count).fill(1);
    for (let point = 0; blur > 0 && point < graph.count; point++)
      this.weights[point] =
        1 / (1 + (roundingAt(graph.curvatures[point], blur) / noise.total) ** 2);
  }

  /** Makes a face, and returns its label. */
  add(surface: Surface, points: Iterable<number> = []): number {
    const label = this.surfaces.push(surface) - 1;
    this.counts.push(0);
    this.sizes.push(0);
    this.lists.push([]);
    for (const point of points) this.assign(point, label);
    return label;
  }

  assign(point: number, label: number): void {
    const old = this.labels[point];
    if (old === label) return;
    if (this.journal && !this.journal.labels.has(point)) this.journal.labels.set(point, old);
    this.labels[point] = label;
    if (old !== UNASSIGNED) {
      this.sizes[old] = --this.counts[old] && this.sizes[old] - this.weights[point];
      this.stale.add(old);
    }
    if (label === UNASSIGNED) return;
    this.counts[label]++;
    this.sizes[label] += this.weights[point];
    this.lists[label].push(point);
  }

  reshape(label: number, surface: Surface): void {
    if (this.journal && !this.journal.surfaces.has(label))
      this.journal.surfaces.set(label, this.surfaces[label]);
    this.surfaces[label] = surface;
  }

  /** The list may grow as the face does. */
  pointsOf(label: number): number[] {
    if (this.stale.delete(label)) {
      const own = this.lists[label].filter((point) => this.labels[point] === label);
      this.lists[label] = own.length > this.counts[label] ? [...new Set(own)] : own;
    }
    return this.lists[label];
  }

  /** The labels that have points, the smallest face first. */
  faces(): number[] {
    const { counts } = this;
    return [...counts.keys()]
      .filter((label) => counts[label] > 0)
      .sort((a, b) => counts[a] - counts[b]);
  }

  /** Whether a move has yet to be tried on these faces, in about their present state. It then counts as tried. */
  isUntried(move: string, labels: number[]): boolean {
    const states = labels.map(
      (label) =>
        `${label}${this.surfaces[label].type}${Math.round(5 * Math.log(this.counts[label]))}`,
    );
    const key = `${move} ${states.join()}`;
    return !this.tried.has(key) && Boolean(this.tried.add(key));
  }

  /** A point's χ² on a surface, or on none. */
  misfit(point: number, surface?: Surface): number {
    const { graph } = this;
    const weight = this.weights[point];
    const sureness = Math.sqrt(weight);
    const most = sureness * MOST_MISFIT;
    if (!surface) return most;
    let misfit = misfitOfDistance(sureness * surface.measureAt(graph.positions, point), this.noise);
    if (graph.ownNormals) misfit += weight * misfitOfNormal(cosineAt(graph, point, surface));
    return misfit < most ? misfit : most;
  }

  /** The misfit of some points on a surface, estimated from at most `most` of them. */
  misfitOf(points: number[], surface: Surface, most = FIT_POINTS): number {
    const some = evenly(points, most);
    let sum = 0;
    for (const point of some) sum += this.misfit(point, surface);
    return (sum * points.length) / (some.length || 1);
  }

  price(surface: Surface, size: number): number {
    const blurred = isBlurred(surface, this.blur) ? MOST_MISFIT * size : 0;
    return (
      priceOfFace(
        complexityOf(this.blends.has(surface) ? 'plane' : surface.type),
        size,
        this.noise,
      ) + blurred
    );
  }

  /** About `most` of the points for a fit, without those that blur has moved, unless it has moved most. */
  sound(points: number[], most: number): number[] {
    const some = evenly(points, most);
    if (this.blur === 0) return some;
    const above = (least: number): number[] => some.filter((point) => this.weights[point] >= least);
    const sound = above(SOUND_WEIGHT);
    return 2 * sound.length >= some.length
      ? sound
      : above(quantileOf(some, 0.5, (point) => this.weights[point]));
  }

  /** Fits a face's surface again, to at most so many of its points. */
  refit(label: number, most = FIT_POINTS): void {
    const surface = this.surfaces[label];
    const points = this.sound(this.pointsOf(label), most);
    if (points.length <= surface.freedom) return;
    const fit = refine(surface, this.graph.positions, points);
    if (!fit.surface.isValid) return;
    if (this.blends.has(surface)) this.blends.add(fit.surface);
    this.reshape(label, fit.surface);
  }
}

/** For each other label next to the points, the neighbours that carry it, with repeats. */
export function contactsOf({ graph, labels }: Partition, points: number[]): Map<number, number[]> {
  const { neighbours, degree } = graph;
  const contacts = new Map<number, number[]>();
  for (let index = 0; index < points.length; index++) {
    const point = points[index];
    const own = labels[point];
    for (let slot = point * degree, end = slot + degree; slot < end; slot++) {
      const label = labels[neighbours[slot]];
      if (label === own) continue;
      const known = contacts.get(label);
      if (known) known.push(neighbours[slot]);
      else contacts.set(label, [neighbours[slot]]);
    }
  }
  return contacts;
}

/** The faces that touch the points, with those contacts, the longest border first. */
export function bordersOf(partition: Partition, points: number[]): [number, number[]][] {
  return [...contactsOf(partition, points)]
    .filter(([label]) => label !== UNASSIGNED)
    .sort((a, b) => b[1].length - a[1].length);
}

/** The axes of the faces that touch the points most. */
export function axesBeside(partition: Partition, points: number[]): Axis[] {
  const surfaces = bordersOf(partition, points).map(([label]) => partition.surfaces[label]);
  return surfaces.filter(({ hasAxis }) => hasAxis).slice(0, MOST_AXES);
}

/** The mean cosine between two surfaces' normals at some points. */
export function alignmentAt(
  positions: Float64Array,
  first: Surface,
  second: Surface,
  points: number[],
): number {
  const trial = evenly(points, 16);
  let sum = 0;
  for (const point of trial) {
    first.measureAt(positions, point);
    second.measureAt(positions, point);
    sum += Math.abs(first.alignment(second));
  }
  return sum / trial.length;
}

/** What neighbouring points' deviations from their face have in common, as a χ² for each point. */
export function strainOf(partition: Partition, label: number): number {
  const { graph, labels, surfaces, noise } = partition;
  let sum = 0;
  let pairs = 0;
  for (const point of partition.sound(partition.pointsOf(label), 400)) {
    const own = surfaces[label].distanceAt(graph.positions, point);
    for (const other of graph.neighbours.subarray(point * graph.degree, point * graph.degree + 4)) {
      if (labels[other] !== label || other === point) continue;
      sum += own * surfaces[label].distanceAt(graph.positions, other);
      pairs++;
    }
  }
  return sum / (pairs || 1) / noise.total ** 2;
}
