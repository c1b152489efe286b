/** What the model's schema cannot know: whether its names, labels and dimension suit the scan. */
import type { Dimension } from '../../../shared/cloud.ts';
import { counted } from '../../../shared/counted.ts';
import { InputError } from '../../../shared/errors.ts';
import { fieldsOf, primitiveTypes } from '../../../shared/geometry.ts';
import {
  describeConstraint,
  operandId,
  splinesOf,
  type Model,
  type ModelConstraint,
  type ModelPrimitive,
  type ModelSpline,
} from '../../../shared/model.ts';
import { nearestName } from '../../../shared/spelling.ts';
import { FEWEST_STATIONS } from '../../geometry/curves/spline-fit.ts';
import { unknownsOf } from '../../geometry/surfaces/index.ts';
import type { Segments } from '../../scan/points/segments.ts';
import { relations } from '../constraints/index.ts';
import { elementOf, type Entry } from './element.ts';

function fail(message: string): never {
  throw new InputError(message);
}

function unknownId(id: string, ids: string[]): string {
  const meant = nearestName(id, ids);
  return `unknown id "${id}"${meant ? `; did you mean "${meant}"?` : '.'}`;
}

function checkVectors(entry: Entry, dimension: Dimension): void {
  if (entry.type === 'spline') return;
  for (const field of fieldsOf(entry.type)) {
    const vector = entry[field];
    if (!Array.isArray(vector) || vector.length === dimension) continue;
    const axisOfPlane = entry.type === 'rotation' && field === 'direction' && dimension === 2;
    if (axisOfPlane ? vector[0] === 0 && vector[1] === 0 && vector[2] > 0 : vector[2] === 0)
      continue;
    fail(
      `The ${field} of "${entry.id}" has ${vector.length} numbers, but the scan is ${dimension}D.`,
    );
  }
}

function checkPrimitive(
  primitive: ModelPrimitive | ModelSpline,
  model: Model,
  segments: Segments,
): void {
  const { id, type, under, copies } = primitive;
  const { dimension, byLabel } = segments;
  if ((type === 'spline' ? 2 : primitiveTypes[type].dimension) !== dimension) {
    const remedy = dimension === 2 ? 'a line or circle' : 'a 3D primitive, or fit a section';
    fail(`"${id}" is a ${type}, but the scan is ${dimension}D. Use ${remedy}.`);
  }
  const symmetries = model.symmetries.map((symmetry) => symmetry.id);
  under.forEach((name, level) => {
    if (under.indexOf(name) < level) fail(`"${id}" is under "${name}" twice.`);
    if (symmetries.includes(name)) return;
    fail(
      model.primitives.some((other) => other.id === name)
        ? `"${id}" is under "${name}", which is a primitive, not a symmetry.`
        : `"${id}" is under the ${unknownId(name, symmetries)}`,
    );
  });
  let points = 0;
  for (const { label, copy } of copies) {
    checkIndices(`The copy of "${id}" with label ${label}`, copy, primitive, model);
    const segment = byLabel.get(label);
    if (!segment) {
      const labels = [...byLabel.keys()].sort((a, b) => a - b);
      const present =
        labels.length > 12 ? `from ${labels[0]} to ${labels.at(-1)}` : labels.join(', ');
      const others =
        labels.length > 0 ? `Its labels are ${present}.` : 'It has no labelled points.';
      fail(`"${id}" names label ${label}, which no point of the scan has. ${others}`);
    }
    points += segment.pointCount;
  }
  if (primitive.type === 'spline') {
    const needed = primitive.controlPoints?.length ?? FEWEST_STATIONS;
    return points >= needed ? undefined : fail(tooFewPoints(id, type, points, needed));
  }
  const needed = unknownsOf(primitive.type);
  if (points >= needed) return;
  const constrained = model.constraints.some(({ of }) => of.map(operandId).includes(id));
  const placed = points > 0 || elementOf(primitive, segments).complete;
  if (!constrained || !placed) fail(tooFewPoints(id, type, points, needed));
}

export function tooFewPoints(id: string, type: string, points: number, needed: number): string {
  return `"${id}" has too few points: ${points}, where a ${type} needs at least ${needed}.`;
}

function checkIndices(subject: string, copy: number[], entry: Entry, model: Model): void {
  const under = 'under' in entry ? entry.under : [];
  if (copy.length !== under.length) {
    fail(
      `${subject} has ${counted(copy.length, 'index', 'indices')}, but "${entry.id}" is under ` +
        `${counted(under.length, 'symmetry', 'symmetries')}.`,
    );
  }
  copy.forEach((index, level) => {
    if (index === 0 || index === 1) return;
    if (model.symmetries.find(({ id }) => id === under[level])?.type !== 'mirror') return;
    fail(`${subject} has index ${index} for the mirror "${under[level]}", which has only 0 and 1.`);
  });
}

function checkConstraint(
  constraint: ModelConstraint,
  index: number,
  entries: Map<string, Entry>,
  model: Model,
): void {
  const subject = `Constraint ${index + 1}, ${describeConstraint(constraint)},`;
  const { operandCounts, value } = relations[constraint.type];
  if (!operandCounts.includes(constraint.of.length)) {
    fail(
      `${subject} has ${counted(constraint.of.length, 'operand')}; it takes ${operandCounts.join(' or ')}.`,
    );
  }
  if (value && (constraint.value === undefined || !value.accepts(constraint.value))) {
    fail(`${subject} needs a value that is ${value.expected}.`);
  }
  if (!value && constraint.value !== undefined) fail(`${subject} takes no value.`);
  const names = constraint.of.map((operand) => {
    const id = operandId(operand);
    const entry =
      entries.get(id) ?? fail(`${subject} names the ${unknownId(id, [...entries.keys()])}`);
    if (entry.type === 'spline' && constraint.type !== 'tangent')
      fail(`${subject} names the spline "${id}", which can only be tangent.`);
    if (typeof operand === 'string') return id;
    checkIndices(`${subject} names a copy that`, operand.copy, entry, model);
    return operand.copy.some(Boolean) ? JSON.stringify([id, operand.copy]) : id;
  });
  // A closed spline is tangent to itself.
  const mayClose = entries.get(operandId(constraint.of[0]))?.type === 'spline';
  if (names[0] === names[1] && !mayClose) fail(`${subject} names the same operand twice.`);
}

export function checkModel(segments: Segments, model: Model): void {
  const entries = new Map<string, Entry>();
  const copied = [...model.primitives, ...splinesOf(model)];
  for (const entry of [...model.symmetries, ...copied]) {
    if (entries.has(entry.id)) fail(`The id "${entry.id}" is used twice.`);
    entries.set(entry.id, entry);
  }
  const owners = new Map<number, string>();
  for (const primitive of copied) {
    checkPrimitive(primitive, model, segments);
    for (const { label } of primitive.copies) {
      const owner = owners.get(label);
      if (owner !== undefined)
        fail(`Label ${label} is named twice: by "${owner}" and by "${primitive.id}".`);
      owners.set(label, primitive.id);
    }
  }
  if (owners.size === 0) fail('The model has no primitive with points to fit.');
  for (const entry of entries.values()) checkVectors(entry, segments.dimension);
  model.constraints.forEach((constraint, index) =>
    checkConstraint(constraint, index, entries, model),
  );
}
