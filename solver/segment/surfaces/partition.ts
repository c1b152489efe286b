/** Faces in the making. */
import { UNASSIGNED, type Labels } from '../../../shared/cloud.ts';
import type { Noise } from './choose.ts';
import type { Field } from './field.ts';
import type { Axis, Surface } from './surface.ts';

export interface Partition {
  field: Field;
  noise: Noise;
  /** For each point of the field, an index into `surfaces`. */
  labels: Labels;
  /** One that no point names is gone. */
  surfaces: Surface[];
}

/** Fewer points could lie on a surface by chance. */
export const LEAST_FACE_POINTS = 12;

export function emptyPartition(field: Field, noise: Noise): Partition {
  return { field, noise, labels: new Int32Array(field.count).fill(UNASSIGNED), surfaces: [] };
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
    for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
      const label = labels[neighbours[slot]];
      if (label === labels[point]) continue;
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
