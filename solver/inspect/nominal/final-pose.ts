/** The alignment that is reported: on the user's datums, or else the best fit of the faces that agree. */
import { InputError } from '../../../shared/errors.ts';
import { IDENTITY, movePoint, type Isometry } from '../../../shared/isometry.ts';
import { entriesOf, type FitResult } from '../../../shared/result.ts';
import { pack, to3D, UP } from '../../../shared/vector.ts';
import { fieldsByLabel } from '../../geometry/fields.ts';
import type { Surface } from '../../geometry/surface.ts';
import { cylinderAbout } from '../../geometry/surfaces/cylinder.ts';
import { surfaceOf } from '../../geometry/surfaces/index.ts';
import { sumOf } from '../../math/statistics.ts';
import { bestFit, misfitOf, targetOf } from '../faces/best-fit.ts';
import { establishDatums, type Placed } from '../faces/datum-system.ts';
import { Freedom } from '../faces/freedom.ts';
import { requireFaces } from '../faces/operands.ts';
import type { OwnFace } from '../faces/own-faces.ts';
import { splineTarget, type OwnSpline } from '../faces/own-splines.ts';
import type { Nominal } from './nominal.ts';

export interface Matched {
  nominal: Nominal;
  result: FitResult;
  own: Map<number, OwnFace>;
  splines: Map<number, OwnSpline>;
  /** Carries the scan roughly onto the nominal. */
  pose: Isometry;
  /** The scan's centroid and rms radius. */
  centroid: number[];
  spread: number;
  /** How far the scanner's own error may move a whole face, in mm. */
  bias: number;
}

/**
 * Where most of a part is one pattern about an axis, and no copy is out of its place, that axis is the
 * datum, as when a gear is inspected. Otherwise a few thick teeth would be explained by moving the gear.
 */
function patternAxis({ nominal, result, own, splines, spread, bias }: Matched): Placed[] {
  const copiesUnder = (id: string): { label: number; points: number }[] =>
    entriesOf(result).flatMap(({ under, copies }): { label: number; points: number }[] =>
      under.includes(id) ? copies : [],
    );
  const [axis] = result.symmetries
    .filter((each) => each.type === 'rotation')
    .filter((each) => each.undetermined.length === 0 && each.uncertainty.point < 3 * result.rms)
    .sort((a, b) => copiesUnder(b.id).length - copiesUnder(a.id).length);
  const stated = nominal.model.symmetries.find(({ id }) => id === axis?.id);
  if (!axis || !stated?.point) return [];
  const copies = copiesUnder(axis.id);
  const fitted = fieldsByLabel(result);
  const targets = copies.flatMap(({ label }) => {
    const [face, spline, ideal] = [own.get(label), splines.get(label), fitted.get(label)!];
    return face ? targetOf(face, ideal, bias) : spline ? splineTarget(spline, ideal, bias) : [];
  });
  const regular = targets.every((target) => misfitOf(target, IDENTITY) <= 2 * target.chance);
  if (!regular || 2 * sumOf(copies, ({ points }) => points) < result.points) return [];

  const ideal = axis.direction
    ? cylinderAbout({ point: stated.point, direction: stated.direction ?? UP }, spread)
    : surfaceOf({ type: 'circle', center: stated.point, radius: spread });
  const actual = ideal.with({ point: to3D(axis.point), direction: axis.direction ?? UP });
  const ring = (height: number): number[][] =>
    [0, 1, 2, 3].map((quarter) => actual.evaluate((quarter * Math.PI) / 2, height));
  return [{ ideal, positions: pack(axis.direction ? [-spread, spread].flatMap(ring) : ring(0)) }];
}

/** Whatever motion the datums leave free is settled by the best fit. */
export function finalPose(matched: Matched, datumNames: string[]): Isometry {
  const { nominal, own, splines, result, centroid, spread, bias } = matched;
  const labels = requireFaces('--datums', datumNames, nominal.model, result.dimension);
  const named = labels.map((label, at): Placed => {
    const face = own.get(label);
    if (!face) throw new InputError(`the scan has too few points of the datum "${datumNames[at]}"`);
    return {
      positions: face.positions,
      ideal: (nominal.faces[label] as Surface).anchoredAt(
        movePoint(matched.pose, face.surface.point),
      ),
    };
  });
  const whole = Freedom.whole(result.dimension, movePoint(matched.pose, centroid), spread);
  const datums = named.length > 0 ? named : patternAxis(matched);
  const { pose, free } = establishDatums(datums, whole, matched.pose);
  const targets = [...own.values()].map((face) => targetOf(face, nominal.faces[face.label], bias));
  for (const [label, spline] of splines)
    targets.push(splineTarget(spline, nominal.faces[label], bias));
  return bestFit(targets, pose, free);
}
