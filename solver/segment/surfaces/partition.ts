/** Faces in the making. */
import { UNASSIGNED, type Labels } from '../../../shared/cloud.ts';
import type { Noise } from './choose.ts';
import type { Field } from './field.ts';
import { thin } from '../../geometry/surfaces/refine.ts';
import type { Axis, Surface } from './surface.ts';

export interface Partition {
  field: Field;
  /** Of the faces that are being sought. */
  noise: Noise;
  /** For each point of the field, an index into `surfaces`. */
  labels: Labels;
  /** One that no point names is gone. */
  surfaces: Surface[];
  /** By label: the noise under which each face was found. */
  noises: Noise[];
}

/** Fewer points could lie on a surface by chance. */
export const LEAST_FACE_POINTS = 12;
/** Enough to fit a face whose borders are still moving. */
export const FIT_POINTS = 600;
/** Faces that meet more sharply than this (32°) have an edge between them. */
export const SMOOTH_COSINE = 0.85;

export function emptyPartition(field: Field, noise: Noise): Partition {
  const labels = new Int32Array(field.count).fill(UNASSIGNED);
  return { field, noise, labels, surfaces: [], noises: [] };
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

export function relabel({ labels }: Partition, points: number[], label: number): void {
  for (let index = 0; index < points.length; index++) labels[points[index]] = label;
}

/** For each other label next to the points, the neighbours that carry it, with repeats. */
export function contactsOf({ field, labels }: Partition, points: number[]): Map<number, number[]> {
  const { neighbours, degree } = field;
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

const MOST_AXES = 3;

/** The axes of the faces that touch the points most. */
export function axesBeside(partition: Partition, points: number[]): Axis[] {
  return [...contactsOf(partition, points)]
    .filter(([label]) => partition.surfaces[label]?.hasAxis)
    .sort((a, b) => b[1].length - a[1].length)
    .slice(0, MOST_AXES)
    .map(([label]) => partition.surfaces[label]);
}

/** The mean cosine between two surfaces' normals at some points. */
export function alignmentAt(
  positions: Float64Array,
  first: Surface,
  second: Surface,
  points: number[],
): number {
  const trial = thin(points, 16);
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
  { field, labels, surfaces }: Partition,
  points: number[],
): number {
  const surface = surfaces[labels[points[0]]];
  let sum = 0;
  let pairs = 0;
  for (const point of thin(points, 300)) {
    const own = surface.measureAt(field.positions, point);
    for (const other of field.neighbours.subarray(point * field.degree, point * field.degree + 4)) {
      if (labels[other] !== labels[point]) continue;
      sum += own * surface.measureAt(field.positions, other);
      pairs++;
    }
  }
  return sum / (pairs || 1);
}
