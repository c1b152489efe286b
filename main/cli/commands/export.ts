import type { Command } from 'commander';
import { createReadStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { InputError } from '../../../shared/errors.ts';
import type { SectionRequest } from '../../../shared/section.ts';
import { addOutputFlags, parseSectionFlag } from '../steps/flags.ts';
import { readProject } from '../steps/inputs.ts';
import { addCheckFlag, requireLimits } from '../steps/measuring.ts';
import { checkOutputFlags, deliver, type OutputFlags } from '../steps/outputs.ts';

interface ExportFlags extends OutputFlags {
  section?: SectionRequest;
}

async function exportProject(path: string, flags: ExportFlags): Promise<void> {
  if (!flags.output && !flags.points && !flags.json && !flags.check) {
    throw new InputError('say what to export, with -o FILE, --points FILE or --json');
  }
  if (flags.section && !flags.output?.some((output) => /\.(dxf|svg)$/i.test(output))) {
    throw new InputError('--section says where a drawing cuts the model; add -o FILE.dxf or .svg');
  }
  checkOutputFlags(flags, [path]);
  const { latest } = await readProject(path);
  if (!latest) throw new InputError(`${path}: nothing has been fitted in this project yet`);
  requireLimits(flags, latest.result.measurements);
  // Unlike `copyFile`, this does not hand a read-only project's permissions on to its copy.
  const writeProject = (target: string): Promise<void> => writeFile(target, createReadStream(path));
  await deliver({ ...latest, writeProject }, { ...flags, cut: flags.section });
}

export function addExport(program: Command): void {
  const command = program
    .command('export')
    .description("export a saved project's latest result")
    .argument('<project>', '.nfold file')
    .option(
      '--section <plane>',
      'where .dxf and .svg cut a 3D model: z=12.5, px,py,pz,nx,ny,nz or auto',
      parseSectionFlag,
    )
    .action(exportProject);
  addCheckFlag(command);
  addOutputFlags(command);
}
