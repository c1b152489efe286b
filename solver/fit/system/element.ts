/** A model's primitives, splines and symmetries as the fit holds them. */
import { fieldsOf, isPrimitiveType } from '../../../shared/geometry.ts';
import type { ModelPrimitive, ModelSpline, ModelSymmetry } from '../../../shared/model.ts';
import { clampedBasis } from '../../geometry/b-spline.ts';
import { Spline } from '../../geometry/curves/spline.ts';
import { statedFields, type Shape, type ShapeFields } from '../../geometry/shape.ts';
import { surfaceOf } from '../../geometry/surfaces/index.ts';
import { symmetryOf } from '../../geometry/symmetries/symmetry.ts';
import type { SolverFrame } from '../../scan/points/segments.ts';

export interface Element {
  id: string;
  /** The shape at its start values, with neutral ones for those that the model leaves out. */
  shape: Shape;
  /** The fields that the model states, and whether those are all that place the shape. */
  stated: Partial<ShapeFields>;
  complete: boolean;
}

export type Entry = ModelSymmetry | ModelPrimitive | ModelSpline;

function splineElement(entry: ModelSpline, { origin }: SolverFrame): Element {
  const neutral = {
    ...clampedBasis(1, [0, 1]),
    controlPoints: [
      [0, 0],
      [1, 0],
    ],
  };
  const shape = Spline.of(entry.controlPoints ? entry : neutral).shifted(origin, -1);
  return { id: entry.id, shape, stated: {}, complete: entry.controlPoints !== undefined };
}

/** A model's entry, in the solver's frame. */
export function elementOf(entry: Entry, frame: SolverFrame): Element {
  if (entry.type === 'spline') return splineElement(entry, frame);
  const { dimension, origin } = frame;
  const { id, type } = entry;
  const read = isPrimitiveType(type)
    ? surfaceOf({ ...entry, type })
    : symmetryOf({ ...entry, type }, dimension);
  const given = statedFields(entry);
  const shape = given.point ? read.shifted(origin, -1) : read;
  const implied = type === 'rotation' && dimension === 2 ? ['direction', 'order'] : ['order'];
  const names = (Object.keys(given) as (keyof ShapeFields)[]).filter(
    (name) => given[name] !== undefined && !implied.includes(name),
  );
  return {
    id,
    shape,
    stated: Object.fromEntries(names.map((name) => [name, shape[name]])),
    complete: fieldsOf(type).every(
      (field) => entry[field] !== undefined || implied.includes(field),
    ),
  };
}
