/** Checks the shape of a model. Whether its ids and labels exist is for the solver to say. */
import { z } from 'zod';
import { InputError } from './errors.ts';
import { knotFault } from './freeform.ts';
import {
  fieldKinds,
  fieldsOf,
  typesOf,
  type Field,
  type FieldValues,
  type Geometry,
  type PrimitiveType,
} from './geometry.ts';
import { limits } from './limits.ts';
import { formTypes, measurementTypes, sizeTypes, type Measurement } from './measurement.ts';
import {
  constraintTypes,
  type Model,
  type ModelCopy,
  type ModelFreeform,
  type StartValues,
} from './model.ts';
import { nearestName, sameName } from './spelling.ts';

/** The largest number that a model may hold. Beyond so many mm, a double cannot resolve a micrometre. */
const LARGEST_NUMBER = 1e13;
/** Fields that results and annotated models carry. They are dropped, and never taken for a misspelling. */
const EXTRA_FIELDS = [
  'points',
  'form',
  'bounds',
  'nominal',
  'plane',
  'sweep',
  'state',
  'status',
  'name',
  'note',
  'uuid',
];

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function shown(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (isRecord(value)) return 'an object';
  const text = typeof value === 'string' ? JSON.stringify(value) : String(value);
  return text.length > 40 ? `${text.slice(0, 40)}…` : text;
}

function expected(what: string): { error: (issue: { input?: unknown }) => string } {
  return {
    error: ({ input }) =>
      input === undefined ? `missing; expected ${what}` : `expected ${what}, not ${shown(input)}`,
  };
}

/**
 * An object whose unknown fields are dropped, unless they look like a misspelling of a known one.
 * If `extraNumbers` is given, no unknown field but those may hold a number.
 */
function record<Shape extends z.ZodRawShape>(
  shape: Shape,
  what?: string,
  extraNumbers?: string[],
): z.ZodType<z.output<z.ZodObject<Shape>>> {
  const names = Object.keys(shape);
  return z.preprocess(
    (input, context) => {
      if (!isRecord(input)) return input;
      const known: Record<string, unknown> = {};
      for (const [key, value] of Object.entries(input)) {
        const name = sameName(key, names);
        if (value === null || value === undefined) continue;
        if (!name && EXTRA_FIELDS.includes(key)) continue;
        const meant = name ? undefined : nearestName(key, names);
        if (name && name in known) context.addIssue(`"${name}" is given twice`);
        if (name) known[name] = value;
        if (meant) context.addIssue(`unknown field ${shown(key)}; did you mean "${meant}"?`);
        else if (!name && typeof value === 'number' && extraNumbers?.includes(key) === false)
          context.addIssue(`unknown field ${shown(key)}; the fields are ${names.join(', ')}`);
      }
      return known;
    },
    z.object(shape, expected(what ?? `an object with "${names[0]}" and "${names[1]}"`)),
  );
}

function oneOf<const Names extends readonly [string, ...string[]]>(
  names: Names,
): z.ZodType<Names[number]> {
  const error = ({ input }: { input?: unknown }): string => {
    const meant = typeof input === 'string' && nearestName(input, names);
    const message = expected(`one of ${names.join(', ')}`).error({ input });
    return meant ? `${message}; did you mean "${meant}"?` : message;
  };
  return z.preprocess(
    (input) => (typeof input === 'string' ? (sameName(input, names) ?? input) : input),
    z.enum(names, { error }),
  );
}

/** The length is checked before the items. A lone id or index stands for a list of one. */
function list<Item>(item: z.ZodType<Item>, noun: string, most: number): z.ZodType<Item[]> {
  return z.preprocess(
    (input, context) => {
      if (Array.isArray(input) && input.length > most) {
        context.addIssue(`${input.length} ${noun} are more than the limit of ${most}`);
      }
      return typeof input === 'string' || typeof input === 'number' ? [input] : input;
    },
    z.array(item, expected(`a list of ${noun}`)),
  );
}

function numberThat(what: string, holds: (value: number) => boolean): z.ZodNumber {
  return z
    .number(expected(what))
    .refine((value) => Math.abs(value) < LARGEST_NUMBER && holds(value), expected(what));
}

function wholeNumber(least: number, most: number): z.ZodNumber {
  return numberThat(
    `a whole number from ${least} to ${most}`,
    (value) => Number.isInteger(value) && value >= least && value <= most,
  );
}

const number = numberThat('a number', () => true);
const length = numberThat('a length above 0', (value) => value > 0);
const id = z.string(expected('an id in quotes')).min(1, expected('an id'));
const vector = z
  .array(number, expected('2 or 3 numbers'))
  .refine((values) => values.length === 2 || values.length === 3, expected('2 or 3 numbers'));
const direction = vector.refine((values) => values.some(Boolean), 'a direction cannot be zero');
const indices = list(wholeNumber(-limits.copies, limits.copies), 'indices', limits.primitives);

