/** Which columns or properties hold the coordinates, the normal and the label. */
import { InputError } from '../../../shared/errors.ts';
import { unitNamed, type LengthUnit, type StatedUnits } from './units.ts';

export interface Columns {
  /** The columns of the two or three coordinates. */
  position: number[];
  normal?: number[];
  label?: number;
}

const AXES = ['x', 'y', 'z'];
const FILLER =
  /^(coord(inate)?s?|koordinate|pos(ition)?|points?|vertex|location|axis|scalar|values?|actual)$/;
/** The names of a label column, in order of preference. */
const LABEL_NAMES = ['label', 'labels', 'labelid', 'segment', 'segmentid', 'segmentindex'];

function wordsOf(name: string): string[] {
  const spaced = name
    .normalize('NFKC')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/^([xyz])([cmnuμ]m|inch)$/i, '$1 $2');
  return spaced.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
}

/** What a column's name stands for: `Position X [mm]` is `x`, and `Normal_x` is `nx`. */
export function roleOf(name: string): string {
  const indexed = /^(points|normals)[:_]([012])$/i.exec(name);
  if (indexed) return (/^n/i.test(name) ? 'n' : '') + AXES[Number(indexed[2])];
  const words = wordsOf(name.replace(/(?<=\S)\s*[([].*[)\]]$/, ''));
  const role = words.filter((word) => !FILLER.test(word) && !unitNamed(word)).join('');
  return role.replace(/^norm(?:als?)?([xyz])$/, 'n$1').replace(/^([xyz])norm(?:al)?$/, 'n$1');
}

/** The unit in a column's name, such as `x (in)`. */
function unitInName(name: string): LengthUnit | undefined {
  return wordsOf(name).map(unitNamed).findLast(Boolean);
}

/** The units in the names of the coordinates' columns. */
export function unitsInNames(names: string[], { position }: Columns): StatedUnits {
  const units = position.map((column) => unitInName(names[column] ?? ''));
  return { units: new Set(units).size === 1 ? [units[0]] : units, source: "the columns' names" };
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

export function usedColumns({ position, normal = [], label }: Columns): number[] {
  return [...position, ...normal, ...(label === undefined ? [] : [label])];
}
