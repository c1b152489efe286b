/** Extends the faces found on the working cloud to a segmentation of every point. */
import { pointCount, UNASSIGNED, type Cloud, type Labels } from '../../../shared/cloud.ts';
import { quantile } from '../../../shared/statistics.ts';
import { segmentationOf, type Segmentation } from '../segmentation.ts';
import { labelAt } from './borders.ts';
import { bordersOf, type Partition } from './partition.ts';
import { areaOf } from './point-graph.ts';
import type { WorkingCloud } from './working-cloud.ts';

/** Two faces touch if they have this many pairs of neighbouring points. Fewer are a corner, or chance. */
const LEAST_CONTACTS = 4;
/** The noise reported for a scan that has none, as a share of the part's size. */
const LEAST_NOISE = 1e-8;
/** In place of a label, until a point has one. */
const PENDING = -2;

export function labelsOfAll(cloud: Cloud, working: WorkingCloud, partition: Partition): Labels {
  const { graph, origin, sources } = working;
  const { positions } = cloud;
  const labels = new Int32Array(pointCount(cloud)).fill(PENDING);
  for (let point = 0; point < graph.count; point++)
    labels[sources[point]] = partition.labels[point];
  const reach = labels.length > graph.count ? 2 * quantile(graph.reach, 0.9) : 0;
  for (let point = 0; point < labels.length; point++) {
    if (labels[point] !== PENDING) continue;
    const x = positions[3 * point] - origin[0];
    const y = positions[3 * point + 1] - origin[1];
    const z = positions[3 * point + 2] - origin[2];
    const near = graph.tree.nearest(x, y, z, reach);
    labels[point] = near < 0 ? UNASSIGNED : labelAt(partition, near, x, y, z);
  }
  return labels;
}

/** `order` lists the partition's labels as the segmentation numbers them. */
export function describe(
  cloud: Cloud,
  working: WorkingCloud,
  partition: Partition,
  order: number[],
  quality: Pick<Segmentation, 'errors' | 'tolerance'>,
): Segmentation {
  const { graph, origin } = working;
  const numbers = new Int32Array(partition.surfaces.length).fill(UNASSIGNED);
  order.forEach((label, number) => (numbers[label] = number));
  const labels = labelsOfAll(cloud, working, partition).map((label) =>
    label === UNASSIGNED ? label : numbers[label],
  );
  const surfaces = order.map((label) => partition.surfaces[label].shifted(origin).canonical());
  let [assigned, squares] = [0, 0];
  for (let point = 0; point < labels.length; point++) {
    if (labels[point] === UNASSIGNED) continue;
    squares += surfaces[labels[point]].distanceAt(cloud.positions, point) ** 2;
    assigned++;
  }

  const touching = order.map(() => new Set<number>());
  order.forEach((label, number) => {
    for (const [other, contacts] of bordersOf(partition, partition.pointsOf(label))) {
      if (contacts.length < LEAST_CONTACTS) continue;
      touching[number].add(numbers[other]);
      touching[numbers[other]].add(number);
    }
  });
  const faces = order.map((label, number) => ({
    surface: surfaces[number],
    area: areaOf(graph, partition.pointsOf(label)),
    neighbours: [...touching[number]].sort((a, b) => a - b),
  }));
  return segmentationOf(cloud, labels, faces, {
    ...quality,
    noise:
      assigned > 0
        ? Math.max(Math.sqrt(squares / assigned), LEAST_NOISE * working.size)
        : partition.noise.total,
    spacing: working.spacing * Math.sqrt(graph.count / (labels.length || 1)),
  });
}
