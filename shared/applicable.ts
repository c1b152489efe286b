/** Which constraints make sense for some primitives and symmetries, and what they measure now. */
import { commonFieldsOf, primitiveTypes, type Geometry, type LocusKind } from './geometry.ts';
import { operandId, type ConstraintType, type ModelConstraint, type Operand } from './model.ts';
import {
  addScaled,
  DEGREE,
  dot,
  norm,
  normalize,
  reject,
  sine,
  subtract,
  type Vector,
} from './vector.ts';

/** The point, axis, plane or step that a constraint sees. A line's or plane's direction is its normal. */
export interface Locus {
  kind: LocusKind;
  point: Vector;
  direction?: Vector;
  radius?: number;
}

/** A distance makes axes and planes parallel, so it is offered only within this many degrees of that. */
const NEARLY_PARALLEL = 10;

export function locusOf(geometry: Geometry): Locus {
  const { type } = geometry;
  const { point = [], direction, radius } = commonFieldsOf(geometry);
  if (type === 'translation') return { kind: 'step', point, direction: normalize(point) };
  if (type === 'rotation') return { kind: direction ? 'axis' : 'centre', point, direction };
  if (type === 'line')
    return { kind: 'flat', point, direction: [-geometry.direction[1], geometry.direction[0]] };
  return {
    kind: type === 'mirror' ? 'flat' : primitiveTypes[type].locus,
    point,
    direction,
    radius,
  };
}

/** The angle between two loci, from 0 to 90 degrees. As in CAD, a plane's normal meets the plane at 90. */
function angleOf(a: Locus, b: Locus): number | undefined {
  if (!a.direction || !b.direction) return undefined;
  const between =
    Math.atan2(sine(a.direction, b.direction), Math.abs(dot(a.direction, b.direction))) / DEGREE;
  return (a.kind === 'flat') === (b.kind === 'flat') ? between : 90 - between;
}

function distanceOf(a: Locus, b: Locus): number | undefined {
  if (a.kind === 'step' || b.kind === 'step') return undefined;
  if ((angleOf(a, b) ?? 0) > NEARLY_PARALLEL) return undefined;
  const offset = subtract(a.point, b.point);
  const leader = [a, b].find(({ kind }) => kind === 'flat') ?? (a.direction ? a : b);
  let { direction } = leader;
  if (!direction) return norm(offset);
  if (a.kind === b.kind && a.direction && b.direction) {
    const sense = dot(a.direction, b.direction) < 0 ? -1 : 1;
    direction = normalize(addScaled(a.direction, b.direction, sense));
  }
  return leader.kind === 'flat'
    ? Math.abs(dot(offset, direction))
    : norm(reject(offset, direction));
}

/** A constraint that can be offered. A dimension comes with its present value. */
export interface Applicable {
  type: ConstraintType;
  value?: number;
}

/** The constraints that make sense for one operand, or for two. */
export function applicableTo([first, second]: Geometry[]): Applicable[] {
  const a = locusOf(first);
  const found: Applicable[] = [];
  const offer = (type: ConstraintType, applies: boolean): unknown =>
    applies && found.push({ type });
  const measure = (type: ConstraintType, value?: number): unknown =>
    value !== undefined && found.push({ type, value });
  if (!second) {
    measure('radius', a.radius);
    measure('distance', a.kind === 'step' ? norm(a.point) : undefined);
    offer('fixed', true);
    return found;
  }
  const b = locusOf(second);
  const angle = angleOf(a, b);
  const flats = [a, b].filter(({ kind }) => kind === 'flat').length;
  const placed = a.kind !== 'step' && b.kind !== 'step';
  const surfaces = placed && first.type !== 'rotation' && second.type !== 'rotation';
  offer('tangent', surfaces && flats < 2);
  offer('parallel', angle !== undefined);
  offer('perpendicular', angle !== undefined);
  offer('concentric', placed && flats === 0);
  offer('coincident', placed && flats > 0);
  offer('equalRadius', !!a.radius && !!b.radius);
  offer('equalAngle', first.type === 'cone' && second.type === 'cone');
  measure('angle', angle);
  measure('distance', distanceOf(a, b));
  return found;
}

export function operandKey(operand: Operand): string {
  const copy = typeof operand === 'string' || !operand.copy.some(Boolean) ? [] : operand.copy;
  return JSON.stringify([operandId(operand), ...copy]);
}

/** Whether a constraint is on size alone, and so says the same of every copy of a primitive. */
export function isAboutSize(type: ConstraintType): boolean {
  return type === 'radius' || type === 'equalRadius' || type === 'equalAngle';
}

/** A key shared by constraints that differ at most in their value or the order of their operands. */
export function relationKey({ type, of }: ModelConstraint): string {
  const ofBase = isAboutSize(type) || type === 'fixed';
  const keys = of.map((operand) => operandKey(ofBase ? operandId(operand) : operand));
  return `${type} ${keys.sort().join()}`;
}

export function constraintKey(constraint: ModelConstraint): string {
  return `${relationKey(constraint)} ${constraint.value ?? ''}`;
}
