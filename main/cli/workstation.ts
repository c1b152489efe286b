/** What `nfold` and `nfold serve` share: what to open, and the loopback host. */
import { resolve } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import type { ScanOptions } from '../../shared/operations.ts';
import { operations } from '../../solver/operations/index.ts';
import { summarizeFit } from './fit-summary.ts';
import type { WorkstationFlags } from './flags.ts';
import { isProject, requireFile } from './inputs.ts';
import { onStop, print, tell } from './terminal.ts';

const FIRST_EXAMPLE = 'spline';

export interface Opening extends ScanOptions {
  file?: string;
  example?: { id: string; title: string };
}

export async function chooseOpening(
  file: string | undefined,
  { example, unit, section, voxel, iso, maxPoints, size, type, bigEndian }: WorkstationFlags,
): Promise<Opening> {
  if ([voxel, iso, maxPoints, size, type, bigEndian].some((flag) => flag !== undefined)) {
    throw new InputError(
      'the window takes no volume flags; open what `nfold points` writes with them',
    );
  }
  if (section && (file === undefined || isProject(file))) {
    throw new InputError('--section needs a scan file to cut');
  }
  if (example !== undefined) {
    if (file !== undefined) throw new InputError('give a file or --example, not both');
    const id = example === true ? FIRST_EXAMPLE : example;
    return { example: { id, title: (await operations.example({ id }, {})).title } };
  }
  if (file === undefined) return {};
  requireFile(file);
  return { file: resolve(file), unit, section };
}

/** The desktop window has no terminal, so the same fit is repeated here. */
export async function printExampleFit({ example }: Opening): Promise<void> {
  if (!example) return;
  const scan = await operations.example(example, {});
  print(summarizeFit(example.title, await operations.fit(scan, {})));
}

/** Prints the address, then serves until the process is asked to stop. */
export async function serveWorkstation(
  opening: Opening,
  port?: number,
  notice?: string,
): Promise<void> {
  const { file, unit, section, example } = opening;
  const { serve } = await import('../server/serve.ts');
  const server = await serve({
    file,
    unit,
    section,
    port,
    example: example?.id,
    onFit: (result) => print(`${summarizeFit(example?.title ?? 'Fit', result)}\n`),
  });
  const stopped = new Promise((resolve) => onStop(resolve));
  if (notice) tell(notice);
  print(server.address);
  await stopped;
  await server.close();
}
