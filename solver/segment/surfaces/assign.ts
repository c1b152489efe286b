/** From faces on the working cloud to a segmentation of every point. */
import { UNASSIGNED, pointCount, type Cloud, type Labels } from '../../../shared/cloud.ts';
import type { PrimitiveGeometry } from '../../../shared/geometry.ts';
import { quantile } from '../../../shared/statistics.ts';
import { PointTree } from '../../math/point-tree.ts';
import type { Segmentation } from '../../topology/face.ts';
import { labelAt } from './borders.ts';
import { areaAt } from './field.ts';
import { contactsOf, membersOf, type Partition } from './partition.ts';
import type { WorkingCloud } from './working-cloud.ts';

/** Fewer pairs of neighbouring points are a corner or a chance, not an edge. */
const LEAST_CONTACTS = 4;
/** In part sizes: the noise reported for a scan that has none. */
const LEAST_NOISE = 1e-8;

function labelsOfAll(cloud: Cloud, working: WorkingCloud, partition: Partition): Labels {
  const { field, origin, sources } = working;
  const { positions } = cloud;
  const labels = new Int32Array(pointCount(cloud));
  if (labels.length > field.count) {
    const tree = new PointTree(field.positions);
    const reach = 2 * quantile(field.reach, 0.9);
    for (let point = 0; point < labels.length; point++) {
      const x = positions[3 * point] - origin[0];
      const y = positions[3 * point + 1] - origin[1];
      const z = positions[3 * point + 2] - origin[2];
      const near = tree.nearest(x, y, z, reach);
      labels[point] = near < 0 ? UNASSIGNED : labelAt(partition, near, x, y, z);
    }
  }
  for (let point = 0; point < field.count; point++)
    labels[sources[point]] = partition.labels[point];
  return labels;
}

export function describe(
  cloud: Cloud,
  working: WorkingCloud,
  partition: Partition,
  geometries: PrimitiveGeometry[],
): Segmentation {
  const { field, origin } = working;
  const { positions } = cloud;
  const labels = labelsOfAll(cloud, working, partition);
  const counts = new Int32Array(geometries.length);
  const squares = new Float64Array(geometries.length);
  for (let point = 0; point < labels.length; point++) {
    const label = labels[point];
    if (label === UNASSIGNED) continue;
    const distance = partition.surfaces[label].measure(
      positions[3 * point] - origin[0],
      positions[3 * point + 1] - origin[1],
      positions[3 * point + 2] - origin[2],
    );
    counts[label]++;
    squares[label] += distance * distance;
  }
  const members = membersOf(partition);
  const touching = members.map(() => new Set<number>());
  members.forEach((points, label) => {
    for (const [other, contacts] of contactsOf(partition, points)) {
      if (other === UNASSIGNED || contacts.length < LEAST_CONTACTS) continue;
      touching[label].add(other);
      touching[other].add(label);
    }
  });
  const assigned = counts.reduce((sum, count) => sum + count, 0);
  const rms = Math.sqrt(squares.reduce((sum, square) => sum + square, 0) / assigned);
  return {
    labels,
    faces: geometries.map((geometry, label) => ({
      label,
      geometry,
      points: counts[label],
      rms: Math.sqrt(squares[label] / (counts[label] || 1)),
      area: members[label].reduce((sum, point) => sum + areaAt(field, point), 0),
      neighbours: [...touching[label]].sort((a, b) => a - b),
    })),
    noise: assigned > 0 ? Math.max(rms, LEAST_NOISE * working.size) : partition.noise.total,
    spacing: working.spacing * Math.sqrt(field.count / (labels.length || 1)),
    unassignedShare: 1 - assigned / (labels.length || 1),
  };
}
