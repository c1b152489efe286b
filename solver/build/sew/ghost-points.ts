/** Points for the copies that a symmetry implies, but that were not scanned. */
import { movePositions } from '../../../shared/isometry.ts';
import type { FittedScan } from '../../../shared/operations.ts';
import { surfaceOf } from '../../geometry/surfaces/index.ts';
import { mostBy, sumOf } from '../../math/statistics.ts';
import { findOrbits } from '../copies/copies.ts';
import type { LabelledScan } from './missed-faces.ts';

/** The scan with a scanned copy's points carried to each ghost, under new labels. */
export function withGhosts(fitted: FittedScan, scan: LabelledScan): LabelledScan | undefined {
  const surfaces = new Map(scan.surfaces);
  let label = [...surfaces.keys()].reduce((most, each) => Math.max(most, each), 0);
  const added = findOrbits(fitted, false).flatMap(({ primitive, scanned, ghosts }) => {
    const fullest = mostBy(scanned, ({ positions }) => positions.length);
    return ghosts.map(({ isometry }) => {
      surfaces.set(++label, surfaceOf(primitive).moved(isometry));
      return { label, positions: movePositions(isometry, fullest.positions) };
    });
  });
  if (added.length === 0) return undefined;
  let count = scan.labels.length;
  const total = count + sumOf(added, ({ positions }) => positions.length / 3);
  const [positions, labels] = [new Float64Array(3 * total), new Int32Array(total)];
  positions.set(scan.cloud.positions);
  labels.set(scan.labels);
  for (const ghost of added) {
    positions.set(ghost.positions, 3 * count);
    labels.fill(ghost.label, count, (count += ghost.positions.length / 3));
  }
  return { cloud: { dimension: 3, positions }, labels, surfaces };
}
