/** What `nfold` and `nfold serve` share: what to open, and the loopback host. */
import { resolve } from 'node:path';
import { catalog } from '../../../resources/examples/catalog.ts';
import { InputError } from '../../../shared/errors.ts';
import type { ExampleSummary } from '../../../shared/project.ts';
import { type OpenOptions, openOptionsSchema } from '../../../shared/scan-options.ts';
import { operations } from '../../../solver/operations/index.ts';
import { summarizeFit } from '../summaries/fit-summary.ts';
import type { WorkstationFlags } from './flags.ts';
import { isProject, requireFile } from './inputs.ts';
import { onStop, print, tell } from './terminal.ts';

const FIRST_EXAMPLE = 'spline';

export interface Opening {
  file?: string;
  /** How to read `file`. */
  options?: OpenOptions;
  example?: ExampleSummary;
}

export async function chooseOpening(
  file: string | undefined,
  { example, ...flags }: WorkstationFlags,
): Promise<Opening> {
  const options = openOptionsSchema.parse(flags);
  if (file === undefined || isProject(file)) {
    if (options.section) throw new InputError('--section needs a scan file to cut');
    if (Object.keys(options).some((name) => name !== 'unit')) {
      throw new InputError('the volume flags need a volume to open');
    }
  }
  if (example !== undefined) {
    if (file !== undefined) throw new InputError('give a file or --example, not both');
    const id = example === true ? FIRST_EXAMPLE : example;
    const found = catalog.find((each) => each.id === id);
    if (found) return { example: found };
    const ids = catalog.map((each) => each.id).join(', ');
    throw new InputError(`There is no example "${id}". Choose from: ${ids}`);
  }
  if (file === undefined) return {};
  requireFile(file);
  return { file: resolve(file), options };
}

/** The desktop window has no terminal, so the same fit is repeated here. */
export async function printExampleFit({ example }: Opening): Promise<void> {
  if (example?.kind !== 'points') return;
  const scan = await operations.example(example, {});
  print(summarizeFit(example.title, await operations.fit(scan, {})));
}

/** Prints the address, then serves until the process is asked to stop. */
export async function serveWorkstation(
  opening: Opening,
  port?: number,
  notice?: string,
): Promise<void> {
  const { file, options, example } = opening;
  const { serve } = await import('../../server/serve.ts');
  const server = await serve({
    file,
    ...options,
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
