/** The uncertainty of any quantity of some faces, from the covariance of their least-squares fits. */
import type { Surface } from '../../geometry/surface.ts';
import { gramOf } from '../../geometry/surfaces/gram.ts';
import { cholesky, forwardSolve, innerProduct } from '../../math/cholesky.ts';
import { sumOf } from '../../math/statistics.ts';
import type { OwnFace } from './own-faces.ts';

/** The step of the finite differences, in mm or radians. */
const NUDGE = 1e-7;

/** A quantity of some faces, with the uncertainty that their points' scatter gives it. */
export function propagated(
  faces: OwnFace[],
  quantity: (surfaces: Surface[]) => number,
): { value: number; uncertainty?: number } {
  const surfaces = faces.map(({ surface }) => surface);
  const value = quantity(surfaces);
  const variance = sumOf(faces.entries(), ([at, { surface, positions, variance }]) => {
    const { freedom } = surface;
    const slopes = surface.unknowns.map((_, unknown) => {
      const nudged = surface.plus(new Float64Array(freedom).with(unknown, NUDGE));
      return (quantity(surfaces.with(at, nudged)) - value) / NUDGE;
    });
    const normal = gramOf(surface, { positions }).filter(
      (_, entry) => entry % (freedom + 1) < freedom,
    );
    const factor = cholesky(normal.slice(0, freedom ** 2), freedom, 0, 0);
    const whitened = forwardSolve(factor, slopes);
    const count = positions.length / 3;
    if (factor.rank < freedom) return NaN;
    return ((variance * count) / (count - freedom)) * innerProduct(whitened, whitened);
  });
  return { value, ...(Number.isFinite(variance) && { uncertainty: Math.sqrt(variance) }) };
}
