/** Puts a folder's slices in order by the number in their names, whatever its form. */
import { basename, extname } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import { ANY_UNIT } from '../common/units.ts';
import { lastDigitOf, spacingOf } from './even-steps.ts';

export interface Series {
  paths: string[];
  /** How much the number rises from one slice to the next, and its unit if it is a height. */
  step?: number;
  unit?: string;
}

/** A point, comma or p between digits may mark decimals, or part two whole numbers. */
const NUMBERS = { decimal: /([-+]*)(\d+(?:[.,p]\d+)?(?:e[-+]\d+)?)/gi, whole: /([-+]*)(\d+)/g };
const UNIT_AFTER = new RegExp(`^[ _]?(${ANY_UNIT})(?![\\p{L}])`, 'iu');

const stemOf = (path: string): string => basename(path, extname(path));

/** What the names of one series have in common. */
export const patternOf = (path: string): string =>
  stemOf(path).replace(NUMBERS.decimal, '#').toLowerCase() +
  extname(path).toLowerCase().slice(0, 4);

/** One of the numbers that every name has, as found in each. */
interface Field {
  matches: RegExpExecArray[];
  values: number[];
  distinct: number;
  unit?: string;
}

function fieldOf(matches: RegExpExecArray[]): Field {
  const dashes = matches.map(([, signs]) => signs.replaceAll('+', '').length);
  const fewest = dashes.reduce((a, b) => Math.min(a, b));
  const [{ input, index, 0: text }] = matches;
  // A dash that every name has is a separator, unless it follows one.
  const allNegative = fewest > 1 || (fewest === 1 && /(^|[_=])$/.test(input.slice(0, index)));
  const values = matches.map(
    ([, , digits], at) =>
      (allNegative || dashes[at] > fewest ? -1 : 1) * Number(digits.replace(/[,p]/i, '.')),
  );
  const unit = UNIT_AFTER.exec(input.slice(index + text.length))?.[1];
  return { matches, values, distinct: new Set(values).size, unit };
}

/** The numbers that vary, the most telling first: a height comes before a count. */
function fieldsOf(paths: string[], numbers: RegExp): Field[] {
  const found = paths.map((path) => [...stemOf(path).matchAll(numbers)]);
  if (found.some(({ length }) => length !== found[0].length)) return [];
  return found[0]
    .map((_, field) => fieldOf(found.map((matches) => matches[field])))
    .filter(({ distinct }) => distinct > 1)
    .sort((a, b) => b.distinct - a.distinct || Number(!a.unit) - Number(!b.unit));
}

const allFieldsOf = (paths: string[]): Field[] =>
  Object.values(NUMBERS).flatMap((numbers) => fieldsOf(paths, numbers));

/** Parts files of one pattern in which a second number tells series apart, as a channel's does. */
export function splitSeries(paths: string[]): string[][] {
  const fields = allFieldsOf(paths);
  if (fields.length === 0 || fields.some(({ distinct }) => distinct === paths.length))
    return [paths];
  const others = fieldsOf(paths, NUMBERS.decimal).slice(1);
  return [...Map.groupBy(paths, (_, at) => others.map(({ values }) => values[at]).join()).values()];
}

/** The name that would follow `path`, if its number is a plain count. */
function nextName(path: string, match: RegExpExecArray, next: number): string {
  const { input, index, 1: signs, 2: digits } = match;
  if (!/^\d+$/.test(digits) || !Number.isInteger(next) || next <= 0) return 'a slice';
  const start = index + signs.length;
  const number = String(next).padStart(digits.length, '0');
  return input.slice(0, start) + number + input.slice(start + digits.length) + extname(path);
}

/** Refuses a gap in the numbers, since a missing slice would shorten the part without a sign. */
export function inOrder(paths: string[]): Series {
  if (paths.length < 2) return { paths };
  let fault: string | undefined;
  for (const { values, matches, unit, distinct } of allFieldsOf(paths)) {
    if (distinct < paths.length) continue;
    const order = [...paths.keys()].sort((a, b) => values[a] - values[b]);
    const places = order.map((at) => values[at]);
    const spacing = spacingOf(places, lastDigitOf(places));
    if ('step' in spacing) return { paths: order.map((at) => paths[at]), ...spacing, unit };
    const { after, usual, found } = spacing;
    const [before, next] = [order[after], order[after + 1]];
    const missing = Math.round(found / usual) - 1;
    const name = nextName(paths[before], matches[before], values[before] + usual);
    const cause =
      missing < 1
        ? 'they are unevenly spaced'
        : `${name} ${missing > 1 ? `and ${missing - 1} more are` : 'is'} missing`;
    fault ??= `the slices' numbers jump from ${basename(paths[before])} to ${basename(paths[next])}: ${cause}`;
  }
  throw new InputError(
    fault ?? `two of the slices named like ${basename(paths[0])} have one number`,
  );
}
