/** What `nfold` and `nfold serve` share: what to open, and the loopback host. */
import { resolve } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import { operations } from '../../solver/operations/index.ts';
import { summarizeFit } from './fit-summary.ts';
import type { WorkstationFlags } from './flags.ts';
import { requireFile } from './inputs.ts';
import { onStop, print } from './terminal.ts';

const FIRST_EXAMPLE = 'spline';

export interface Opening {
  file?: string;
  example?: { id: string; title: string };
}

export async function chooseOpening(
  file: string | undefined,
  { example }: WorkstationFlags,
): Promise<Opening> {
  if (example !== undefined) {
    if (file !== undefined) throw new InputError('give a file or --example, not both');
    const id = example === true ? FIRST_EXAMPLE : example;
    return { example: { id, title: (await operations.example({ id }, {})).title } };
  }
  if (file === undefined) return {};
  requireFile(file);
  return { file: resolve(file) };
}

/** The desktop window has no terminal, so the same fit is repeated here. */
export async function printExampleFit({ example }: Opening): Promise<void> {
  if (!example) return;
  const scan = await operations.example(example, {});
  print(summarizeFit(example.title, await operations.fit(scan, {})));
}

/** Prints the address, then serves until the process is asked to stop. */
export async function serveWorkstation({ file, example }: Opening, port?: number): Promise<void> {
  const { serve } = await import('../server/serve.ts');
  const stopped = new Promise((resolve) => onStop(resolve));
  const server = await serve({
    file,
    port,
    example: example?.id,
    onFit: (result) => print(`\n${summarizeFit(example?.title ?? 'Fit', result)}`),
  });
  print(server.address);
  await stopped;
  await server.close();
}
