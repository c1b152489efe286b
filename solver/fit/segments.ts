/** A cloud's points, gathered by label. Measure once, then fit any number of models. */
import { UNASSIGNED, type Cloud, type Labels } from '../../shared/cloud.ts';
import { seededRandom } from '../../shared/random.ts';
import { add, vectorAt, type Vector } from '../../shared/vector.ts';
import type { Frame } from './shape-geometry.ts';

export interface Segment {
  pointCount: number;
  /** Three numbers a point. */
  positions: Float64Array;
  centroid: Vector;
  /** The rms distance of the points from their centroid. */
  spread: number;
  /** The sum of the points' normals, where the scan has them. */
  outward?: Vector;
  /** Filled on first use, by `momentsOf`. */
  moments?: Float64Array;
  momentDegree?: 1 | 2;
  /** Filled on first use, by `sampleOf`. */
  sample?: Float64Array;
}

export interface Segments extends Frame {
  byLabel: Map<number, Segment>;
}

/** Enough points to bring a cone or torus close; the polish then takes them all. */
const SAMPLE_POINTS = 256;

export function segmentOf(positions: Float64Array): Segment {
  const pointCount = positions.length / 3;
  const [firstX, firstY, firstZ] = positions;
  let sumX = 0;
  let sumY = 0;
  let sumZ = 0;
  let squares = 0;
  for (let at = 0; at < positions.length; at += 3) {
    const x = positions[at] - firstX;
    const y = positions[at + 1] - firstY;
    const z = positions[at + 2] - firstZ;
    sumX += x;
    sumY += y;
    sumZ += z;
    squares += x * x + y * y + z * z;
  }
  const [x, y, z] = [sumX / pointCount, sumY / pointCount, sumZ / pointCount];
  return {
    pointCount,
    positions,
    centroid: [firstX + x, firstY + y, firstZ + z],
    spread: Math.sqrt(Math.max(0, squares / pointCount - x * x - y * y - z * z)),
  };
}

/** At most `count` points, one from each equal run, so that no order of the input biases them. */
export function thinned(positions: Float64Array, count: number): Float64Array {
  const total = positions.length / 3;
  if (total <= count) return positions;
  const random = seededRandom(total);
  const sample = new Float64Array(3 * count);
  for (let index = 0; index < count; index++) {
    const from = 3 * Math.floor(((index + random.uniform()) * total) / count);
    for (let axis = 0; axis < 3; axis++) sample[3 * index + axis] = positions[from + axis];
  }
  return sample;
}

export function sampleOf(segment: Segment): Float64Array {
  return (segment.sample ??= thinned(segment.positions, SAMPLE_POINTS));
}

interface Run {
  count: number;
  /** Where the label's next point goes. */
  next: number;
  outward?: Vector;
}

function countLabels(labels: Labels): Map<number, Run> {
  const runs = new Map<number, Run>();
  for (let start = 0, end = 0; start < labels.length; start = end) {
    const label = labels[start];
    while (end < labels.length && labels[end] === label) end++;
    const run = runs.get(label);
    if (run) run.count += end - start;
    else if (label !== UNASSIGNED) runs.set(label, { count: end - start, next: 0 });
  }
  return runs;
}

function middleOf({ positions }: Cloud, labels: Labels): Vector {
  const stride = Math.ceil(labels.length / 4096);
  let sum = [0, 0, 0];
  let count = 0;
  for (let index = 0; index < labels.length; index += count === 0 ? 1 : stride) {
    if (labels[index] === UNASSIGNED) continue;
    sum = add(sum, vectorAt(positions, index));
    count++;
  }
  return sum.map((value) => value / (count || 1));
}

export function measureSegments(cloud: Cloud, labels: Labels): Segments {
  const { positions, normals, dimension } = cloud;
  const origin = middleOf(cloud, labels);
  const [originX, originY, originZ] = origin;
  const runs = countLabels(labels);
  let length = 0;
  for (const run of runs.values()) {
    run.next = length;
    run.outward = normals && [0, 0, 0];
    length += 3 * run.count;
  }
  const gathered = new Float64Array(length);
  let run: Run | undefined;
  for (let index = 0; index < labels.length; index++) {
    if (index === 0 || labels[index] !== labels[index - 1]) run = runs.get(labels[index]);
    if (!run) continue;
    const to = run.next;
    gathered[to] = positions[3 * index] - originX;
    gathered[to + 1] = positions[3 * index + 1] - originY;
    gathered[to + 2] = positions[3 * index + 2] - originZ;
    run.next = to + 3;
    if (normals && run.outward) {
      for (let axis = 0; axis < 3; axis++) run.outward[axis] += normals[3 * index + axis];
    }
  }
  const byLabel = new Map<number, Segment>();
  for (const [label, { count, next, outward }] of runs) {
    byLabel.set(label, { ...segmentOf(gathered.subarray(next - 3 * count, next)), outward });
  }
  return { dimension, origin, byLabel };
}
