/** Units of length: their spellings, and which of the file's and the user's holds. */
import { InputError } from '../../../shared/errors.ts';
import type { UnitOptions } from '../../../shared/operations.ts';
import type { ScanScale, Unit } from '../../../shared/scan.ts';

export interface LengthUnit {
  /** Its name in a sentence. */
  name: string;
  millimetres: number;
}

const METRE = 'met(?:er|re)s?';
const table: [spelling: string, name: string, millimetres: number][] = [
  [`mm|milli${METRE}`, 'millimetres', 1],
  [`[uµμ]m|microns?|mi[ck]ro${METRE}`, 'micrometres', 1e-3],
  [`nm|nano${METRE}`, 'nanometres', 1e-6],
  ['[\u00c5\u212b]|[aå]ngstr[oö]e?ms?', 'ångströms', 1e-7],
  [`cm|[cz]enti${METRE}`, 'centimetres', 10],
  [`dm|de[cz]i${METRE}`, 'decimetres', 100],
  [`km|kilo${METRE}`, 'kilometres', 1e6],
  [`m|${METRE}`, 'metres', 1000],
  ['inch(?:es)?|in|zoll', 'inches', 25.4],
  ['ft|foot|feet', 'feet', 304.8],
  ['thousandths of an inch|mils?|thou', 'thousandths of an inch', 0.0254],
];
const units = table.map(([spelling, name, millimetres]) => ({
  pattern: new RegExp(`^(?:${spelling})$`, 'i'),
  unit: { name, millimetres },
}));

/** A regular expression's source that matches the name of any unit. */
export const ANY_UNIT = table.map(([spelling]) => spelling).join('|');

export function unitNamed(word: string): LengthUnit | undefined {
  return units.find(({ pattern }) => pattern.test(word.trim()))?.unit;
}

export const unitOf = (unit: Unit): LengthUnit => unitNamed(unit)!;

/** The unit that is so many millimetres long. */
export function unitOfLength(millimetres: number): LengthUnit {
  const known = units.find(({ unit }) => unit.millimetres === millimetres);
  return known?.unit ?? { name: `units of ${millimetres} mm`, millimetres };
}

/** What a file says of its unit. */
export interface StatedUnits {
  /** One unit for all axes, or one for each. An axis without one has that of another. */
  units: (LengthUnit | undefined)[];
  /** Where the file says it, such as "the column names". */
  source: string;
}

export interface Scaling {
  /** The millimetres in one of the file's units, along x, y and z. */
  millimetres: number[];
  scale: ScanScale;
  warnings: string[];
}

const namesOf = (some: (LengthUnit | undefined)[]): string =>
  [...new Set(some.flatMap((unit) => unit?.name ?? []))].join(' and ');

/** Two statements of a unit as one. They are refused if they disagree, unless the user overrides both. */
export function joinUnits(
  first: StatedUnits | undefined,
  second: StatedUnits | undefined,
  { forceUnit }: UnitOptions,
): StatedUnits | undefined {
  if (!first?.units.some(Boolean)) return second;
  if (!second) return first;
  const joined = [0, 1, 2].map((axis) => {
    const [a, b] = [first, second].map(({ units }) => units[units.length > 1 ? axis : 0]);
    // A unit for one axis is an exception to a unit for all.
    if (first.units.length !== second.units.length && a && b) return first.units.length > 1 ? a : b;
    if (!a || !b || a === b || forceUnit) return a ?? b;
    throw new InputError(
      `the file states both ${a.name}, in ${first.source}, and ${b.name}, in ${second.source}; choose with --force-unit`,
    );
  });
  const alike = first.units.length === 1 && second.units.length === 1;
  return { units: alike ? joined.slice(0, 1) : joined, source: first.source };
}

/** The first that is given of: the forced unit, the file's own, `unit`, and the format's `usual` one. */
export function scalingOf(
  stated: StatedUnits | undefined,
  { unit, forceUnit }: UnitOptions,
  usual: Unit = 'mm',
): Scaling {
  const any = stated?.units.find(Boolean);
  const given = forceUnit ?? unit;
  const chosen = unitOf(given ?? usual);
  const uniform = [0, 1, 2].map(() => chosen.millimetres);
  if (!stated || !any) {
    const source = `${chosen.name}, ${given ? 'as given' : 'assumed'}`;
    return { millimetres: uniform, scale: { source, assumed: !given }, warnings: [] };
  }
  const own = [0, 1, 2].map((axis) => stated.units[axis] ?? any);
  const differs = given && own.some((each) => each !== chosen);
  const states = `The file states its unit, ${namesOf(own)}`;
  if (forceUnit) {
    const warnings = differs ? [`${states}, but was read in ${chosen.name}, as given.`] : [];
    const scale = { source: `${chosen.name}, as given`, assumed: false };
    return { millimetres: uniform, scale, warnings };
  }
  const warnings = differs
    ? [`${states}, so ${unit} was not used; --force-unit overrides it.`]
    : [];
  if (stated.units.includes(undefined)) {
    warnings.push(`Not every axis has a stated unit; the others were read in ${any.name} too.`);
  }
  return {
    millimetres: own.map(({ millimetres }) => millimetres),
    scale: { source: `${namesOf(own)}, from ${stated.source}`, assumed: false },
    warnings,
  };
}