const fieldSchemas = {
  position: vector,
  step: vector,
  direction,
  length,
  angle: numberThat('an angle from 0 to 90', (value) => value >= 0 && value <= 90),
  count: wholeNumber(2, limits.rotationOrder),
};
const startValues = {
  ...(Object.fromEntries(
    Object.entries(fieldKinds).map(([field, kind]) => [field, fieldSchemas[kind].optional()]),
  ) as unknown as { [Name in Field]: z.ZodOptional<z.ZodType<FieldValues[Name]>> }),
  angle: numberThat('an angle other than 0', (value) => value !== 0).optional(),
};

function checkFields(
  entry: StartValues & { type: Geometry['type'] },
  context: z.RefinementCtx,
): void {
  const own: readonly string[] = fieldsOf(entry.type);
  for (const field of Object.keys(startValues)) {
    if (!(field in entry) || own.includes(field)) continue;
    const message = `a ${entry.type} has no ${field}; its fields are ${own.join(', ')}`;
    context.addIssue({ code: 'custom', path: [field], message });
  }
}

const symmetry = record({
  id,
  type: oneOf(['translation', 'rotation', 'mirror']),
  ...startValues,
}).superRefine(checkFields);

const copy = record({ label: wholeNumber(-(2 ** 31), 2 ** 31 - 1), copy: indices.optional() });

const placing = {
  under: list(id, 'symmetries', limits.primitives).default(() => []),
  copies: list(copy, 'copies', limits.copies),
};

/** Gives the base copy its indices, if it left them out. */
function withIndices<Entry extends { under: string[]; copies: z.output<typeof copy>[] }>(
  { copies, ...rest }: Entry,
  context: z.RefinementCtx,
): Omit<Entry, 'copies'> & { copies: ModelCopy[] } {
  const unplaced = copies.flatMap(({ copy }, index) => (copy ? [] : [index]));
  if (rest.under.length > 0 && unplaced.length > 1) {
    const message = 'missing; only the base copy may leave out its indices';
    context.addIssue({ code: 'custom', path: ['copies', unplaced[1], 'copy'], message });
    return z.NEVER;
  }
  return {
    ...rest,
    copies: copies.map(({ label, copy }) => ({ label, copy: copy ?? rest.under.map(() => 0) })),
  };
}

const primitive = record({
  id,
  type: oneOf(typesOf() as [PrimitiveType]),
  ...placing,
  ...startValues,
})
  .superRefine(checkFields)
  .transform(withIndices);

const degree = wholeNumber(1, limits.splineDegree);
const knots = list(number, 'knots', 2 * limits.controlPoints);
const controlPoints = (size: number): z.ZodType<number[][]> =>
  list(
    vector.refine((values) => values.length === size, expected(`${size} numbers`)),
    'control points',
    limits.controlPoints,
  );
const forBoth = <Item>(item: z.ZodType<Item>): z.ZodType<[Item, Item]> =>
  z.tuple([item, item], expected('a list of two, for u and for v'));

const freeformShapes = {
  spline: z
    .object({ degree, knots, controlPoints: controlPoints(2) })
    .superRefine((shape, context) => {
      const message = knotFault(shape.degree, shape.knots, shape.controlPoints.length);
      if (message) context.addIssue({ code: 'custom', path: ['knots'], message });
    }),
  patch: z
    .object({
      degree: forBoth(degree),
      knots: forBoth(knots),
      controlPoints: list(controlPoints(3), 'rows', limits.controlPoints),
    })
    .superRefine(({ degree, knots, controlPoints: rows }, context) => {
      const counts = [rows.length, rows[0]?.length ?? 0];
      if (rows.some(({ length }) => length !== counts[1]))
        context.addIssue({
          code: 'custom',
          path: ['controlPoints'],
          message: 'its rows differ in length',
        });
      counts.forEach((count, at) => {
        const message = knotFault(degree[at], knots[at], count);
        if (message) context.addIssue({ code: 'custom', path: ['knots', at], message });
      });
    }),
};

const freeform = record({
  id,
  type: oneOf(['spline', 'patch']),
  ...placing,
  degree: z.unknown().optional(),
  knots: z.unknown().optional(),
  controlPoints: z.unknown().optional(),
})
  .transform(withIndices)
  .transform(({ id, type, under, copies, ...shape }, context): ModelFreeform => {
    if (Object.keys(shape).length === 0) return { id, type, under, copies };
    const parsed = freeformShapes[type].safeParse(shape);
    if (parsed.success) return { id, type, ...parsed.data, under, copies } as ModelFreeform;
    const [{ path, message }] = parsed.error.issues;
    context.addIssue({ code: 'custom', path, message });
    return z.NEVER;
  });

const namedCopy = record(
  { id, copy: indices.optional() },
  'an id, or an object with "id" and "copy"',
);
const operand = z
  .preprocess((input) => (typeof input === 'string' ? { id: input } : input), namedCopy)
  .transform(({ id, copy }) => (copy ? { id, copy } : id));

const constraint = record({
  type: oneOf(constraintTypes),
  of: list(operand, 'operands', limits.primitives).refine(
    (operands) => operands.length > 0,
    'expected at least one id',
  ),
  value: number.optional(),
}).superRefine(({ type, value }, context) => {
  const needsValue = type === 'angle' || type === 'radius' || type === 'distance';
  if (needsValue === (value !== undefined)) return;
  const message = needsValue ? `missing; ${type} needs a value` : `${type} takes no value`;
  context.addIssue({ code: 'custom', path: ['value'], message });
});

