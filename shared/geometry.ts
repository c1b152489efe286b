/**
 * Primitives and symmetries as files and the window hold them: millimetres, degrees and unit
 * directions. This page only describes them. The solver's `geometry/` measures and fits them.
 */
import type { Dimension } from './cloud.ts';
import type { Vector } from './vector.ts';

/** What each field holds. A position moves with a part; a direction or step only turns with it. */
export const fieldKinds = {
  point: 'position',
  center: 'position',
  apex: 'position',
  direction: 'direction',
  normal: 'direction',
  step: 'step',
  radius: 'length',
  majorRadius: 'length',
  minorRadius: 'length',
  halfAngle: 'angle',
  order: 'count',
  angle: 'angle',
} as const;

export type Field = keyof typeof fieldKinds;
export type FieldValues = {
  [Name in Field]: (typeof fieldKinds)[Name] extends 'position' | 'direction' | 'step'
    ? Vector
    : number;
};

/** What a constraint takes a primitive or symmetry for: a line or plane, an axis, a point or a step. */
export type LocusKind = 'flat' | 'axis' | 'centre' | 'step';

/** The primitive types, simplest first, each with its fields in the order shown. A cone points to its wide end. */
export const primitiveTypes = {
  line: { dimension: 2, locus: 'flat', fields: ['point', 'direction'] },
  circle: { dimension: 2, locus: 'centre', fields: ['center', 'radius'] },
  plane: { dimension: 3, locus: 'flat', fields: ['point', 'normal'] },
  cylinder: { dimension: 3, locus: 'axis', fields: ['point', 'direction', 'radius'] },
  cone: { dimension: 3, locus: 'axis', fields: ['apex', 'direction', 'halfAngle'] },
  sphere: { dimension: 3, locus: 'centre', fields: ['center', 'radius'] },
  torus: {
    dimension: 3,
    locus: 'axis',
    fields: ['center', 'direction', 'majorRadius', 'minorRadius'],
  },
} as const;

export type PrimitiveType = keyof typeof primitiveTypes;
export type PrimitiveGeometry<Type extends PrimitiveType = PrimitiveType> = {
  [Each in Type]: { type: Each } & Pick<
    FieldValues,
    (typeof primitiveTypes)[Each]['fields'][number]
  >;
}[Type];

export type SymmetryGeometry =
  | { type: 'translation'; step: Vector }
  /** The direction is absent in 2D, and the angle is ±360 / order. */
  | { type: 'rotation'; point: Vector; direction?: Vector; order: number; angle: number }
  | { type: 'mirror'; point: Vector; normal: Vector };
export type SymmetryType = SymmetryGeometry['type'];

const symmetryFields: Record<SymmetryType, Field[]> = {
  translation: ['step'],
  rotation: ['point', 'direction', 'order', 'angle'],
  mirror: ['point', 'normal'],
};

export type Geometry = PrimitiveGeometry | SymmetryGeometry;

export function isPrimitiveType(type: string): type is PrimitiveType {
  return Object.hasOwn(primitiveTypes, type);
}

/** The primitive types of one dimension, or of both, simplest first. */
export function typesOf(dimension?: Dimension): PrimitiveType[] {
  const types = Object.keys(primitiveTypes) as PrimitiveType[];
  return types.filter((type) => !dimension || primitiveTypes[type].dimension === dimension);
}

export function fieldsOf(type: Geometry['type']): readonly Field[] {
  return isPrimitiveType(type) ? primitiveTypes[type].fields : symmetryFields[type];
}

/** The type and its fields, without whatever else the entry holds. */
export function geometryOf<Entry extends Partial<FieldValues> & Pick<Geometry, 'type'>>(
  entry: Entry,
): Extract<Geometry, { type: Entry['type'] }> {
  const present = fieldsOf(entry.type).filter((field) => entry[field] !== undefined);
  return Object.fromEntries([
    ['type', entry.type],
    ...present.map((field) => [field, entry[field]]),
  ]);
}

/** The fields that place an entry, under one name for all types. A torus's radius is its tube's. */
export function commonFieldsOf(
  values: Partial<FieldValues>,
): Partial<Pick<FieldValues, 'point' | 'direction' | 'radius'>> {
  return {
    point: values.point ?? values.center ?? values.apex ?? values.step,
    direction: values.normal ?? values.direction,
    radius: values.minorRadius ?? values.radius,
  };
}
