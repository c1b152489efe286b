import type { Command } from 'commander';
import type { ScanOptions } from '../../../shared/operations.ts';
import { placementOf } from '../../../shared/section.ts';
import { operations } from '../../../solver/operations/index.ts';
import { summarizeSymmetries } from '../findings-summary.ts';
import { addJsonFlag, addScanFlags, addToleranceFlag } from '../flags.ts';
import type { JsonFlag, ToleranceFlag } from '../flags.ts';
import { readScanOrProject } from '../inputs.ts';
import { answer, progress } from '../terminal.ts';

async function symmetry(
  path: string,
  flags: ScanOptions & JsonFlag & ToleranceFlag,
): Promise<void> {
  const { name, scan } = await readScanOrProject(path, flags);
  const { noise, spacing, symmetries } = await operations.symmetry(
    { cloud: scan.cloud, tolerance: flags.tolerance, name: path },
    { progress },
  );
  answer({ name, noise, spacing, ...placementOf(scan), symmetries }, flags, () =>
    summarizeSymmetries(name, symmetries),
  );
}

export function addSymmetry(program: Command): void {
  const command = program
    .command('symmetry')
    .description('list the symmetries of a part')
    .argument('<file>', 'scan or project')
    .action(symmetry);
  addScanFlags(command);
  addToleranceFlag(command);
  addJsonFlag(command);
}