/** The first field of a measurement that does not suit its type, and why. */
function faultOf(given: Measurement): [keyof Measurement, string] | undefined {
  const { type, of, datums = [], nominal, lower, upper } = given;
  const isSize = sizeTypes.some((name) => name === type);
  const needsNoDatum = isSize || formTypes.some((name) => name === type);
  const faces = type === 'distance' || type === 'angle' ? 2 : 1;
  const takesMany = type === 'position' || type === 'profile';
  if (takesMany ? of.length === 0 : of.length !== faces)
    return ['of', `${type} is of ${faces === 2 ? 'two faces' : 'one face'}, not ${of.length}`];
  if (needsNoDatum && datums.length > 0) return ['datums', `${type} takes no datums`];
  if (!needsNoDatum && type !== 'profile' && datums.length === 0)
    return ['datums', `missing; ${type} needs datums`];
  if (!isSize) {
    const stray = (['nominal', 'lower', 'upper'] as const).find((field) => field in given);
    return stray && [stray, `the limit of ${type} is its "tolerance"`];
  }
  if ('tolerance' in given)
    return ['tolerance', `the limits of ${type} are "nominal", "lower" and "upper"`];
  if ('filter' in given) return ['filter', `${type} is a least-squares value, and takes no filter`];
  if (nominal === undefined && (lower ?? upper) !== undefined)
    return ['nominal', 'missing; "lower" and "upper" are added to it'];
  if ((lower ?? -Infinity) > (upper ?? Infinity)) return ['lower', 'it is above "upper"'];
  return undefined;
}

/** A limit under another name must not be dropped: the part would pass without it. */
const measurement = record(
  {
    id,
    type: oneOf(measurementTypes),
    of: list(operand, 'operands', limits.copies),
    datums: list(operand, 'datums', 3).optional(),
    nominal: number.optional(),
    lower: number.optional(),
    upper: number.optional(),
    tolerance: length.optional(),
    filter: length.optional(),
    margin: numberThat('a length of 0 or more', (value) => value >= 0).optional(),
  },
  undefined,
  ['value', 'uncertainty', 'noiseZone'],
).superRefine((given, context) => {
  const [field, message] = faultOf(given) ?? [];
  if (field) context.addIssue({ code: 'custom', path: [field], message });
});

const measurements = list(measurement, 'measurements', limits.measurements).superRefine(
  (all, context) => {
    const seen = new Set<string>();
    const twice = all.findIndex(({ id }) => seen.size === seen.add(id).size);
    const message = 'another measurement has this id';
    if (twice >= 0) context.addIssue({ code: 'custom', path: [twice, 'id'], message });
  },
);

const model = record({
  format: oneOf(['nfold-model', 'nfold-result']).default('nfold-model'),
  version: z.literal(1, expected('1, the only version that this release reads')).default(1),
  symmetries: list(symmetry, 'symmetries', limits.primitives).default(() => []),
  primitives: list(primitive, 'primitives', limits.primitives).default(() => []),
  freeforms: list(freeform, 'freeforms', limits.primitives).optional(),
  constraints: list(constraint, 'constraints', limits.constraints).default(() => []),
  measurements: measurements.optional(),
})
  .refine(({ primitives, freeforms = [] }) => primitives.length + freeforms.length > 0, {
    path: ['primitives'],
    error: 'missing; a model needs at least one primitive or freeform',
  })
  .refine(
    ({ primitives, freeforms = [] }) =>
      [...primitives, ...freeforms].reduce((sum, { copies }) => sum + copies.length, 0) <=
      limits.copies,
    `its copies are more than the limit of ${limits.copies}`,
  );

/** Names a place in the model for a message, such as `primitives[2] ("flank").type`. */
function describePlace(json: unknown, path: PropertyKey[]): string {
  let place = '';
  let value = json;
  for (const key of path) {
    if (typeof key === 'number') {
      value = Array.isArray(value) ? value[key] : undefined;
      const name = isRecord(value) && typeof value.id === 'string' ? ` (${shown(value.id)})` : '';
      place += `[${key}]${name}`;
    } else {
      value = isRecord(value) ? value[String(key)] : undefined;
      place += `${place && '.'}${String(key)}`;
    }
  }
  return place || 'the model';
}

function parseAs<Parsed>(schema: z.ZodType<Parsed>, json: unknown): Parsed {
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new InputError(`${describePlace(json, path)}: ${message}`);
}

/** A result is a model too: its geometry is kept as start values, and its statistics are dropped. */
export function parseModel(json: unknown): Model {
  return parseAs(model, json);
}

/** The measurements of a file that lists them, which may be a model or a result. */
export function parseMeasurements(json: unknown): Measurement[] {
  const file = record({ measurements }, 'an object with "measurements"');
  return parseAs(file, Array.isArray(json) ? { measurements: json } : json).measurements;
}
