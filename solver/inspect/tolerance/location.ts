/** Position and profile: zones that are centred on where a face should be, as seen from the datums. */
import { InputError } from '../../../shared/errors.ts';
import { compose, movePoint, movePositions, type Isometry } from '../../../shared/isometry.ts';
import { distance, norm } from '../../../shared/vector.ts';
import { largestSize, minimax } from '../../math/minimax.ts';
import { mostBy } from '../../math/statistics.ts';
import { establishDatums } from '../faces/datum-system.ts';
import { distancesFrom } from '../faces/own-faces.ts';
import { propagated } from '../faces/propagation.ts';
import { axisEnds, type Feature, type Gauge } from './feature.ts';

function requireTruePlace(faces: Feature[]): void {
  const loose = faces.find(({ located }) => !located);
  if (!loose) return;
  throw new InputError(
    `nothing says where "${loose.name}" should be; fit a nominal, or place it by a symmetry or constraint`,
  );
}

function deviationsOf(face: Feature, pose: Isometry): Float64Array {
  return distancesFrom(face.ideal, movePositions(pose, face.extracted()));
}

/** How far a flat face's points, a centre or the ends of an axis are from their true place, at most. */
function displacementOf(face: Feature, pose: Isometry): number {
  const { surface, ideal } = face;
  if (surface.isFlat) return largestSize(deviationsOf(face, pose));
  if (surface.hasCentre) return distance(movePoint(pose, surface.point), ideal.point);
  return Math.max(...axisEnds(face).map((end) => norm(ideal.offsetOf(movePoint(pose, end)))));
}

export const position: Gauge = ({ faces, datums, motions }) => {
  const { pose, free } = establishDatums(datums, motions);
  const adrift = faces.find(({ ideal }) => free.keeping(ideal).count < free.count);
  if (adrift) {
    throw new InputError(
      `its datums are too few: they leave the true place of "${adrift.name}" free to move`,
    );
  }
  requireTruePlace(faces);
  const worst = mostBy(faces, (face) => displacementOf(face, pose));
  if (worst.surface.isFlat) return { value: 2 * displacementOf(worst, pose) };
  return propagated([worst], ([surface]) => 2 * displacementOf({ ...worst, surface }, pose));
};

/** The zone lies evenly about the ideal faces, and moves to suit them as far as the datums let it. */
export const profile: Gauge = ({ faces, datums, motions }) => {
  const [{ surface }] = faces;
  // One flat face's shape is known without a nominal.
  if (datums.length > 0 || faces.length > 1 || !surface.isFlat) requireTruePlace(faces);
  const { pose, free } = establishDatums(datums, motions);
  const still = faces.reduce((left, { ideal }) => left.keeping(ideal), free);
  const moving = free.apartFrom(still);
  const half = minimax({
    start: pose,
    freedom: moving.count,
    plus: (from, step) => compose(from, moving.motion(step)),
    residuals: (from) => Float64Array.from(faces.flatMap((face) => [...deviationsOf(face, from)])),
  });
  return { value: 2 * half };
};
