/** Makes each label one connected face. */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { LEAST_FACE_POINTS, membersOf, relabel, type Partition } from './partition.ts';

/** A face is narrow when less than this share of its points' neighbours are its own. */
const NARROW_SHARE = 0.62;
/** In reaches: a point this near to a narrow face's surface carries it over a gap in its points. */
const STONE_HEIGHT = 0.4;

class Pieces {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count);
    for (let point = 0; point < count; point++) this.parents[point] = point;
  }

  root(point: number): number {
    const { parents } = this;
    while (parents[point] !== point) point = parents[point] = parents[parents[point]];
    return point;
  }

  /** Joins each point to its neighbours of the same label, and returns their share. */
  link({ field: { neighbours, degree }, labels }: Partition, points: number[]): number {
    let own = 0;
    for (let index = 0; index < points.length; index++) {
      const point = points[index];
      const root = this.root(point);
      for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
        if (labels[neighbours[slot]] !== labels[point]) continue;
        own++;
        this.parents[this.root(neighbours[slot])] = root;
      }
    }
    return own / (degree * points.length);
  }

  /** Joins points that reach the same stepping stone, or two stones that are neighbours. */
  bridge({ field, labels, surfaces }: Partition, points: number[]): void {
    const { neighbours, degree, positions, reach } = field;
    const surface = surfaces[labels[points[0]]];
    const stones = new Map<number, number>();
    const join = (point: number, other: number | undefined): void => {
      if (other !== undefined) this.parents[this.root(other)] = this.root(point);
    };
    for (const point of points) {
      for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
        const stone = neighbours[slot];
        if (labels[stone] === labels[point]) continue;
        if (Math.abs(surface.measureAt(positions, stone)) > STONE_HEIGHT * reach[point]) continue;
        join(point, stones.get(stone));
        stones.set(stone, point);
      }
    }
    for (const [stone, point] of stones) {
      for (let slot = stone * degree; slot < (stone + 1) * degree; slot++) {
        join(point, stones.get(neighbours[slot]));
      }
    }
  }
}

export function splitFaces(partition: Partition): void {
  const { field, surfaces } = partition;
  const pieces = new Pieces(field.count);
  membersOf(partition).forEach((points, label) => {
    if (points.length === 0) return;
    if (pieces.link(partition, points) < NARROW_SHARE) pieces.bridge(partition, points);
    const first = pieces.root(points[0]);
    if (points.every((point) => pieces.root(point) === first)) return;
    const groups = new Map<number, number[]>();
    for (const point of points) {
      const group = groups.get(pieces.root(point));
      if (group) group.push(point);
      else groups.set(pieces.root(point), [point]);
    }
    for (const group of [...groups.values()].sort((a, b) => b.length - a.length).slice(1)) {
      const enough = group.length >= LEAST_FACE_POINTS;
      relabel(partition, group, enough ? surfaces.push(surfaces[label]) - 1 : UNASSIGNED);
    }
  });
}
