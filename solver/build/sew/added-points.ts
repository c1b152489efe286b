/** Points for faces that a solid has, but the scan does not show. */
import type { FaceSurface } from '../../geometry/surfaces/patch.ts';
import { sumOf } from '../../math/statistics.ts';
import type { LabelledScan } from './missed-faces.ts';

export interface AddedFace {
  surface: FaceSurface;
  positions: Float64Array;
}

/** The scan with these faces under new labels, or undefined if there are none. Their points have no normals. */
export function withFaces(scan: LabelledScan, added: AddedFace[]): LabelledScan | undefined {
  if (added.length === 0) return undefined;
  const surfaces = new Map(scan.surfaces);
  let label = scan.labels.reduce((most, each) => Math.max(most, each), 0);
  let count = scan.labels.length;
  const total = count + sumOf(added, ({ positions }) => positions.length / 3);
  const [positions, labels] = [new Float64Array(3 * total), new Int32Array(total)];
  const normals = scan.cloud.normals && new Float32Array(3 * total);
  positions.set(scan.cloud.positions);
  normals?.set(scan.cloud.normals!);
  labels.set(scan.labels);
  for (const face of added) {
    surfaces.set(++label, face.surface);
    positions.set(face.positions, 3 * count);
    labels.fill(label, count, (count += face.positions.length / 3));
  }
  return { cloud: { dimension: 3, positions, normals }, labels, surfaces };
}
