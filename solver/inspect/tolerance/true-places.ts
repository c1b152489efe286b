/**
 * With no nominal, a face's true place is where the model's symmetries and constraints put it. A copy that
 * is out of place drags its pattern along, and so would read too well, and its siblings too badly. The
 * model is therefore fitted again without such copies.
 */
import { IDENTITY } from '../../../shared/isometry.ts';
import { operandId, type Operand } from '../../../shared/model.ts';
import type { FittedScan } from '../../../shared/operations.ts';
import type { FitResult, FittedPrimitive } from '../../../shared/result.ts';
import { fitSegments } from '../../fit/fit.ts';
import { modelOf } from '../../fit/model-of.ts';
import type { Surface } from '../../geometry/surface.ts';
import { surfaceOf, surfacesByLabel } from '../../geometry/surfaces/index.ts';
import { motionTo, symmetryOf } from '../../geometry/symmetries/symmetry.ts';
import { mostBy } from '../../math/statistics.ts';
import { segmentsOf } from '../../scan/points/segments.ts';
import { agreeing, misfitOf, targetOf, type Target } from '../faces/best-fit.ts';
import type { OwnFace } from '../faces/own-faces.ts';

/** The constraints that say where a face is, and not just how it is turned or how large it is. */
const LOCATING = ['concentric', 'coincident', 'distance', 'tangent', 'fixed'];
/** A pattern keeps at least this many copies and most of them, and loses at most `lost`. */
const COPIES = { kept: 3, lost: 5 };

/** Whether the model says anything of where this primitive's copies are. */
export function isLocated({ id, copies }: FittedPrimitive, { constraints }: FitResult): boolean {
  const names = (operand: Operand): boolean => operandId(operand) === id;
  return (
    copies.length > 1 ||
    constraints.some(({ type, of }) => LOCATING.includes(type) && of.some(names))
  );
}

/** Every face's true surface, by label, from a fit that the stray copies of one primitive have no part in. */
export function truePlaces(
  scan: FittedScan,
  primitive: FittedPrimitive,
  ownFace: (label: number) => OwnFace | undefined,
): Map<number, Surface> {
  const { result } = scan;
  const without = (labels: number[]): Map<number, Surface> | undefined => {
    const model = modelOf(result);
    for (const each of model.primitives)
      each.copies = each.copies.filter(({ label }) => !labels.includes(label));
    const refitted = fitSegments(segmentsOf(scan), model);
    const base = refitted.primitives.find(({ id }) => id === primitive.id);
    if (!base || refitted.status !== 'converged') return undefined;
    const under = base.under.map((id) =>
      symmetryOf(
        refitted.symmetries.find((each) => each.id === id)!,
        result.dimension,
      ),
    );
    const places = surfacesByLabel(refitted);
    for (const { label, copy } of primitive.copies)
      places.set(label, surfaceOf(base).moved(motionTo(under, copy)));
    return places;
  };
  const faces = primitive.copies.flatMap(({ label }) => ownFace(label) ?? []);
  const targetsIn = (places: Map<number, Surface>): Target[] =>
    faces.map((face) => targetOf(face, places.get(face.label)!));

  let places = surfacesByLabel(result);
  const most = Math.min(COPIES.lost, faces.length - COPIES.kept, (faces.length - 1) / 2);
  for (const strays: number[] = []; strays.length + 1 <= most;) {
    const targets = targetsIn(places);
    const left = [...faces.keys()].filter((at) => !strays.includes(at));
    const worst = mostBy(left, (at) => misfitOf(targets[at], IDENTITY));
    if (misfitOf(targets[worst], IDENTITY) <= targets[worst].chance) break;
    const trial = without([...strays, worst].map((at) => faces[at].label));
    if (!trial || agreeing(targetsIn(trial), IDENTITY)[worst]) break;
    strays.push(worst);
    places = trial;
  }
  return places;
}
