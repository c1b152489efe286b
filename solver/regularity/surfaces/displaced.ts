/** A fitted bore shows a shift far smaller than the noise, which none of its points does alone. */
import type { Isometry } from '../../../shared/isometry.ts';
import { FORM_ALLOWANCE } from '../../scan/points/form-error.ts';
import type { ScanFace } from '../../topology/face.ts';
import { goesRound, imageOf, type FaceIndex } from '../search/congruent-faces.ts';

const FEWEST_POINTS = 60;
/** In units of the largest face's scatter: a rougher bore may hold points of other faces. */
const ROUGHEST = 1.3;
/** In units of its scatter: a bore that is further off is refused on its points. */
const REACH = 8;
/** Times what a copy may differ by. The symmetry is itself known only so well. */
const MARGIN = 1.2;

/** Whether the motion carries a bore or pin near its copy, but further off than the scan explains. */
export function displacesBore(faceIndex: FaceIndex, motion: Isometry): boolean {
  const warp = FORM_ALLOWANCE * faceIndex.form;
  const isSound = (face: ScanFace): boolean =>
    face.surface.type === 'cylinder' &&
    face.points >= FEWEST_POINTS &&
    face.scatter < ROUGHEST * faceIndex.all[0].scatter &&
    goesRound(face);
  return faceIndex.all.filter(isSound).some((bore) => {
    const match = imageOf(faceIndex, bore, motion, REACH * bore.scatter);
    return match?.whole && isSound(match.face) && match.gap > MARGIN * match.allowed + warp;
  });
}
