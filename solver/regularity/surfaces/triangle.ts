/** Of three holes on a circle, two make no pattern alone. The hub and a third just out of place show it. */
import { anchoredAt, makeShape } from '../../geometry/shape.ts';
import { orbitOf } from '../search/orbits.ts';
import { familiesOf, goesRound, type Patches } from '../search/congruent-faces.ts';
import { patternOf, type Pattern } from '../search/patterns.ts';

/** As a share of the size: how far out of place the third may be. */
const NEAR = 0.02;

/** The rotations of order 3 that hold two holes of three, and that none of `known` is. */
export function brokenTriangles(patches: Patches, known: Pattern[]): Pattern[] {
  const hub = patches.all.find((patch) => patch.geometry.type === 'cylinder' && goesRound(patch));
  if (
    hub?.geometry.type !== 'cylinder' ||
    known.some(({ shape }) => shape.order % 3 === 0 && shape.order > 0)
  )
    return [];
  const { point, direction } = hub.geometry;
  const third = makeShape('rotation', { point, direction, order: 3, angle: (2 * Math.PI) / 3 });
  const shape = anchoredAt(third, hub.centroid);
  const isBroken = familiesOf(patches).some((family) => {
    if (family.length !== 3 || !family.every(goesRound)) return false;
    const { members } = orbitOf(patches, family[0], [shape], () => true, NEAR * patches.size);
    return members.length === 3;
  });
  return isBroken ? [{ ...patternOf(patches, shape, false), telling: true }] : [];
}
