import type { Command } from 'commander';
import type { ScanOptions } from '../../../shared/operations.ts';
import { placementOf } from '../../../shared/section.ts';
import { operations } from '../../../solver/operations/index.ts';
import {
  addOutputFlags,
  addScanFlags,
  addToleranceFlag,
  type ToleranceFlag,
} from '../steps/flags.ts';
import { readScanOrProject, requireFile } from '../steps/inputs.ts';
import { addMeasureFlags, measurementsOf, refuseFaults } from '../steps/measuring.ts';
import { checkOutputFlags, deliver, type OutputFlags } from '../steps/outputs.ts';
import { progress } from '../steps/terminal.ts';

async function reconstruct(
  path: string,
  flags: ScanOptions & OutputFlags & ToleranceFlag & { splines?: boolean; freeform?: boolean },
): Promise<void> {
  requireFile(path);
  checkOutputFlags(flags, [path, ...(flags.measure ?? [])]);
  const measurements = await measurementsOf(flags);
  const started = performance.now();
  const { name, scan, volume, voxels } = await readScanOrProject(path, flags);
  const readMilliseconds = performance.now() - started;
  const { cloud } = scan;
  const { labels, model, result } = await operations.reconstruct(
    {
      cloud,
      ...placementOf(scan),
      tolerance: flags.tolerance,
      splines: flags.splines,
      freeform: flags.freeform,
      name: path,
      readMilliseconds,
      measurements,
      volume,
    },
    { progress },
  );
  refuseFaults(result);
  const writeProject = async (target: string): Promise<void> => {
    const { writeProjectFile } = await import('../../project/project-file.ts');
    const modelName = 'Reconstruction';
    await writeProjectFile(target, {
      name,
      scan: { ...scan, labels },
      voxels,
      model,
      modelName,
      result,
    });
  };
  await deliver({ name, sha256: scan.sha256, cloud, labels, result, writeProject }, flags);
}

export function addReconstruct(program: Command): void {
  const command = program
    .command('reconstruct')
    .description("find a scan's primitives, symmetries and constraints, and fit them")
    .argument('<scan>', 'scan or project; any labels in it are ignored')
    .action(reconstruct);
  addScanFlags(command);
  addToleranceFlag(command);
  command.option(
    '--splines',
    "fit a section's freeform curves with splines, not with runs of arcs",
  );
  command.option('--no-freeform', 'fit no patches: leave unassigned what no primitive explains');
  addMeasureFlags(command);
  addOutputFlags(command);
}
