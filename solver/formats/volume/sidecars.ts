/** What the files beside a folder's slices say: SkyScan's log, or the header of a volume of their size. */
import { statSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import { withInputFile } from '../common/file.ts';
import type { StatedScale } from './format.ts';
import { numbersIn, readSections, type Section } from './header.ts';
import { describePcr } from './pcr.ts';
import type { Series } from './slice-names.ts';
import { describeVgi } from './vgi.ts';

export interface Sidecar {
  path: string;
  sections: Section[];
}

export async function readSidecars(paths: string[]): Promise<Sidecar[]> {
  const sidecars: Sidecar[] = [];
  for (const path of paths.filter((each) => /\.(log|vgi|pcr|xtekct|pca)$/i.test(each))) {
    if (!statSync(path, { throwIfNoEntry: false })?.size) continue;
    sidecars.push({ path, sections: await withInputFile(path, readSections) });
  }
  return sidecars;
}

const fieldsOf = ({ sections }: Sidecar, name: string): Section['fields'] | undefined =>
  sections.find((section) => section.name === name)?.fields;

/** Nikon, phoenix and SkyScan each name their projections after such a file. */
export const describesProjections = (sidecar: Sidecar): boolean =>
  /\.(xtekct|pca)$/i.test(sidecar.path) ||
  Boolean(fieldsOf(sidecar, 'acquisition') && !fieldsOf(sidecar, 'reconstruction'));

function scaleInLog(log: Sidecar, series: Series, warnings: string[]): StatedScale | undefined {
  const fields = fieldsOf(log, 'reconstruction')!;
  const number = (name: string): number | undefined => numbersIn(fields, name)?.[0];
  const key = [...fields.keys()].find((name) => /^pixelsize\(.+\)$/.test(name));
  if (!key) return undefined;
  const pixel = number(key) ?? NaN;
  const source = basename(log.path);
  const logged = number('Section to Section Step') ?? 1;
  const step = Math.max(logged, series.step ?? 1);
  if (step > 1) warnings.push(`by ${source} and the names, the slices are ${step} pixels apart`);
  const count = number('Sections Count');
  if (count && step === logged && count > series.paths.length) {
    warnings.push(`${source} lists ${count} slices, but there are ${series.paths.length}`);
  }
  return { voxel: [pixel, pixel, step * pixel], units: [key.slice(10, -1)], source };
}

export function scaleInSidecars(
  sidecars: Sidecar[],
  series: Series,
  size: number[],
  warnings: string[],
): StatedScale | undefined {
  const name = basename(series.paths[0]).toLowerCase();
  const logs = sidecars.filter((sidecar) => fieldsOf(sidecar, 'reconstruction'));
  const stemOf = ({ path }: Sidecar): string => basename(path, extname(path)).toLowerCase();
  const [own] = logs
    .filter((log) => name.startsWith(stemOf(log)))
    .sort((a, b) => b.path.length - a.path.length);
  const log = own ?? (logs.length === 1 ? logs[0] : undefined);
  if (log) {
    const width = numbersIn(fieldsOf(log, 'reconstruction')!, 'Result Image Width (pixels)')?.[0];
    if (width && width !== size[0]) {
      warnings.push(
        `${basename(log.path)} is for images ${width} pixels wide, and these have ${size[0]}: if they were resized, its voxel size is wrong`,
      );
    }
    return scaleInLog(log, series, warnings);
  }
  for (const { path, sections } of sidecars.filter((each) => /\.(vgi|pcr)$/i.test(each.path))) {
    try {
      const described = (/\.vgi$/i.test(path) ? describeVgi : describePcr)(sections);
      const { voxel, units } = described;
      if (described.size.join() === size.join()) return { voxel, units, source: basename(path) };
      warnings.push(
        `${basename(path)} describes a volume of another size: are these its projections?`,
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}
