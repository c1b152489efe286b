/** Points for the copies that a symmetry implies, but that were not scanned. */
import { movePositions } from '../../../shared/isometry.ts';
import type { FittedScan } from '../../../shared/operations.ts';
import { patchesIn } from '../../../shared/result.ts';
import { surfaceOf } from '../../geometry/surfaces/index.ts';
import { PatchSurface } from '../../geometry/surfaces/patch.ts';
import { mostBy } from '../../math/statistics.ts';
import { findOrbits, orbitsOf } from '../copies/copies.ts';
import type { AddedFace } from './added-points.ts';

/** Each ghost, with a scanned copy's points carried to it. */
export function ghostFaces(fitted: FittedScan): AddedFace[] {
  const orbits = [
    ...findOrbits(fitted, false),
    ...orbitsOf(fitted, patchesIn(fitted.result), false),
  ];
  return orbits.flatMap(({ primitive, scanned, ghosts }) => {
    const base = primitive.type === 'patch' ? PatchSurface.of(primitive) : surfaceOf(primitive);
    const fullest = mostBy(scanned, ({ positions }) => positions.length);
    return ghosts.map(({ isometry }) => ({
      surface: base.moved(isometry),
      positions: movePositions(isometry, fullest.positions),
    }));
  });
}
