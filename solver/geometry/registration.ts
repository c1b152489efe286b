/** Adjusts a symmetry so that it carries points onto surfaces, by robust Gauss–Newton steps. */
import type { Isometry } from '../../shared/isometry.ts';
import { cholesky, solve } from '../math/cholesky.ts';
import { advance, freedom, motionOf, type Shape } from './shape.ts';
import { gapAfter } from '../regularity/search/congruent-faces.ts';
import { gapTo, lastNormal, type Surface } from '../regularity/surfaces/surface.ts';

/** As a share of the size. */
const DIFFERENCE_STEP = 1e-6;
/** As a share of the stiffest unknown: keeps one that the surfaces leave free from wandering. */
const DAMPING = 1e-6;
/** The same, for an unknown that counts as fixed by the surfaces. */
const FIRM = 1e-3;

export interface Contact {
  positions: Float64Array;
  /** The copy of the symmetry that should carry the points onto the surface. */
  power: number;
  surface: Surface;
  /** The rms distance that noise explains. */
  allowed: number;
}

export interface Registered {
  shape: Shape;
  /** The surfaces fix every unknown. */
  firm: boolean;
}

const entriesOf = ({ linear, offset }: Isometry): number[] => [...linear, ...offset];

/** A copy's isometry, and the derivative of its twelve entries by each unknown. */
function slopesOf(
  shape: Shape,
  power: number,
  size: number,
): { motion: Isometry; slopes: Float64Array } {
  const count = freedom(shape, 3);
  const motion = motionOf(shape, power);
  const entries = entriesOf(motion);
  const length = DIFFERENCE_STEP * size;
  const slopes = new Float64Array(12 * count);
  for (let unknown = 0; unknown < count; unknown++) {
    const step = [0, 0, 0, 0, 0].with(unknown, length);
    const moved = entriesOf(motionOf(advance(shape, step, 0, { dimension: 3, size }), power));
    for (let k = 0; k < 12; k++) slopes[12 * unknown + k] = (moved[k] - entries[k]) / length;
  }
  return { motion, slopes };
}

/** One step. A contact that misses by much more than it is allowed, plus `slack`, hardly counts. */
export function register(
  shape: Shape,
  contacts: Contact[],
  size: number,
  slack: number,
): Registered {
  const count = freedom(shape, 3);
  const matrix = new Float64Array(count * count);
  const gradient = new Float64Array(count);
  const row = new Float64Array(count);
  const byPower = new Map<number, ReturnType<typeof slopesOf>>();
  for (const { positions, power, surface, allowed } of contacts) {
    const found = byPower.get(power) ?? slopesOf(shape, power, size);
    byPower.set(power, found);
    const { motion, slopes } = found;
    const { linear: m, offset } = motion;
    const variance = allowed * allowed + slack * slack;
    const weight = 1 / variance / (1 + gapAfter(motion, positions, surface) ** 2 / variance) ** 2;
    for (let at = 0; at < positions.length; at += 3) {
      const x = positions[at];
      const y = positions[at + 1];
      const z = positions[at + 2];
      const gap = gapTo(
        surface,
        m[0] * x + m[1] * y + m[2] * z + offset[0],
        m[3] * x + m[4] * y + m[5] * z + offset[1],
        m[6] * x + m[7] * y + m[8] * z + offset[2],
      );
      for (let i = 0, k = 0; i < count; i++, k += 12) {
        const slope =
          lastNormal[0] * (slopes[k] * x + slopes[k + 1] * y + slopes[k + 2] * z + slopes[k + 9]) +
          lastNormal[1] *
            (slopes[k + 3] * x + slopes[k + 4] * y + slopes[k + 5] * z + slopes[k + 10]) +
          lastNormal[2] *
            (slopes[k + 6] * x + slopes[k + 7] * y + slopes[k + 8] * z + slopes[k + 11]);
        row[i] = slope;
        gradient[i] -= weight * slope * gap;
        for (let j = 0; j <= i; j++) matrix[i * count + j] += weight * slope * row[j];
      }
    }
  }
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < i; j++) matrix[j * count + i] = matrix[i * count + j];
  }
  const stiffest = Math.max(...matrix);
  if (!(stiffest > 0)) return { shape, firm: false };
  const step = solve(cholesky(matrix, count, DAMPING * stiffest, 0), gradient);
  return {
    shape: advance(shape, step, 0, { dimension: 3, size }),
    firm: cholesky(matrix, count, 0, FIRM * stiffest).rank === count,
  };
}
