/**
 * Sorts a section's points along its chains, and averages those of each short stretch into a
 * station. Splitting works on stations: a thin slice of a wide band would fit a line across it.
 */
import { PointTree } from '../../math/point-tree.ts';
import { across } from '../../geometry/curves/arc.ts';
import { findChains, type Chain } from './chains.ts';
import { NODE_RADIUS, findNodes } from './nodes.ts';
import { RunningFit } from '../../geometry/curves/circle-fit.ts';
import { OUTLIER_NOISES, type Scale } from '../../scan/points/scale.ts';

export interface Station {
  x: number;
  y: number;
  points: number[];
}

export interface Track {
  stations: Station[];
  closed: boolean;
}

/** In noises: the length of curve that a station averages. */
const STATION_LENGTH = 2.5;
/** Nodes on each side that judge whether a node is a spike. */
const WITNESSES = 4;

/** Drops each node that lies off a curve on which the nodes before and after it agree. */
function withoutSpikes(nodes: Float64Array, chain: Chain, noise: number): Chain {
  const fit = new RunningFit();
  const count = chain.nodes.length;
  const kept = chain.nodes.filter((node, at) => {
    if (count <= 2 * WITNESSES) return true;
    if (!chain.closed && (at < 2 || at >= count - 2)) return true;
    fit.clear();
    for (let other = at - WITNESSES; other <= at + WITNESSES; other++) {
      if (other === at || (!chain.closed && (other < 0 || other >= count))) continue;
      const witness = chain.nodes[(other + count) % count];
      fit.add(nodes[3 * witness], nodes[3 * witness + 1]);
    }
    const cost = fit.circleCost();
    const limit = OUTLIER_NOISES * Math.max(noise, Math.sqrt(cost));
    fit.add(nodes[3 * node], nodes[3 * node + 1]);
    if (fit.circleCost() - cost < limit * limit) return true;
    return Math.abs(across(fit.circle(), nodes[3 * node], nodes[3 * node + 1])) < limit / 2;
  });
  return { nodes: kept, closed: chain.closed };
}

function stationsOf(positions: Float64Array, placed: number[][], length: number): Station[] {
  const stations: Station[] = [];
  let start = -Infinity;
  for (const [distance, point] of placed.sort((a, b) => a[0] - b[0])) {
    if (distance - start > length) {
      stations.push({ x: 0, y: 0, points: [] });
      start = distance;
    }
    const station = stations[stations.length - 1];
    const count = station.points.push(point);
    station.x += (positions[3 * point] - station.x) / count;
    station.y += (positions[3 * point + 1] - station.y) / count;
  }
  return stations;
}

export function findTracks(positions: Float64Array, tree: PointTree, scale: Scale): Track[] {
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
    stations: stationsOf(positions, placed[chain], STATION_LENGTH * noise),
    closed,
  }));
}
