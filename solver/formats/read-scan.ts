/** The table of scan formats, and the one way to read a scan. */
import { stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import type { Scan } from '../../shared/scan.ts';
import type { ReadOptions } from '../scan/read-options.ts';
import { namingPath, withInputFile } from './common/file.ts';
import type { ReadScan, ScanFormat } from './common/format.ts';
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
  stlFormat,
  objFormat,
  offFormat,
  volumeFormat,
];

const scanExtensions = formats.flatMap(({ extensions }) => extensions);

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
      throw new InputError(
        `${extension} is not a scan format that Nfold reads (${scanExtensions.join(', ')})`,
      );
    }
    return format.read(file, { ...options, extension });
  });
}
