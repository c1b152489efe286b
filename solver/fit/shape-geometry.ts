/** Between the solver's shapes and the geometry that users read and write. */
import type { Dimension } from '../../shared/cloud.ts';
import type {
  PrimitiveGeometry,
  PrimitiveType,
  SymmetryGeometry,
  SymmetryType,
} from '../../shared/geometry.ts';
import type { StartValues } from '../../shared/model.ts';
import { DEGREE, add, normalize, subtract, to3D, type Vector } from '../../shared/vector.ts';
import { apexOf, makeShape, uprightCone, type Shape, type ShapeKind } from '../geometry/shape.ts';

export type ElementType = PrimitiveType | SymmetryType;

export interface Frame {
  dimension: Dimension;
  /** Where the solver's coordinates are measured from. */
  origin: Vector;
}

export function kindOf(type: ElementType): ShapeKind {
  if (type === 'line') return 'plane';
  return type === 'circle' ? 'sphere' : type;
}

export function toGeometry(
  shape: Shape,
  { dimension, origin }: Frame,
): PrimitiveGeometry | SymmetryGeometry {
  const { radius, majorRadius, order } = shape;
  const point = add(shape.point, origin).slice(0, dimension);
  const direction = shape.direction.slice(0, dimension);
  switch (shape.kind) {
    case 'plane':
      return dimension === 2
        ? { type: 'line', point, direction: [direction[1], -direction[0]] }
        : { type: 'plane', point, normal: direction };
    case 'sphere':
      return { type: dimension === 2 ? 'circle' : 'sphere', center: point, radius };
    case 'cylinder':
      return { type: 'cylinder', point, direction, radius };
    case 'cone': {
      const cone = uprightCone(shape);
      const apex = add(apexOf(cone), origin);
      return { type: 'cone', apex, direction: cone.direction, halfAngle: cone.angle / DEGREE };
    }
    case 'torus':
      return { type: 'torus', center: point, direction, majorRadius, minorRadius: radius };
    case 'translation':
      return { type: 'translation', step: shape.point.slice(0, dimension) };
    case 'mirror':
      return { type: 'mirror', point, normal: direction };
    case 'rotation': {
      const angle = (Math.sign(shape.angle) * 360) / order;
      return dimension === 2
        ? { type: 'rotation', point, order, angle }
        : { type: 'rotation', point, direction, order, angle };
    }
  }
}

/** The fields of a shape that start values state. A cone's point is then its apex. */
export function statedFields(
  type: ElementType,
  values: StartValues,
  { dimension, origin }: Frame,
): Partial<Shape> {
  const position = values.point ?? values.center ?? values.apex;
  const along = values.normal ?? values.direction;
  const angle = values.halfAngle ?? values.angle;
  const fields: Partial<Shape> = {
    point: position && subtract(to3D(position), origin),
    direction: along && normalize(type === 'line' ? [-along[1], along[0], 0] : to3D(along)),
    radius: values.minorRadius ?? values.radius,
    majorRadius: values.majorRadius,
    angle: angle === undefined ? undefined : angle * DEGREE,
    order: values.order,
  };
  if (type === 'translation') fields.point = values.step && to3D(values.step);
  if (type === 'rotation' && dimension === 2) fields.direction = undefined;
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

const neededFields: Record<ShapeKind, (keyof Shape)[]> = {
  plane: ['point', 'direction'],
  sphere: ['point', 'radius'],
  cylinder: ['point', 'direction', 'radius'],
  cone: ['point', 'direction', 'angle'],
  torus: ['point', 'direction', 'radius', 'majorRadius'],
  translation: ['point'],
  rotation: ['point', 'direction', 'angle'],
  mirror: ['point', 'direction'],
};

/** The shape that the stated fields describe, if none is missing. */
export function statedShape(
  kind: ShapeKind,
  fields: Partial<Shape>,
  dimension: Dimension,
): Shape | undefined {
  const implied = kind === 'rotation' && dimension === 2 ? 'direction' : undefined;
  const complete = neededFields[kind].every((name) => name in fields || name === implied);
  return complete ? makeShape(kind, fields) : undefined;
}
