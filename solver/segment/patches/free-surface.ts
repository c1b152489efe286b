/** The smooth surface that a scan's unassigned points form, without its outliers and its sharp edges. */
import { UNASSIGNED, type Cloud, type Labels } from '../../../shared/cloud.ts';
import { DEGREE } from '../../../shared/vector.ts';
import {
  gapBetween,
  linkedPoints,
  subgraph,
  withSmoothNormals,
  type SurfaceGraph,
} from '../../fit/patches/surface-graph.ts';
import type { PointTree } from '../../math/point-tree.ts';
import { indicesWhere, pick } from '../../math/sampling.ts';
import { orientPoints } from '../../scan/points/oriented-points.ts';

const NEIGHBOURS = 10;
/** Normals of neighbours differ by more than this, as a chord, only at an edge that the scan does not resolve. */
const SHARP = 2 * Math.sin(22 * DEGREE);

/** Undefined if fewer than `fewest` unassigned points lie among each other. `tree` is the cloud's. */
export function freeSurface(
  { positions, normals }: Cloud,
  labels: Labels,
  tree: PointTree,
  { noise, fewest }: { noise: number; fewest: number },
): SurfaceGraph | undefined {
  const [near, squares] = [new Int32Array(NEIGHBOURS), new Float64Array(NEIGHBOURS)];
  const free = indicesWhere(labels.length, (point) => {
    if (labels[point] !== UNASSIGNED) return false;
    const at = 3 * point;
    tree.nearestFew(positions[at], positions[at + 1], positions[at + 2], near, squares);
    return (
      2 * near.reduce((sum, other) => sum + Number(labels[other] === UNASSIGNED), 0) > NEIGHBOURS
    );
  });
  if (free.length < fewest) return undefined;
  const cloud: Cloud = {
    dimension: 3,
    positions: pick(positions, free),
    normals: normals && Float32Array.from(pick(normals, free)),
  };
  const oriented = orientPoints(
    cloud,
    new Int32Array(free.length).fill(UNASSIGNED),
    new Map(),
    noise,
  );
  if (oriented.sheetOf.length < fewest) return undefined;
  const graph = linkedPoints(oriented.positions, oriented.normals);
  const smooth = indicesWhere(oriented.sheetOf.length, (node) => {
    let sharp = 0;
    for (let slot = graph.starts[node]; slot < graph.starts[node + 1]; slot++)
      if (gapBetween(graph.normals, node, graph.neighbours[slot]) > SHARP) sharp++;
    return sharp < 2;
  });
  return withSmoothNormals(subgraph(graph, Array.from(smooth)));
}
