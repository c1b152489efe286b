/** Gives each point of an aligned scan to one of the nominal's faces, or to none. */
import { pointCount, UNASSIGNED, type Cloud, type Labels } from '../../../shared/cloud.ts';
import { movePoint, type Isometry } from '../../../shared/isometry.ts';
import { median } from '../../../shared/statistics.ts';
import { vectorAt } from '../../../shared/vector.ts';
import type { FaceField } from '../../geometry/fields.ts';
import { PointTree } from '../../math/point-tree.ts';
import { pointsByLabel } from '../faces/own-faces.ts';
import type { Samples } from './nominal.ts';

/** Each point has this many candidate faces: as many as meet at a corner. */
const CANDIDATES = 3;
const NEAREST = { 2: 4, 3: 8 };
/** A point may lie this many times its face's median absolute deviation off it, which is about 4.7σ. */
const GATE = 7;
/** A face's median is taken from about this many of its deviations. */
const TALLIED = 2000;

/** A face is not there if it has under these shares of the points that are due, and of points of its very own. */
const ABSENT = { due: 0.25, own: 0.1 };

/** The faces within `reach` of each point, nearest first, filled up with -1. */
export function candidatesOf(
  cloud: Cloud,
  pose: Isometry,
  samples: Samples,
  reach: number,
): Int32Array {
  const tree = new PointTree(samples.positions);
  const candidates = new Int32Array(CANDIDATES * pointCount(cloud)).fill(UNASSIGNED);
  const indices = new Int32Array(NEAREST[cloud.dimension]);
  const squares = new Float64Array(indices.length);
  for (let point = 0, first = 0; first < candidates.length; point++, first += CANDIDATES) {
    const [x, y, z] = movePoint(pose, vectorAt(cloud.positions, point));
    const found = tree.nearestFew(x, y, z, indices, squares, reach + samples.spacing);
    if (found === 0 || samples.labels[indices[0]] === UNASSIGNED) continue;
    for (let at = 0; at < found; at++) {
      const label = samples.labels[indices[at]];
      let slot = first;
      while (
        slot < first + CANDIDATES &&
        candidates[slot] !== label &&
        candidates[slot] !== UNASSIGNED
      )
        slot++;
      if (slot < first + CANDIDATES) candidates[slot] = label;
    }
  }
  return candidates;
}

/**
 * The faces whose few points all suit another face as well. A hole that was never drilled would otherwise
 * be found, true to size, in the ring of the plane's points that its cylinder passes through.
 */
function absentFaces(
  labels: Labels,
  suitsAnother: (point: number) => boolean,
  samples: Samples,
): Set<number> {
  const sampled = pointsByLabel(samples.labels);
  const absent = [...pointsByLabel(labels)].filter(([label, points]) => {
    const due = (labels.length * (sampled.get(label)?.length ?? 0)) / samples.labels.length;
    if (label === UNASSIGNED || points.length >= ABSENT.due * due) return false;
    return points.filter((point) => !suitsAnother(point)).length < ABSENT.own * points.length;
  });
  return new Set(absent.map(([label]) => label));
}

/** Gives each point its nearest candidate, unless it lies much farther off than that face's other points. */
export function assign(
  { positions }: Cloud,
  candidates: Int32Array,
  faces: FaceField[],
  gate: { least: number; most: number },
  samples: Samples,
): Labels {
  const labels = new Int32Array(positions.length / 3).fill(UNASSIGNED);
  const gaps = new Float32Array(labels.length).fill(gate.most);
  const tallies = faces.map((): number[] => []);
  const stride = Math.ceil(labels.length / (TALLIED * faces.length));
  for (let point = 0; point < labels.length; point++) {
    for (let slot = CANDIDATES * point; slot < CANDIDATES * (point + 1); slot++) {
      if (candidates[slot] === UNASSIGNED) break;
      const gap = Math.abs(faces[candidates[slot]].distanceAt(positions, point));
      if (gap < gaps[point]) [gaps[point], labels[point]] = [gap, candidates[slot]];
    }
    if (labels[point] !== UNASSIGNED && point % stride === 0)
      tallies[labels[point]].push(gaps[point]);
  }
  const usual = median(tallies.flat()) || 0;
  const limits = tallies.map((tally) =>
    Math.max(gate.least, GATE * usual, GATE * (median(tally) || 0)),
  );
  const gated = labels.map((label, point) =>
    label !== UNASSIGNED && gaps[point] <= limits[label] ? label : UNASSIGNED,
  );
  const another = (point: number): number | undefined =>
    candidates
      .subarray(CANDIDATES * point, CANDIDATES * (point + 1))
      .find(
        (other) =>
          other !== UNASSIGNED &&
          other !== gated[point] &&
          Math.abs(faces[other].distanceAt(positions, point)) <= limits[other],
      );
  const absent = absentFaces(gated, (point) => another(point) !== undefined, samples);
  return gated.map((label, point) => {
    if (!absent.has(label)) return label;
    const other = another(point) ?? UNASSIGNED;
    return absent.has(other) ? UNASSIGNED : other;
  });
}
