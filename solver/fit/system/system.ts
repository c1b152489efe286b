/** A least-squares problem whose unknowns are base primitives and symmetries, never their copies. */
import type { Isometry } from '../../../shared/isometry.ts';
import { Spline } from '../../geometry/curves/spline.ts';
import type { Shape } from '../../geometry/shape.ts';
import { Surface } from '../../geometry/surface.ts';
import { motionTo, type Symmetry } from '../../geometry/symmetries/symmetry.ts';
import type { Segment } from '../../scan/points/segments.ts';
import type { Residual } from '../constraints/relation.ts';

/** A shape that points are fitted with. */
export type Observed = Surface | Spline;

/** One copy of a shape. `element` and `under` are indices into the list of shapes. */
export interface Placement {
  element: number;
  under: number[];
  copy: number[];
}

export interface Observation extends Placement {
  segment: Segment;
}

export interface Condition {
  operands: Placement[];
  residual: Residual;
}

export interface System {
  /** How far the data reach from the origin, in mm. Tolerances and angles scale with it. */
  size: number;
  observations: Observation[];
  conditions: Condition[];
}

/** The step of a central difference, as a share of the system's size. It balances rounding and curvature. */
const DIFFERENCE_STEP = 1e-6;
/** A derivative below this is the rounding of that difference. */
const DIFFERENCE_NOISE = 1e-9;

export function motionOfCopy({ under, copy }: Placement, shapes: Shape[]): Isometry {
  return motionTo(
    under.map((element) => shapes[element] as Symmetry),
    copy,
  );
}

/** The copy's own shape. A symmetry is under nothing. */
export function place(placement: Observation, shapes: Shape[]): Observed;
export function place(placement: Placement, shapes: Shape[]): Shape;
export function place(placement: Placement, shapes: Shape[]): Shape {
  const base = shapes[placement.element];
  return base instanceof Surface || base instanceof Spline
    ? base.moved(motionOfCopy(placement, shapes))
    : base;
}

/** The elements that a copy depends on. */
export function elementsOf({ element, under, copy }: Placement): number[] {
  return [element, ...under.filter((_, level) => copy[level] !== 0)];
}

/** Where each shape's unknowns start; the last entry is their total. */
export function offsetsOf(shapes: Shape[]): number[] {
  const offsets = [0];
  shapes.forEach((shape, at) => offsets.push(offsets[at] + shape.freedom));
  return offsets;
}

export function advanceAll(system: System, shapes: Shape[], step: Float64Array): Shape[] {
  const offsets = offsetsOf(shapes);
  return shapes.map((shape, element) => shape.plus(step, offsets[element], system.size));
}

export interface Derivatives {
  unknowns: number[];
  /** For each of those unknowns, the derivative of every value. */
  columns: number[][];
}

export type Differentiate = (
  elements: number[],
  values: (shapes: Shape[]) => number[],
) => Derivatives;

/**
 * Central differences at `shapes`, by the unknowns of the named elements. They are taken once a copy
 * or constraint, never once a point, so they cost little and keep each formula in one place.
 */
export function differentiator(system: Pick<System, 'size'>, shapes: Shape[]): Differentiate {
  const offsets = offsetsOf(shapes);
  const length = DIFFERENCE_STEP * system.size;
  const nudged: Shape[][][] = [];
  const nudge = (element: number): Shape[][] =>
    Array.from({ length: offsets[element + 1] - offsets[element] }, (_, unknown) =>
      [length, -length].map((amount) => {
        const step = shapes[element].unknowns.map((_, at) => (at === unknown ? amount : 0));
        return shapes[element].plus(step, 0, system.size);
      }),
    );
  const trial = [...shapes];
  return (elements, values) => {
    const derivatives: Derivatives = { unknowns: [], columns: [] };
    for (const element of elements) {
      (nudged[element] ??= nudge(element)).forEach(([forward, backward], unknown) => {
        trial[element] = forward;
        const column = values(trial);
        trial[element] = backward;
        const behind = values(trial);
        for (let at = 0; at < column.length; at++) {
          const slope = (column[at] - behind[at]) / (2 * length);
          column[at] = Math.abs(slope) < DIFFERENCE_NOISE ? 0 : slope;
        }
        derivatives.unknowns.push(offsets[element] + unknown);
        derivatives.columns.push(column);
      });
      trial[element] = shapes[element];
    }
    return derivatives;
  };
}

/** A condition's residuals as lengths: an angle counts as its arc at the system's size. */
export function residualsOf(system: System, condition: Condition, shapes: Shape[]): number[] {
  const { lengths, angles } = condition.residual(
    condition.operands.map((operand) => place(operand, shapes)),
  );
  return [...lengths, ...angles.map((angle) => angle * system.size)];
}

export function conditionDerivatives(system: System, shapes: Shape[]): Derivatives[] {
  const differentiate = differentiator(system, shapes);
  return system.conditions.map((condition) =>
    differentiate(elementsIn(condition), (trial) => residualsOf(system, condition, trial)),
  );
}

export function elementsIn({ operands }: Pick<Condition, 'operands'>): number[] {
  return [...new Set(operands.flatMap(elementsOf))];
}
