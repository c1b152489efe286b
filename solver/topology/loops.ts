/** Sorts a face's edges into its boundaries. */
import { DisjointSets } from '../../shared/disjoint-sets.ts';
import { distance, type Vector } from '../../shared/vector.ts';

interface Bounding {
  vertices: number[];
  centroid: Vector;
  length: number;
}

/** The edges that hang together, the widest loop first. */
export function loopsOf(own: number[], edges: Bounding[]): number[][] {
  const partition = new DisjointSets(own.length);
  const firstAt = new Map<number, number>();
  own.forEach((edge, index) => {
    for (const vertex of edges[edge].vertices) {
      if (!firstAt.has(vertex)) firstAt.set(vertex, index);
      partition.join(index, firstAt.get(vertex)!);
    }
  });
  const widthOf = (loop: number[]): number =>
    loop.reduce((widest, edge) => {
      const { centroid, length } = edges[edge];
      return Math.max(widest, distance(centroid, edges[loop[0]].centroid) + length / Math.PI);
    }, 0);
  return partition
    .sets()
    .map((set) => set.map((index) => own[index]))
    .map((loop) => ({ loop, width: widthOf(loop) }))
    .sort((a, b) => b.width - a.width)
    .map(({ loop }) => loop);
}
