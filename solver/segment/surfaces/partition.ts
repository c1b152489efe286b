/** The state of a segmentation under way: the points' labels, and each label's surface and noise. */
import { UNASSIGNED, type Labels } from '../../../shared/cloud.ts';
import type { Axis } from '../../geometry/shape.ts';
import type { Surface } from '../../geometry/surface.ts';
import { refine } from '../../geometry/surfaces/refine.ts';
import { evenly } from '../../math/sampling.ts';
import type { Noise } from './choose.ts';
import type { PointGraph } from './point-graph.ts';

export interface Partition {
  graph: PointGraph;
  /** The noise of the faces that are being sought. */
  noise: Noise;
  /** For each point of the graph, an index into `surfaces`. */
  labels: Labels;
  /** The surfaces, by label. One whose label no point has is gone. */
  surfaces: Surface[];
  /** The noise under which each face was found, by label. */
  noises: Noise[];
}

/** A face needs this many points. Fewer could lie on a surface by chance. */
export const LEAST_FACE_POINTS = 12;
/** A face whose borders are still moving is fitted to at most this many points. */
export const FIT_POINTS = 600;
/** Faces that meet more sharply than this (32°) have an edge between them. */
export const SMOOTH_COSINE = 0.85;

export function emptyPartition(graph: PointGraph, noise: Noise): Partition {
  const labels = new Int32Array(graph.count).fill(UNASSIGNED);
  return { graph, noise, labels, surfaces: [], noises: [] };
}

export function addFace(
  partition: Partition,
  points: number[],
  surface: Surface,
  noise = partition.noise,
): void {
  relabel(partition, points, partition.surfaces.length);
  partition.surfaces.push(surface);
  partition.noises.push(noise);
}

export function membersOf({ labels, surfaces }: Partition): number[][] {
  const members = surfaces.map((): number[] => []);
  for (let point = 0; point < labels.length; point++) {
    if (labels[point] !== UNASSIGNED) members[labels[point]].push(point);
  }
  return members;
}

/** Gives one face's points to another, in the labels and in the lists of members. */
export function absorb(
  partition: Partition,
  members: number[][],
  label: number,
  into: number,
): void {
  relabel(partition, members[label], into);
  members[into] = members[into].concat(members[label]);
  members[label] = [];
}

/** The surface, fitted again to enough of these points. */
export function refitted({ graph }: Partition, surface: Surface, points: number[]): Surface {
  return refine(surface, graph.positions, evenly(points, FIT_POINTS)).surface;
}

export function relabel({ labels }: Partition, points: number[], label: number): void {
  for (let index = 0; index < points.length; index++) labels[points[index]] = label;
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

const MOST_AXES = 3;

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

/** The variance of what neighbouring points' deviations have in common. */
export function systematicVariance(
  { graph, labels, surfaces }: Partition,
  points: number[],
): number {
  const surface = surfaces[labels[points[0]]];
  let sum = 0;
  let pairs = 0;
  for (const point of evenly(points, 300)) {
    const own = surface.measureAt(graph.positions, point);
    for (const other of graph.neighbours.subarray(point * graph.degree, point * graph.degree + 4)) {
      if (labels[other] !== labels[point]) continue;
      sum += own * surface.measureAt(graph.positions, other);
      pairs++;
    }
  }
  return sum / (pairs || 1);
}
