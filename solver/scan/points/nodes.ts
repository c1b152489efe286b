/** Thins a band of noisy points to a single file of nodes along its middle. */
import { PointTree } from '../../math/point-tree.ts';

/** A node averages the points within this many times the noise, which spans the width of their band. */
export const NODE_RADIUS = 4;
/** A node must bring this share of new points, or it only repeats its neighbours. */
const LEAST_NEW = 0.25;
/** A node with less than this share of a close neighbour's points lies beside the band. */
const LEAST_WEIGHT = 0.15;

function centroid(positions: Float64Array, points: number[]): [number, number] {
  let [x, y] = [0, 0];
  for (const point of points) {
    x += positions[3 * point];
    y += positions[3 * point + 1];
  }
  return [x / points.length, y / points.length];
}

/** The nodes, three numbers each. Points that lie far apart compared with their noise are nodes themselves. */
export function findNodes(positions: Float64Array, tree: PointTree, noise: number): Float64Array {
  const radius = NODE_RADIUS * noise;
  const claimed = new Uint8Array(positions.length / 3);
  const nodes: number[] = [];
  const weights: number[] = [];
  for (const seed of tree.order) {
    if (claimed[seed]) continue;
    let near = tree.within(positions[3 * seed], positions[3 * seed + 1], 0, radius);
    for (let shift = 0; shift < 2 && near.length > 2; shift++) {
      near = tree.within(...centroid(positions, near), 0, radius);
    }
    const fresh = near.filter((point) => !claimed[point]);
    for (const point of fresh) claimed[point] = 1;
    if (fresh.length === 0 || fresh.length < LEAST_NEW * near.length) continue;
    nodes.push(...centroid(positions, near), 0);
    weights.push(near.length);
  }
  const all = Float64Array.from(nodes);
  if (weights.every((weight) => LEAST_WEIGHT * weight <= 1)) return all;
  const nodeTree = new PointTree(all);
  const kept = weights.map((weight, node) =>
    nodeTree
      .within(all[3 * node], all[3 * node + 1], 0, 4 * radius)
      .every((other) => weight >= LEAST_WEIGHT * weights[other]),
  );
  return all.filter((_, at) => kept[Math.floor(at / 3)]);
}
