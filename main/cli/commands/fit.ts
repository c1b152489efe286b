import type { Command } from 'commander';
import { basename } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import type { ScanOptions } from '../../../shared/operations.ts';
import { placementOf } from '../../../shared/section.ts';
import { operations } from '../../../solver/operations/index.ts';
import { addOutputFlags, addScanFlags, type OutputFlags } from '../flags.ts';
import { readScan, requireFile } from '../inputs.ts';
import { checkOutputFlags, deliver } from '../outputs.ts';
import { progress } from '../terminal.ts';

interface FitFlags extends ScanOptions, OutputFlags {
  model: string;
}

async function fit(path: string, flags: FitFlags): Promise<void> {
  requireFile(path);
  checkOutputFlags(flags, [path, flags.model]);
  // The model first: a slip in it should not wait for a large scan.
  const model = await operations.readModel({ path: flags.model }, {});
  const started = performance.now();
  const scan = await readScan(path, flags);
  const readMilliseconds = performance.now() - started;
  const { cloud, labels } = scan;
  if (!labels) {
    throw new InputError(
      `${path}: the points have no labels; a model is fitted to an integer "label" column or property`,
    );
  }
  const result = await operations.fit(
    { cloud, labels, ...placementOf(scan), model, modelName: flags.model, readMilliseconds },
    { progress },
  );
  const name = basename(path);
  const writeProject = async (target: string): Promise<void> => {
    const { writeProjectFile } = await import('../../project/project-file.ts');
    await writeProjectFile(target, { name, scan, model, modelName: basename(flags.model), result });
  };
  await deliver({ name, sha256: scan.sha256, cloud, labels, result, writeProject }, flags);
}

export function addFit(program: Command): void {
  const command = program
    .command('fit')
    .description('fit a model to a labelled scan')
    .argument('<scan>', 'points with an integer label each')
    .requiredOption('--model <file>', 'JSON model, or an earlier result')
    .action(fit);
  addScanFlags(command);
  addOutputFlags(command);
}
