/** What the text headers of volumes have in common. */
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, extname, join, resolve, win32 } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import type { UnitOptions } from '../../../shared/operations.ts';
import type { InputFile } from '../common/file.ts';
import { decodeText, quoted } from '../common/text.ts';
import { unitsInComments } from '../common/unit-comments.ts';
import type { StatedScale } from './format.ts';

/** No header is longer, even with a list of slice files. */
export const HEADER_BYTES = 2 ** 20;

/** A header's fields. Keys are in lower case, without spaces. */
export type Fields = Map<string, string>;

export const keyOf = (name: string): string => name.toLowerCase().replace(/\s/g, '');

/** A number that was stored in single precision, without the digits that it never had. */
export const singlePrecision = (value: number): number => Number(value.toPrecision(7));

export function required(fields: Fields, name: string): string {
  const value = fields.get(keyOf(name));
  if (!value) throw new InputError(`the header has no "${name}"`);
  return value;
}

/** Numbers are parted by spaces, so a comma within one is a decimal comma. A remark may follow. */
function parseNumbers(text: string, name: string): number[] {
  const bare = text.replace(/\s[#;].*/, '').replaceAll('"', '');
  const words = bare.trim().split(/,?\s+/);
  const numbers = words.map((word) => (word ? Number(word.replace(',', '.')) : NaN));
  const wrong = words.find((word, at) => !Number.isFinite(numbers[at]) && !/^nan$/i.test(word));
  if (wrong === undefined) return numbers;
  throw new InputError(`the header's "${name}" holds ${quoted(wrong)}, which is not a number`);
}

/** The numbers in the first of these fields that the header has. */
export function numbersIn(fields: Fields, ...names: string[]): number[] | undefined {
  const name = names.find((candidate) => fields.get(keyOf(candidate)));
  return name === undefined ? undefined : parseNumbers(required(fields, name), name);
}

export function requiredNumbers(fields: Fields, name: string): number[] {
  return parseNumbers(required(fields, name), name);
}

/** The unit that a header's comments state, for a header that has no field for it. */
export function unitsInRemarks(remarks: string[], options: UnitOptions): StatedScale {
  const stated = unitsInComments(remarks, options);
  return stated ? { units: stated.units.map((unit) => unit?.name), source: stated.source } : {};
}

export function choice<Value>(table: Record<string, Value>, text: string, what: string): Value {
  if (Object.hasOwn(table, keyOf(text))) return table[keyOf(text)];
  throw new InputError(`${what} ${quoted(text)} is not one that Nfold reads`);
}

/** The first of these names that the folder holds, in any letter case. */
export function findInFolder(folder: string, names: string[]): string | undefined {
  const present = readdirSync(folder);
  for (const name of names) {
    const found = present.includes(name)
      ? name
      : present.find((entry) => entry.toLowerCase() === name.toLowerCase());
    if (found) return join(folder, found);
  }
  return undefined;
}

export const withExtension = (path: string, extension: string): string =>
  basename(path, extname(path)) + extension;

/**
 * Headers outlive the folders that they were written in, so a stale path is looked for beside the
 * header; and, given `extension`, under the header's own name, as when both were renamed.
 */
export function findDataFile(header: string, stated: string, extension?: string): string {
  const folder = dirname(header);
  const name = stated.replace(/^"(.*)"$/, '$1');
  // Looking at a network path would contact its server.
  const local = !/^[\\/]{2}/.test(name);
  const path = resolve(folder, name.replaceAll('\\', '/'));
  if (name && local && existsSync(path)) return path;
  const endings = extension ? [extension, win32.extname(name)].filter(Boolean) : [];
  const names = [win32.basename(name), ...endings.map((ending) => withExtension(header, ending))];
  const beside = findInFolder(folder, names);
  if (beside) return beside;
  const missing = names.find(Boolean) ?? '';
  throw new InputError(`this is only a header: its data file ${missing} is not beside it`);
}

/** The files named by a pattern such as `slice%03d.raw 1 40 1`. Undefined for a plain name. */
export function numberedNames(text: string, most: number): string[] | undefined {
  const match = /^([^%]*)%(\d{0,2})d(\S*)\s+(-?\d+)\s+(-?\d+)\s+(-?\d+)(\s+\d)?$/.exec(text);
  if (!match) return undefined;
  const [first, last, step] = match.slice(4, 7).map(Number);
  const count = Math.max(0, Math.min(most + 1, Math.floor((last - first) / step) + 1 || 0));
  return Array.from(
    { length: count },
    (_, at) => match[1] + String(first + at * step).padStart(Number(match[2]), '0') + match[3],
  );
}

export interface Section {
  /** The `{group}` that it is in, if any. */
  group: string;
  name: string;
  fields: Fields;
}

/** The `[section]`s of `key = value` lines. The first, which has no name, holds those above any. */
export async function readSections(file: InputFile): Promise<Section[]> {
  const sections: Section[] = [{ group: '', name: '', fields: new Map() }];
  let group = '';
  for (const line of decodeText(await file.read(0, HEADER_BYTES)).split(/[\r\n]+/)) {
    const text = line.trim();
    const equals = text.indexOf('=');
    if (text.startsWith('{')) group = keyOf(text.slice(1, -1));
    else if (text.startsWith('['))
      sections.push({ group, name: keyOf(text.slice(1, -1)), fields: new Map() });
    else if (equals > 0)
      sections.at(-1)?.fields.set(keyOf(text.slice(0, equals)), text.slice(equals + 1).trim());
  }
  return sections;
}

export function requiredSection(sections: Section[], name: string): Fields {
  const section = sections.find((candidate) => candidate.name === keyOf(name));
  if (!section) throw new InputError(`the header has no [${name}]`);
  return section.fields;
}
