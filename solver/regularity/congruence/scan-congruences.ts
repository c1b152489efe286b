/** The congruent features of a fitted scan, whose faces are its labels. */
import {
  STEP_TOLERANCE,
  type CongruenceOptions,
  type Congruences,
} from '../../../shared/brep-analysis.ts';
import type { FittedScan } from '../../../shared/operations.ts';
import type { Progress } from '../../../shared/progress.ts';
import { facesOfScan } from '../../topology/from-scan/scan-faces.ts';
import { findCongruences } from './find-congruences.ts';

/** Fitted surfaces that differ by less than this many times the points' scatter are the same. */
const NOISE_FACTOR = 2;

export function findScanCongruences(
  fitted: FittedScan,
  { tolerance, progress }: CongruenceOptions & { progress?: Progress } = {},
): Congruences {
  const { brep, labels } = facesOfScan(fitted);
  const measured = Math.max(
    STEP_TOLERANCE,
    Number((NOISE_FACTOR * fitted.result.rms).toPrecision(2)),
  );
  const found = findCongruences(brep, {
    tolerance: typeof tolerance === 'number' ? tolerance : measured,
    progress,
  });
  const groups = found.groups.map((group) => ({
    ...group,
    members: group.members.map((faces) => faces.map((face) => labels[face])),
    // Turning a profile over repeats its mirror images.
    isometries: group.isometries.filter(
      ({ matrix }) => fitted.cloud.dimension === 3 || matrix[10] > 0,
    ),
  }));
  return { ...found, groups };
}
