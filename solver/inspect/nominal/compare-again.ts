/** Brings a comparison with a nominal up to date with an edited model. The alignment stays as it was. */
import type { PrimitiveGeometry } from '../../../shared/geometry.ts';
import { makeModel } from '../../../shared/model.ts';
import type { NominalComparison, NominalDimension, NominalFace } from '../../../shared/nominal.ts';
import type { FittedScan } from '../../../shared/operations.ts';
import { entriesOf, type FitResult } from '../../../shared/result.ts';
import { norm } from '../../../shared/vector.ts';
import { fieldOf } from '../../geometry/fields.ts';
import { sumOf } from '../../math/statistics.ts';
import { pointsByLabel } from '../faces/own-faces.ts';
import { compare } from './compare.ts';

/** The nominal's faces under the model's present names. One whose label is now another surface's is left out. */
function followedFaces(
  result: FitResult,
  faces: NominalFace[],
  offsetOf: (label: number) => number,
): NominalFace[] {
  const copies = new Map(
    entriesOf(result).flatMap(({ id, copies }) =>
      copies.map(({ label, type, copy, points }) => [label, { id, type, copy, points }] as const),
    ),
  );
  return faces.flatMap((face): NominalFace[] => {
    const { label, geometry } = face;
    const now = copies.get(label);
    if (!now) return [{ label, id: face.id, copy: face.copy, points: 0, geometry }];
    if (now.type !== geometry.type || face.points === 0) return [];
    const { id, copy, points } = now;
    return points === face.points
      ? [{ ...face, id, copy }]
      : [{ label, id, copy, points, offset: offsetOf(label), geometry }];
  });
}

function pitchesOf({ symmetries }: FitResult, earlier: NominalDimension[]): NominalDimension[] {
  return earlier.flatMap((row) => {
    const symmetry = symmetries.find(({ id }) => id === row.id);
    if (row.dimension !== 'pitch' || symmetry?.type !== 'translation') return [];
    const [actual, uncertainty] = [norm(symmetry.step), symmetry.uncertainty.length];
    return [{ ...row, actual, uncertainty, difference: actual - row.nominal }];
  });
}

/** A comparison does not record the nominal's axes and mirrors, so dimensions from those are lost. */
export function compareAgain(
  { cloud, labels, result, nominalDeviations }: FittedScan,
  nominal: NominalComparison,
): NominalComparison {
  const members = pointsByLabel(labels);
  const meanOver = (label: number, valueAt: (point: number) => number): number => {
    const points = members.get(label) ?? [];
    return sumOf(points, valueAt) / points.length;
  };
  const faces = followedFaces(result, nominal.faces ?? [], (label) =>
    meanOver(label, (point) => nominalDeviations?.[point] ?? NaN),
  );
  const scanned = faces.filter(({ points }) => points > 0);
  const offsets = new Map(
    scanned.map(({ label, geometry }) => {
      const ideal = fieldOf(geometry);
      return [label, meanOver(label, (point) => ideal.distanceAt(cloud.positions, point))];
    }),
  );
  const bases = new Map(
    scanned.flatMap((face) => (face.copy.some(Boolean) ? [] : [[face.id, face]])),
  );
  const primitives = result.primitives.filter(({ id }) => bases.has(id));
  const ideal = makeModel({
    primitives: primitives.map(({ id }) => ({
      id,
      ...(bases.get(id)!.geometry as PrimitiveGeometry),
      under: [],
      copies: [],
    })),
  });
  return {
    ...nominal,
    meanAfter: result.mean,
    unassignedShare: 1 - result.points / labels.length,
    faces,
    dimensions: [
      ...pitchesOf(result, nominal.dimensions),
      ...compare(ideal, { ...result, symmetries: [], primitives }, offsets),
    ],
  };
}
