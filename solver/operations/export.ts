import { writeFile } from 'node:fs/promises';
import type { ExportOptions, FittedScan, Operation } from '../../shared/operations.ts';
import { formatFor, writeOutputs, type Output } from './output-files.ts';

interface Exported {
  content: string | Iterable<Uint8Array>;
  warnings?: string[];
}

type Format = (fitted: FittedScan, options: ExportOptions) => Promise<Exported>;

async function pointsWithDeviations(
  format: 'csv' | 'ply',
  { cloud, labels, result }: FittedScan,
): Promise<Exported> {
  const { measureDeviations } = await import('../fit/deviations.ts');
  const { writePoints } = await import('../write/points.ts');
  return { content: writePoints(format, cloud, measureDeviations(cloud, labels, result)) };
}

export const resultFormats: Record<string, Format> = {
  '.json': async ({ result }) => ({ content: `${JSON.stringify(result, undefined, 2)}\n` }),
  '.dxf': async (fitted, { observed = false }) => {
    const { text, warnings } = (await import('../write/dxf.ts')).writeDxf(fitted, { observed });
    return { content: text, warnings };
  },
};

export const pointFormats: Record<string, Format> = {
  '.csv': (fitted) => pointsWithDeviations('csv', fitted),
  '.ply': (fitted) => pointsWithDeviations('ply', fitted),
};

/** The export that `path` asks for, ready to be written along with other files. */
export function exportOutput(
  formats: Record<string, Format>,
  path: string,
  fitted: FittedScan,
  options: ExportOptions,
): Output {
  const format = formatFor(formats, path);
  return {
    path,
    async write(draft) {
      const { content, warnings = [] } = await format(fitted, options);
      await writeFile(draft, content, { flag: 'wx' });
      return warnings;
    },
  };
}

export const exportResult: Operation<'exportResult'> = async ({ path, observed, ...fitted }) => ({
  warnings: await writeOutputs([exportOutput(resultFormats, path, fitted, { observed })]),
});

export const exportPoints: Operation<'exportPoints'> = async ({ path, ...fitted }) => ({
  warnings: await writeOutputs([exportOutput(pointFormats, path, fitted, {})]),
});
