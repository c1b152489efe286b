/** A cloud's points, gathered by label. Measure once, then fit any number of models. */
import { UNASSIGNED, type Cloud, type Dimension, type Labels } from '../../../shared/cloud.ts';
import { add, subtract, vectorAt, vectorsOf, type Vector } from '../../../shared/vector.ts';
import { thinned } from '../../math/sampling.ts';

export interface Segment {
  pointCount: number;
  /** Three numbers a point, as the scan has them. Loops over every point subtract `origin`. */
  stored: Float64Array;
  origin: Vector;
  centroid: Vector;
  /** The rms distance of the points from their centroid. */
  spread: number;
  /** A sum of the points' normals, where the scan has them. */
  outward?: Vector;
  /** Filled on first use, by `momentsOf`. */
  moments?: Float64Array;
  momentDegree?: 1 | 2;
  /** Filled on first use, by `fewPointsOf`. */
  sample?: Float64Array;
}

/** The solver measures coordinates from the middle of the data, or far ones would ruin its sums. */
export interface SolverFrame {
  dimension: Dimension;
  origin: Vector;
}

export interface Segments extends SolverFrame {
  byLabel: Map<number, Segment>;
  /** The scan's usual form error in mm, if it is known from more faces than a fit has. */
  form?: number;
}

/** A sample has this many points: enough to bring a cone or torus close before all points are used. */
const SAMPLE_POINTS = 256;

function measuredFrom(origin: Vector, stored: Float64Array): Float64Array {
  return origin.some(Boolean) ? stored.map((value, at) => value - origin[at % 3]) : stored;
}

export function segmentOf(stored: Float64Array, origin: Vector = [0, 0, 0]): Segment {
  const pointCount = stored.length / 3;
  const [firstX, firstY, firstZ] = stored;
  let sumX = 0;
  let sumY = 0;
  let sumZ = 0;
  let squares = 0;
  for (let at = 0; at < stored.length; at += 3) {
    const x = stored[at] - firstX;
    const y = stored[at + 1] - firstY;
    const z = stored[at + 2] - firstZ;
    sumX += x;
    sumY += y;
    sumZ += z;
    squares += x * x + y * y + z * z;
  }
  const [x, y, z] = [sumX / pointCount, sumY / pointCount, sumZ / pointCount];
  return {
    pointCount,
    stored,
    origin,
    centroid: add(subtract([firstX, firstY, firstZ], origin), [x, y, z]),
    spread: Math.sqrt(Math.max(0, squares / pointCount - x * x - y * y - z * z)),
  };
}

export function fewPointsOf(segment: Segment): Float64Array {
  return (segment.sample ??= measuredFrom(segment.origin, thinned(segment.stored, SAMPLE_POINTS)));
}

interface Run {
  count: number;
  /** The label's first point. */
  first: number;
  /** Whether other points lie between the label's own. */
  scattered: boolean;
}

function findRuns(labels: Labels): Map<number, Run> {
  const runs = new Map<number, Run>();
  for (let first = 0, end = 0; first < labels.length; first = end) {
    const label = labels[first];
    while (end < labels.length && labels[end] === label) end++;
    const run = runs.get(label);
    if (run) {
      run.count += end - first;
      run.scattered = true;
    } else if (label !== UNASSIGNED) {
      runs.set(label, { count: end - first, first, scattered: false });
    }
  }
  return runs;
}

/** Copies out the points of each scattered label. The others are used where they lie. */
function gather(
  { positions }: Cloud,
  labels: Labels,
  runs: Map<number, Run>,
): Map<number, { values: Float64Array }> {
  const targets = new Map<number, { values: Float64Array; next: number }>();
  for (const [label, { count, scattered }] of runs) {
    if (scattered) targets.set(label, { values: new Float64Array(3 * count), next: 0 });
  }
  for (let index = 0; targets.size > 0 && index < labels.length; index++) {
    const target = targets.get(labels[index]);
    if (!target) continue;
    const { values, next } = target;
    values[next] = positions[3 * index];
    values[next + 1] = positions[3 * index + 1];
    values[next + 2] = positions[3 * index + 2];
    target.next = next + 3;
  }
  return targets;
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

/** Enough normals to tell which way every segment of any size faces. */
const NORMALS_READ = 200_000;

/** Gathers a cloud's points by label. The segments may share the cloud's memory. */
export function measureSegments(cloud: Cloud, labels: Labels): Segments {
  const { positions, normals, dimension } = cloud;
  const origin = middleOf(cloud, labels);
  const runs = findRuns(labels);
  const gathered = gather(cloud, labels, runs);
  const byLabel = new Map<number, Segment>();
  for (const [label, { first, count }] of runs) {
    const stored =
      gathered.get(label)?.values ?? positions.subarray(3 * first, 3 * (first + count));
    byLabel.set(label, segmentOf(stored, origin));
  }
  const stride = Math.ceil(labels.length / NORMALS_READ);
  for (let index = 0; normals && index < labels.length; index += stride) {
    const segment = byLabel.get(labels[index]);
    if (!segment) continue;
    const outward = (segment.outward ??= [0, 0, 0]);
    for (let axis = 0; axis < 3; axis++) outward[axis] += normals[3 * index + axis];
  }
  return { dimension, origin, byLabel };
}

const measured = new WeakMap<Labels, Segments>();

/** `measureSegments`, cached with the labels, which never change and belong to one cloud. */
export function segmentsOf({ cloud, labels }: { cloud: Cloud; labels: Labels }): Segments {
  const segments = measured.get(labels) ?? measureSegments(cloud, labels);
  measured.set(labels, segments);
  return segments;
}

/** At most so many of a segment's points, spread over it, in the scan's own coordinates. */
export function somePointsOf({ stored }: Segment, most: number): Vector[] {
  return vectorsOf(thinned(stored, most));
}
