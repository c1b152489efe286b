import { Option, type Command } from 'commander';
import { basename } from 'node:path';
import { similarityMeasures, type SymmetryOptions } from '../../../shared/brep-analysis.ts';
import { isStepPath } from '../../../shared/brep.ts';
import { InputError } from '../../../shared/errors.ts';
import type { ScanOptions } from '../../../shared/operations.ts';
import { placementOf } from '../../../shared/section.ts';
import { operations } from '../../../solver/operations/index.ts';
import { summarizeSymmetries } from '../summaries/findings-summary.ts';
import { addJsonFlag, addScanFlags, addToleranceFlag } from '../steps/flags.ts';
import { readScanOrProject } from '../steps/inputs.ts';
import { summarizeStepSymmetries } from '../summaries/step-summary.ts';
import {
  addListFlags,
  checkListFlags,
  deliverList,
  readStep,
  type ListFlags,
} from '../steps/step.ts';
import { progress, warn } from '../steps/terminal.ts';

type SymmetryFlags = ScanOptions & ListFlags & SymmetryOptions;

async function stepSymmetry(path: string, flags: SymmetryFlags): Promise<void> {
  const { tolerance, similarity, candidates } = flags;
  const brep = await readStep(path, flags);
  const found = await operations.stepSymmetry(
    { brep, tolerance, similarity, candidates },
    { progress },
  );
  warn(found.warnings.filter((warning) => !brep.warnings.includes(warning)));
  const name = basename(path);
  await deliverList({ name, ...found }, flags, () => summarizeStepSymmetries(name, found));
}

async function symmetry(path: string, flags: SymmetryFlags): Promise<void> {
  checkListFlags(flags, path);
  if (isStepPath(path)) return stepSymmetry(path, flags);
  if (flags.candidates || flags.similarity) {
    throw new InputError(`${path}: --candidates and --similarity need a STEP file`);
  }
  const { name, scan, volume } = await readScanOrProject(path, flags);
  const { noise, spacing, symmetries } = await operations.symmetry(
    { cloud: scan.cloud, tolerance: flags.tolerance, name: path, volume },
    { progress },
  );
  await deliverList({ name, noise, spacing, ...placementOf(scan), symmetries }, flags, () =>
    summarizeSymmetries(name, symmetries),
  );
}

export function addSymmetry(program: Command): void {
  const command = program
    .command('symmetry')
    .description('list the symmetries of a part')
    .argument('<file>', 'STEP file, scan or project')
    .option('--candidates', 'also list the planes and axes proposed for a STEP file')
    .addOption(
      new Option(
        '--similarity <measure>',
        'how faces are compared for candidates (default: cosine)',
      ).choices(similarityMeasures),
    )
    .action(symmetry);
  addScanFlags(command);
  addToleranceFlag(command);
  addListFlags(command);
  addJsonFlag(command);
}
