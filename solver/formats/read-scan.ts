/** The table of scan formats, and the one way to read a scan. */
import { stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import type { Scan } from '../../shared/scan.ts';
import type { ReadOptions } from '../scan/read-options.ts';
import { threeMfFormat } from './3mf/read.ts';
import { namingPath, withInputFile } from './common/file.ts';
import type { ReadScan, ScanFormat } from './common/format.ts';
import { lasFormat } from './las/read.ts';
import { objFormat } from './obj.ts';
import { offFormat } from './off.ts';
import { pcdFormat } from './pcd/read.ts';
import { plyFormat } from './ply/read.ts';
import { ptxFormat } from './ptx.ts';
import { stlFormat } from './stl/read.ts';
import { tableFormat } from './table/read.ts';
import { volumeFormat } from './volume/read.ts';

const formats: ScanFormat[] = [
  tableFormat,
  plyFormat,
  pcdFormat,
  ptxFormat,
  lasFormat,
  stlFormat,
  objFormat,
  offFormat,
  threeMfFormat,
  volumeFormat,
];

const scanExtensions = formats.flatMap(({ extensions }) => extensions);

/** What to do with files that people often have, and that Nfold does not read. */
const conversions: [extensions: RegExp, advice: string][] = [
  [/^\.e57$/, 'save it as PLY with CloudCompare, or as LAS with "pdal translate"'],
  [/^\.(vgl|txm|volx)$/, 'export the volume as TIFF slices from the program that wrote it'],
  [/^\.jpe?g$/, 'its compression moves edges, so save the slices as TIFF or PNG'],
  [/^\.xlsx?$/, 'save the sheet as CSV'],
];

const HEAD_BYTES = 4096;

async function readIfFolder(path: string, options: ReadOptions): Promise<Scan | undefined> {
  if (!(await stat(path)).isDirectory()) return undefined;
  for (const format of formats) {
    const scan = await format.readFolder?.(path, options);
    if (scan) return scan;
  }
  throw new InputError('this is a folder, and not one that Nfold reads as a scan');
}

/** The file's content chooses the format where it can, and otherwise its extension. */
export async function readScan(path: string, options: ReadOptions = {}): Promise<ReadScan> {
  const folder = await namingPath(path, () => readIfFolder(path, options));
  if (folder) return folder;
  return withInputFile(path, async (file) => {
    const extension = extname(path).toLowerCase();
    const head = await file.read(0, HEAD_BYTES);
    const format =
      formats.find(({ recognizes }) => recognizes?.(head)) ??
      (options.size && volumeFormat) ??
      formats.find(({ extensions }) => extensions.includes(extension || '.txt'));
    if (!format) {
      const advice = conversions.find(([pattern]) => pattern.test(extension))?.[1];
      const hint = advice ? `; ${advice}` : ` (${scanExtensions.join(', ')})`;
      throw new InputError(`${extension} is not a scan format that Nfold reads${hint}`);
    }
    if (options.columns && format !== tableFormat) {
      throw new InputError('--columns is for a text table, and this is none');
    }
    return format.read(file, { ...options, extension });
  });
}
