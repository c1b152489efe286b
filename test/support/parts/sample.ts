/** Turns an exact solid into a noisy scan with its truth. */
import { UNASSIGNED, type Cloud, type Labels } from '../../../shared/cloud.ts';
import type { PrimitiveGeometry } from '../../../shared/geometry.ts';
import { IDENTITY, moveGeometry, movePositions, type Isometry } from '../../../shared/isometry.ts';
import { seededRandom } from '../../../shared/random.ts';
import type { Solid } from './solid.ts';
import { moveSymmetry, type PartSymmetry } from './symmetries.ts';

export interface PartDesign extends Solid {
  symmetries: PartSymmetry[];
}

export interface PartOptions {
  seed?: number;
  /** Moves the scan and the truth. Unmoved, a part is extruded along z or turned about it. */
  pose?: Isometry;
  points?: number;
  /** The standard deviation of each coordinate, in millimetres. */
  noise?: number;
  /** The share of the points, from 0 to 1, that are strewn over the part's box, unassigned. */
  outliers?: number;
  /** For the hole plate: how far its last hole, at (27, 15), is moved along x, in millimetres. */
  holeShift?: number;
}

export interface PartScan {
  cloud: Cloud;
  labels: Labels;
  /** By label. */
  faces: PrimitiveGeometry[];
  symmetries: PartSymmetry[];
  volume: number;
  noise: number;
}

/** Each point is drawn alone, so their order says nothing of the faces. */
export function samplePart(design: PartDesign, options: PartOptions): PartScan {
  const { seed = 1, pose = IDENTITY, points = 60_000, noise = 0.03, outliers = 0 } = options;
  const random = seededRandom(seed);
  let total = 0;
  const ends = design.faces.map(({ reach }) => (total += reach));
  const positions = new Float64Array(3 * points);
  const labels = new Int32Array(points);
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (let index = 0; index < points;) {
    const lot = random.between(0, total);
    const label = ends.findIndex((end) => lot < end);
    const point = design.faces[label].draw(random);
    if (!point) continue;
    for (let axis = 0; axis < 3; axis++) {
      positions[3 * index + axis] = point[axis] + noise * random.gaussian();
      low[axis] = Math.min(low[axis], point[axis]);
      high[axis] = Math.max(high[axis], point[axis]);
    }
    labels[index++] = label;
  }
  for (let index = 0; index < points; index++) {
    if (random.uniform() >= outliers) continue;
    labels[index] = UNASSIGNED;
    for (let axis = 0; axis < 3; axis++) {
      positions[3 * index + axis] = random.between(low[axis], high[axis]);
    }
  }
  return {
    cloud: { dimension: 3, positions: movePositions(pose, positions) },
    labels,
    faces: design.faces.map(({ geometry }) => moveGeometry(pose, geometry)),
    symmetries: design.symmetries.map((symmetry) => moveSymmetry(pose, symmetry)),
    volume: design.volume,
    noise,
  };
}
