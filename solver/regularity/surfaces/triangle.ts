/** Finds a circle of three holes of which one is just out of place, from the bore that they surround. */
import { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { familiesOf, goesRound, type FaceIndex } from '../search/congruent-faces.ts';
import { orbitOf } from '../search/orbits.ts';
import { patternOf, type Pattern } from '../search/patterns.ts';

/** The third hole may be out of place by this share of the part's size. */
const NEAR = 0.02;

/** The rotations of order 3 that hold two holes of three, and that none of `known` is. */
export function brokenTriangles(faceIndex: FaceIndex, known: Pattern[]): Pattern[] {
  const bore = faceIndex.all.find((face) => face.surface.type === 'cylinder' && goesRound(face));
  if (!bore || known.some(({ shape }) => shape.order % 3 === 0 && shape.order > 0)) return [];
  const shape = Symmetry.rotation(bore.surface, 3).anchoredAt(bore.centroid);
  const isBroken = familiesOf(faceIndex).some((family) => {
    if (family.length !== 3 || !family.every(goesRound)) return false;
    const { members } = orbitOf(faceIndex, family[0], [shape], () => true, NEAR * faceIndex.size);
    return members.length === 3;
  });
  return isBroken ? [{ ...patternOf(faceIndex, shape, false), telling: true }] : [];
}
