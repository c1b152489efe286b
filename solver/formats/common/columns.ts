/** Which columns or properties hold the coordinates, the normal and the label. */
import { InputError } from '../../../shared/errors.ts';
import type { Unit } from '../../../shared/scan.ts';
import { unitNamed } from './cells.ts';

export interface Columns {
  /** The columns of the two or three coordinates. */
  position: number[];
  normal?: number[];
  label?: number;
}

const AXES = ['x', 'y', 'z'];
const FILLER =
  /^(coord(inate)?s?|koordinate|pos(ition)?|points?|vertex|location|axis|scalar|values?|actual)$/;
const OTHER_LENGTH = /^(cm|nm|dm|km|ft|feet|mils?)$/;
/** The names of a label column, in order of preference. */
const LABEL_NAMES = ['label', 'labels', 'labelid', 'segment', 'segmentid', 'segmentindex'];

function wordsOf(name: string): string[] {
  const spaced = name.normalize('NFKC').replace(/([a-z])([A-Z])/g, '$1 $2');
  return spaced.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
}

const isLengthUnit = (word: string): boolean => !!unitNamed(word) || OTHER_LENGTH.test(word);

/** What a column's name stands for: `Position X [mm]` is `x`, and `Normal_x` is `nx`. */
export function roleOf(name: string): string {
  const indexed = /^(points|normals)[:_]([012])$/i.exec(name);
  if (indexed) return (/^n/i.test(name) ? 'n' : '') + AXES[Number(indexed[2])];
  const words = wordsOf(name.replace(/(?<=\S)\s*[([].*[)\]]$/, ''));
  const role = words.filter((word) => !FILLER.test(word) && !isLengthUnit(word)).join('');
  return role.replace(/^norm(?:als?)?([xyz])$/, 'n$1').replace(/^([xyz])norm(?:al)?$/, 'n$1');
}

/** The unit in a column's name, such as `x (in)`. */
export function unitInName(name: string): Unit | undefined {
  const word = wordsOf(name).findLast(isLengthUnit);
  if (word && !unitNamed(word)) {
    throw new InputError(`the unit ${word} is not supported; use mm, um, m or in`);
  }
  return word ? unitNamed(word) : undefined;
}

export function columnsByName(names: string[], noun: string): Columns {
  const roles = names.map(roleOf);
  const find = (role: string): number => {
    const matches = roles.flatMap((other, column) => (other === role ? [column] : []));
    const exact = matches.filter((column) => names[column].toLowerCase() === role);
    if (matches.length > 1 && exact.length !== 1) {
      throw new InputError(`more than one ${noun} is named ${role}`);
    }
    return exact[0] ?? matches[0] ?? -1;
  };
  const position = AXES.map(find);
  for (const axis of [0, 1]) {
    if (position[axis] < 0) throw new InputError(`there is no ${noun} named ${AXES[axis]}`);
  }
  if (position[2] < 0) position.pop();
  const normal = [
    ['nx', 'ny', 'nz'],
    ['i', 'j', 'k'],
  ]
    .map((set) => set.slice(0, position.length).map(find))
    // Alone, i and j are more often indices than a direction.
    .find((set, choice) => !set.includes(-1) && (choice === 0 || set.length === 3));
  return { position, normal, label: LABEL_NAMES.map(find).find((column) => column >= 0) };
}

export function labelColumn(names: string[]): number | undefined {
  const roles = names.map(roleOf);
  return LABEL_NAMES.map((role) => roles.indexOf(role)).find((column) => column >= 0);
}

/** How far from 1 the length of a normal that was written with few digits may be. */
const NORMAL_LENGTH_TOLERANCE = 0.02;

export function holdNormals(rows: (number | undefined)[][], columns: number[]): boolean {
  const lengths = rows.map((row) => Math.hypot(...columns.map((column) => row[column] ?? NaN)));
  const unit = lengths.filter((length) => Math.abs(length - 1) < NORMAL_LENGTH_TOLERANCE);
  return unit.length > 0.9 * rows.length;
}

/** Guesses the columns of a table with no header from its first rows. Every guess becomes a warning. */
export function columnsByContent(
  rows: (number | undefined)[][],
  fourthIsIntensity: boolean,
  warnings: string[],
): Columns {
  const all = (column: number): number[] => rows.map((row) => row[column] ?? NaN);
  const whole = (column: number): boolean =>
    all(column).filter(Number.isFinite).every(Number.isInteger);
  const numeric = [...rows[0].keys()].filter(
    (column) => all(column).filter(Number.isFinite).length >= (rows.length > 2 ? 2 : 1),
  );
  if (numeric.length < 2) throw new InputError('a point needs at least two columns of numbers');

  const steps = all(numeric[0]).flatMap((id, row, ids) => (row ? [id - ids[row - 1]] : []));
  const rising = steps.length >= 2 && whole(numeric[0]) && steps.every((step) => step > 0);
  const counting = rising && steps.every((step) => step === 1);
  const measured = !numeric.slice(1, 4).every(whole);
  if (
    numeric.length > 3
      ? counting || (rising && measured && steps.length >= 9)
      : numeric.length === 3 && counting && measured && steps.length >= 9
  ) {
    warnings.push(
      `No header: column ${numeric[0] + 1} counts up, so it was taken as a point number.`,
    );
    numeric.shift();
  }

  const position = numeric.splice(0, 3);
  const normalAt = numeric.findIndex(
    (_, at) => at + 3 <= numeric.length && holdNormals(rows, numeric.slice(at, at + 3)),
  );
  const normal = normalAt < 0 ? undefined : numeric.splice(normalAt, 3);
  if (
    numeric.length === 1 &&
    !fourthIsIntensity &&
    whole(numeric[0]) &&
    !all(numeric[0]).some((value) => value < -1)
  ) {
    warnings.push(`No header: column ${numeric[0] + 1} was taken as the label.`);
    return { position, normal, label: numeric[0] };
  }
  if (numeric.length > 0 && !fourthIsIntensity) {
    const ignored = numeric.map((column) => column + 1).join(', ');
    warnings.push(`No header: these columns were ignored: ${ignored}.`);
  } else if (position.length === 3 && whole(position[2]) && !whole(position[0])) {
    warnings.push(
      `No header: column ${position[2] + 1} was taken as z. If it holds labels, add the header x,y,label.`,
    );
  }
  return { position, normal };
}
