/** What to fit: base primitives, the symmetries that copy them, and constraints. */
import type { FreeformGeometry, FreeformType } from './freeform.ts';
import type { FieldValues, PrimitiveType, SymmetryType } from './geometry.ts';
import type { Measurement } from './measurement.ts';

/** Optional start values; each type reads its own fields. */
export type StartValues = Partial<FieldValues>;

export interface ModelSymmetry extends StartValues {
  id: string;
  type: SymmetryType;
}

export interface ModelCopy {
  label: number;
  /** One index for each symmetry that the primitive is under. */
  copy: number[];
}

export interface ModelPrimitive extends StartValues {
  id: string;
  type: PrimitiveType;
  /** Ids of symmetries, applied in this order. */
  under: string[];
  copies: ModelCopy[];
}

/** A spline or a patch. Its geometry is a start value, and is given whole or not at all. */
export type ModelFreeform = Pick<ModelPrimitive, 'id' | 'under' | 'copies'> &
  (FreeformGeometry | { type: FreeformType; controlPoints?: undefined });

export const constraintTypes = [
  'tangent',
  'parallel',
  'perpendicular',
  'angle',
  'concentric',
  'coincident',
  'equalRadius',
  'equalAngle',
  'equalDepth',
  'radius',
  'distance',
  'fixed',
] as const;
export type ConstraintType = (typeof constraintTypes)[number];

export type Operand = string | { id: string; copy: number[] };

export interface ModelConstraint {
  type: ConstraintType;
  of: Operand[];
  value?: number;
}

export interface Model {
  format: 'nfold-model' | 'nfold-result';
  version: 1;
  symmetries: ModelSymmetry[];
  primitives: ModelPrimitive[];
  freeforms?: ModelFreeform[];
  constraints: ModelConstraint[];
  measurements?: Measurement[];
}

export type ModelSpline = ModelFreeform & { type: 'spline' };

export function splinesOf({ freeforms = [] }: Pick<Model, 'freeforms'>): ModelSpline[] {
  return freeforms.filter((each): each is ModelSpline => each.type === 'spline');
}

/** The primitives, and then the freeforms. */
export function facesOf({
  primitives,
  freeforms = [],
}: Pick<Model, 'primitives' | 'freeforms'>): (ModelPrimitive | ModelFreeform)[] {
  return [...primitives, ...freeforms];
}

export function operandId(operand: Operand): string {
  return typeof operand === 'string' ? operand : operand.id;
}

/** How a constraint is written in messages and lists: `angle(flank[0,1], flanks) = 30`. */
export function describeConstraint({ type, of, value }: ModelConstraint): string {
  const names = of.map(describeOperand);
  return `${type}(${names.join(', ')})${value === undefined ? '' : ` = ${value}`}`;
}

/** A model of the given parts, and of nothing else. */
export function makeModel(
  parts: Partial<Pick<Model, 'symmetries' | 'primitives' | 'freeforms' | 'constraints'>> = {},
): Model {
  const { symmetries = [], primitives = [], freeforms = [], constraints = [] } = parts;
  return {
    format: 'nfold-model',
    version: 1,
    symmetries,
    primitives,
    ...(freeforms.length > 0 && { freeforms }),
    constraints,
  };
}

/** How an operand is written in messages and lists: `flank[0,1]`. */
export function describeOperand(operand: Operand): string {
  return typeof operand === 'string' ? operand : `${operand.id}[${operand.copy.join(',')}]`;
}
