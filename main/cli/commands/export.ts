import type { Command } from 'commander';
import { createReadStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { InputError } from '../../../shared/errors.ts';
import { addOutputFlags, type OutputFlags } from '../flags.ts';
import { readProject } from '../inputs.ts';
import { checkOutputFlags, deliver } from '../outputs.ts';

async function exportProject(path: string, flags: OutputFlags): Promise<void> {
  if (!flags.output && !flags.points && !flags.json) {
    throw new InputError('say what to export, with -o FILE, --points FILE or --json');
  }
  checkOutputFlags(flags, [path]);
  const { latest } = await readProject(path);
  if (!latest) throw new InputError(`${path}: nothing has been fitted in this project yet`);
  // Unlike `copyFile`, this does not hand a read-only project's permissions on to its copy.
  const writeProject = (target: string): Promise<void> => writeFile(target, createReadStream(path));
  await deliver({ ...latest, writeProject }, flags);
}

export function addExport(program: Command): void {
  const command = program
    .command('export')
    .description("export a saved project's latest result")
    .argument('<project>', '.nfold file')
    .action(exportProject);
  addOutputFlags(command);
}
