/**
 * Sorts a section's points along its chains, and averages those of each short stretch into a
 * bin. Splitting works on bins: a thin slice of a wide band would fit a line across it.
 */
import { across } from '../../geometry/curves/arc.ts';
import { CircleFit } from '../../geometry/curves/circle-fit.ts';
import { PointTree } from '../../math/point-tree.ts';
import { findChains, type Chain } from '../../scan/points/chains.ts';
import { findNodes, NODE_RADIUS } from '../../scan/points/nodes.ts';
import { OUTLIER_NOISES, type CurveScale } from './scale.ts';

export interface Bin {
  x: number;
  y: number;
  points: number[];
}

export interface Track {
  bins: Bin[];
  closed: boolean;
}

/** A bin averages the points along a stretch of this many times the noise. */
const BIN_LENGTH = 2.5;
/** Whether a node is a spike is judged from this many nodes on each side. */
const SPIKE_WINDOW = 4;

/** Drops each node that lies off a curve on which the nodes before and after it agree. */
function withoutSpikes(nodes: Float64Array, chain: Chain, noise: number): Chain {
  const fit = new CircleFit();
  const count = chain.nodes.length;
  const kept = chain.nodes.filter((node, at) => {
    if (count <= 2 * SPIKE_WINDOW) return true;
    if (!chain.closed && (at < 2 || at >= count - 2)) return true;
    fit.clear();
    for (let other = at - SPIKE_WINDOW; other <= at + SPIKE_WINDOW; other++) {
      if (other === at || (!chain.closed && (other < 0 || other >= count))) continue;
      const beside = chain.nodes[(other + count) % count];
      fit.add(nodes[3 * beside], nodes[3 * beside + 1]);
    }
    const cost = fit.circleCost();
    const limit = OUTLIER_NOISES * Math.max(noise, Math.sqrt(cost));
    fit.add(nodes[3 * node], nodes[3 * node + 1]);
    if (fit.circleCost() - cost < limit * limit) return true;
    return Math.abs(across(fit.circle(), nodes[3 * node], nodes[3 * node + 1])) < limit / 2;
  });
  return { nodes: kept, closed: chain.closed };
}

function binsOf(positions: Float64Array, placed: number[][], length: number): Bin[] {
  const bins: Bin[] = [];
  let start = -Infinity;
  for (const [distance, point] of placed.sort((a, b) => a[0] - b[0])) {
    if (distance - start > length) {
      bins.push({ x: 0, y: 0, points: [] });
      start = distance;
    }
    const bin = bins[bins.length - 1];
    const count = bin.points.push(point);
    bin.x += (positions[3 * point] - bin.x) / count;
    bin.y += (positions[3 * point + 1] - bin.y) / count;
  }
  return bins;
}

export function findTracks(positions: Float64Array, tree: PointTree, scale: CurveScale): Track[] {
  const { noise, spacing } = scale;
  const nodes = findNodes(positions, tree, noise);
  const chains = findChains(nodes, spacing)
    .map((chain) => withoutSpikes(nodes, chain, noise))
    .filter((chain) => chain.nodes.length > 2);
  const vertices = chains.flatMap(({ nodes: own, closed }, chain) => {
    let distance = 0;
    return own.map((node, at) => {
      const [before, after] = [-1, 1].map(
        (side) => own[closed ? (at + side + own.length) % own.length : at + side] ?? node,
      );
      const [x, y] = [nodes[3 * node], nodes[3 * node + 1]];
      distance += Math.hypot(x - nodes[3 * before], y - nodes[3 * before + 1]);
      const [dx, dy] = [0, 1].map((axis) => nodes[3 * after + axis] - nodes[3 * before + axis]);
      const length = Math.hypot(dx, dy) || 1;
      return { chain, x, y, distance, tangentX: dx / length, tangentY: dy / length };
    });
  });
  if (vertices.length === 0) return [];
  const vertexTree = new PointTree(Float64Array.from(vertices.flatMap(({ x, y }) => [x, y, 0])));
  const placed = chains.map((): number[][] => []);
  for (const point of tree.order) {
    const [x, y] = [positions[3 * point], positions[3 * point + 1]];
    const vertex = vertices[vertexTree.nearest(x, y, 0, 1.5 * NODE_RADIUS * noise)];
    if (!vertex) continue;
    const [dx, dy] = [x - vertex.x, y - vertex.y];
    if (Math.abs(dy * vertex.tangentX - dx * vertex.tangentY) > OUTLIER_NOISES * noise) continue;
    placed[vertex.chain].push([
      vertex.distance + dx * vertex.tangentX + dy * vertex.tangentY,
      point,
    ]);
  }
  return chains.map(({ closed }, chain) => ({
    bins: binsOf(positions, placed[chain], BIN_LENGTH * noise),
    closed,
  }));
}
