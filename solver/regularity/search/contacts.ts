/** Adjusts a symmetry so that it carries points onto surfaces, by robust steps of a registration. */
import { movePoint } from '../../../shared/isometry.ts';
import type { Vector } from '../../../shared/vector.ts';
import { Registration } from '../../geometry/registration.ts';
import type { Surface } from '../../geometry/surface.ts';
import type { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { cholesky } from '../../math/cholesky.ts';
import { gapAfter } from './congruent-faces.ts';

/** The damping, as a share of the stiffest unknown. It keeps what the surfaces leave free from wandering. */
const DAMPING = 1e-6;
/** An unknown with this share of that stiffness counts as fixed by the surfaces. */
const FIRM = 1e-3;

export interface Contact {
  points: Vector[];
  /** The copy of the symmetry that should carry the points onto the surface. */
  power: number;
  surface: Surface;
  /** The rms distance that noise explains. */
  allowed: number;
}

/** Sets up a step. A contact that misses by much more than it is allowed, plus `slack`, hardly counts. */
function gather(
  symmetry: Symmetry,
  contacts: Contact[],
  size: number,
  slack: number,
): Registration<Symmetry> {
  const registration = new Registration(symmetry, size);
  for (const [power, alike] of Map.groupBy(contacts, (contact) => contact.power)) {
    const motion = symmetry.motion(power);
    for (const { points, surface, allowed } of alike) {
      const variance = allowed * allowed + slack * slack;
      const weight = 1 / variance / (1 + gapAfter(motion, points, surface) ** 2 / variance) ** 2;
      for (const point of points)
        registration.add(point, surface.project(movePoint(motion, point)), weight, power);
    }
  }
  return registration;
}

/** Adjusts a symmetry by one step for each of the `slacks`. */
export function settle(
  start: Symmetry,
  contacts: Contact[],
  size: number,
  slacks: number[],
): Symmetry {
  return slacks.reduce(
    (symmetry, slack) => gather(symmetry, contacts, size, slack).solve(DAMPING),
    start,
  );
}

/** Whether the surfaces fix every unknown of the symmetry. */
export function isFirm(symmetry: Symmetry, contacts: Contact[], size: number): boolean {
  const { matrix, stiffness } = gather(symmetry, contacts, size, 0).equations;
  return cholesky(matrix, symmetry.freedom, 0, FIRM * stiffness).rank === symmetry.freedom;
}
