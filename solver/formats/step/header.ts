/** What every STEP file that Nfold writes says about itself. */
import { parse } from 'node:path';
import type { ExportOptions } from '../../../shared/operations.ts';

/** The most characters in a name. Some readers refuse a string of more than 255 bytes. */
const LONGEST_NAME = 60;

/**
 * A string of ISO 10303-21, in which all but printable ASCII is written as UTF-16 in hex. So are
 * backslashes and apostrophes: OpenCascade ends a string at a doubled apostrophe before a comma.
 */
function quote(text: string): string {
  const hex = (run: string): string => Buffer.from(run, 'utf16le').swap16().toString('hex');
  return `'${text.replace(/(?:[^ -~]|['\\])+/g, (run) => `\\X2\\${hex(run).toUpperCase()}\\X0\\`)}'`;
}

/** Names a file's product after the scan, and describes it in the header. */
export function titled(text: string, description: string, { source }: ExportOptions): string {
  const stem = parse(source?.name ?? '').name || 'Part';
  const name = quote([...stem].slice(0, LONGEST_NAME).join(''));
  const header =
    `FILE_DESCRIPTION((${quote(description.replace('³', '3'))}),'2;1');\n` +
    `FILE_NAME(${name},'1970-01-01T00:00:00',(''),(''),'Open CASCADE','Nfold','');\n`;
  return text
    .replace(/= PRODUCT\(\s*'[^']*',\s*'[^']*'/g, () => `= PRODUCT(${name},${name}`)
    .replace(/FILE_DESCRIPTION[^]*?(?=FILE_SCHEMA)/, () => header);
}
