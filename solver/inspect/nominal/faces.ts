/** The nominal's faces one by one, and what the scan has that is on none of them. */
import { UNASSIGNED, type Cloud, type Labels } from '../../../shared/cloud.ts';
import { facesOf, type Model } from '../../../shared/model.ts';
import type { NominalFace, StrayPatch } from '../../../shared/nominal.ts';
import { mean, norm, subtract, vectorAt, type Vector } from '../../../shared/vector.ts';
import type { FaceField } from '../../geometry/fields.ts';
import { Surface, worstDistance } from '../../geometry/surface.ts';
import { indicesWhere } from '../../math/sampling.ts';
import { mostBy, sumOf } from '../../math/statistics.ts';
import { targetOf } from '../faces/best-fit.ts';
import { distancesFrom, type OwnFace } from '../faces/own-faces.ts';
import type { OwnSpline } from '../faces/own-splines.ts';
import { linkLength, patchesOf } from '../faces/patches.ts';
import { propagated } from '../faces/propagation.ts';
import type { Sides } from './material-side.ts';

const MOST_PATCHES = 50;

function placeOf(
  face: OwnFace,
  ideal: Surface,
): Pick<NominalFace, 'position' | 'positionUncertainty'> {
  const shiftOf = ({ point }: Surface): Vector =>
    ideal.hasCentre ? subtract(point, ideal.point) : ideal.offsetOf(point);
  const spreads = [0, 1, 2].map(
    (axis) => propagated([face], ([surface]) => shiftOf(surface)[axis]).uncertainty ?? NaN,
  );
  const position = norm(shiftOf(face.surface));
  return spreads.some(Number.isNaN)
    ? { position }
    : { position, positionUncertainty: norm(spreads) };
}

/** `placed` are the nominal's surfaces in the scan's coordinates, by label. */
export function compareFaces(
  model: Model,
  placed: FaceField[],
  own: Map<number, OwnFace | OwnSpline>,
  { sides, count }: { sides: Sides; count: (label: number) => number },
): NominalFace[] {
  return facesOf(model).flatMap(({ id, copies }) =>
    copies.map(({ label, copy }): NominalFace => {
      const [ideal, face] = [placed[label], own.get(label)];
      const entry = { label, id, copy, points: count(label) };
      if (!face) return { ...entry, geometry: ideal.geometry() };
      const deviations = distancesFrom(ideal, face.positions);
      const offset = ((sides.get(label) ?? 1) * sumOf(deviations, Number)) / deviations.length;
      const points = 'means' in face ? face.means : targetOf(face, ideal).points;
      const departure = worstDistance(ideal, points);
      const place =
        'surface' in face && ideal instanceof Surface && !ideal.isFlat ? placeOf(face, ideal) : {};
      return { ...entry, offset, ...place, departure, geometry: ideal.geometry() };
    }),
  );
}

/** The patches of the scan that lie on no face, and more than `least` mm off the nominal. */
export function strayPatches(
  cloud: Cloud,
  labels: Labels,
  deviations: Float64Array,
  least: number,
): StrayPatch[] {
  const off = indicesWhere(
    labels.length,
    (index) => labels[index] === UNASSIGNED && Math.abs(deviations[index]) > least,
  );
  if (off.length === 0) return [];
  return patchesOf(cloud, off, linkLength(cloud))
    .slice(0, MOST_PATCHES)
    .map((patch) => ({
      point: mean(patch.map((index) => vectorAt(cloud.positions, index))).slice(0, cloud.dimension),
      points: patch.length,
      deviation: deviations[mostBy(patch, (index) => Math.abs(deviations[index]))],
    }));
}
