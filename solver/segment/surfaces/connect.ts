/** Makes each label one connected face. */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { pointsAhead, rimOf, searchable } from './gaps.ts';
import { LEAST_FACE_POINTS, addFace, membersOf, relabel, type Partition } from './partition.ts';

class Pieces {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count);
    for (let point = 0; point < count; point++) this.parents[point] = point;
  }

  join(first: number, second: number): void {
    this.parents[this.root(second)] = this.root(first);
  }

  /** Joins each point to its neighbours of the same label. */
  link({ field: { neighbours, degree, count }, labels }: Partition): void {
    const { parents } = this;
    for (let point = 0; point < count; point++) {
      const root = this.root(point);
      for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
        const other = neighbours[slot];
        if (parents[other] === root || labels[other] !== labels[point]) continue;
        parents[this.root(other)] = root;
      }
    }
  }

  /** Largest first. */
  groupsOf(points: number[]): number[][] {
    const first = this.root(points[0]);
    if (points.every((point) => this.root(point) === first)) return [points];
    const groups = new Map<number, number[]>();
    for (const point of points) {
      const group = groups.get(this.root(point));
      if (group) group.push(point);
      else groups.set(this.root(point), [point]);
    }
    return [...groups.values()].sort((a, b) => b.length - a.length);
  }

  private root(point: number): number {
    const { parents } = this;
    while (parents[point] !== point) point = parents[point] = parents[parents[point]];
    return point;
  }
}

/** Each round lets pieces that have been joined reach on from their new ends. */
const BRIDGE_ROUNDS = 3;

export function splitFaces(partition: Partition): void {
  const { field, surfaces, noises } = partition;
  const pieces = new Pieces(field.count);
  pieces.link(partition);
  membersOf(partition).forEach((points, label) => {
    if (points.length === 0) return;
    let groups = pieces.groupsOf(points);
    if (groups.length > 1) {
      const rim = searchable(partition, rimOf(partition, points));
      for (let round = 0; round < BRIDGE_ROUNDS && groups.length > 1; round++) {
        for (const group of groups) {
          const ahead = pointsAhead(partition, rimOf(partition, group), rim);
          for (const point of ahead) pieces.join(group[0], point);
        }
        const before = groups.length;
        groups = pieces.groupsOf(points);
        if (groups.length === before) break;
      }
    }
    for (const group of groups.slice(1)) {
      if (group.length < LEAST_FACE_POINTS) relabel(partition, group, UNASSIGNED);
      else addFace(partition, group, surfaces[label], noises[label]);
    }
  });
}
