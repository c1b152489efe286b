import { extname } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import type { Scan } from '../../shared/scan.ts';
import { withInputFile } from './file.ts';
import type { ReadOptions, ScanFormat } from './format.ts';
import { plyFormat } from './ply.ts';
import { tableFormat } from './table.ts';

const formats: ScanFormat[] = [tableFormat, plyFormat];

export const scanExtensions = formats.flatMap(({ extensions }) => extensions);

const HEAD_BYTES = 4096;

/** The file's content chooses the format where it can, and otherwise its extension. */
export function readScan(path: string, options: ReadOptions = {}): Promise<Scan> {
  return withInputFile(path, async (file) => {
    const extension = extname(path).toLowerCase();
    const head = await file.read(0, HEAD_BYTES);
    const format =
      formats.find(({ recognizes }) => recognizes?.(head)) ??
      formats.find(({ extensions }) => extensions.includes(extension || '.txt'));
    if (!format) {
      throw new InputError(
        `${extension} is not a scan format that Nfold reads (${scanExtensions.join(', ')})`,
      );
    }
    return format.read(file, { ...options, extension });
  });
}
