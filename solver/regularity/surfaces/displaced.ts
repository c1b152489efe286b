/** A fitted bore shows a shift far smaller than the noise, which none of its points does alone. */
import type { Isometry } from '../../../shared/isometry.ts';
import { FORM_ALLOWANCE } from '../../scan/points/form-error.ts';
import type { ScanFace } from '../../topology/face.ts';
import { goesRound, imageOf, type FaceIndex } from '../search/congruent-faces.ts';

const FEWEST_POINTS = 60;
/** A bore with over this many times the largest face's scatter may hold points of other faces. */
const ROUGHEST = 1.3;
/** A bore's copy is sought within this many times its scatter. Farther off, its points alone refuse it. */
const REACH = 8;
/** A bore may miss by this many times what a copy may differ by, since the symmetry is itself uncertain. */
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
