/** A fitted bore shows a shift far smaller than the noise, which none of its points does alone. */
import type { Isometry } from '../../../shared/isometry.ts';
import { FORM_ALLOWANCE } from '../../scan/points/form-error.ts';
import { goesRound, imageOf, type Patch, type Patches } from '../search/congruent-faces.ts';

const FEWEST_POINTS = 60;
/** In units of the largest face's scatter: a rougher bore may hold points of other faces. */
const ROUGHEST = 1.3;
/** In units of its scatter: a bore that is further off is refused on its points. */
const REACH = 8;
/** Times what a copy may differ by. The symmetry is itself known only so well. */
const MARGIN = 1.2;

/** Whether the motion carries a bore or pin near its twin, but further off than the scan explains. */
export function displacesBore(patches: Patches, motion: Isometry): boolean {
  const warp = FORM_ALLOWANCE * patches.form;
  const isSound = (patch: Patch): boolean =>
    patch.geometry.type === 'cylinder' &&
    patch.points >= FEWEST_POINTS &&
    patch.scatter < ROUGHEST * patches.all[0].scatter &&
    goesRound(patch);
  return patches.all.filter(isSound).some((bore) => {
    const match = imageOf(patches, bore, motion, REACH * bore.scatter);
    return match?.whole && isSound(match.patch) && match.gap > MARGIN * match.allowed + warp;
  });
}
