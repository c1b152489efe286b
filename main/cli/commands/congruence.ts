import { InvalidArgumentError, type Command } from 'commander';
import { basename } from 'node:path';
import type { CongruenceOptions, Congruences } from '../../../shared/brep-analysis.ts';
import { isStepPath } from '../../../shared/brep.ts';
import type { FittedScan, ScanOptions } from '../../../shared/operations.ts';
import { placementOf } from '../../../shared/section.ts';
import { operations } from '../../../solver/operations/index.ts';
import { addJsonFlag, addScanFlags } from '../steps/flags.ts';
import { isProject, readProject, readScanOrProject } from '../steps/inputs.ts';
import { summarizeCongruences } from '../summaries/step-summary.ts';
import {
  addListFlags,
  checkListFlags,
  deliverList,
  readStep,
  type ListFlags,
} from '../steps/step.ts';
import { progress } from '../steps/terminal.ts';

type CongruenceFlags = ScanOptions & ListFlags & CongruenceOptions;

/** A project's latest result is used as it stands; any other scan is reconstructed first. */
async function findGroups(path: string, flags: CongruenceFlags): Promise<Congruences> {
  const { tolerance } = flags;
  if (isStepPath(path)) {
    return operations.stepCongruence(
      { brep: await readStep(path, flags), tolerance },
      { progress },
    );
  }
  let fitted: FittedScan | undefined =
    isProject(path) && !flags.section ? (await readProject(path)).latest : undefined;
  if (!fitted) {
    const { scan, volume } = await readScanOrProject(path, flags);
    const input = {
      ...placementOf(scan),
      cloud: scan.cloud,
      name: path,
      volume,
      tolerance: tolerance === 'auto' ? undefined : tolerance,
    };
    fitted = { cloud: scan.cloud, ...(await operations.reconstruct(input, { progress })) };
  }
  const { cloud, labels, result } = fitted;
  const found = await operations.scanCongruence({ cloud, labels, result, tolerance }, { progress });
  return { ...placementOf(result), ...found };
}

async function congruence(path: string, flags: CongruenceFlags): Promise<void> {
  checkListFlags(flags, path);
  const name = basename(path);
  const found = await findGroups(path, flags);
  await deliverList({ name, ...found }, flags, () => summarizeCongruences(name, found));
}

function parseTolerance(text: string): number | 'auto' {
  if (text === 'auto') return text;
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('A tolerance is auto, or a length above 0, in millimetres: 0.05.');
}

export function addCongruence(program: Command): void {
  const command = program
    .command('congruence')
    .description('list the congruent features of a part')
    .argument('<file>', 'STEP file, scan or project')
    .option(
      '--tolerance <mm>',
      "deviation that counts as none, or auto (default: 0.001 for STEP, else from the scan's noise)",
      parseTolerance,
    )
    .action(congruence);
  addScanFlags(command);
  addListFlags(command);
  addJsonFlag(command);
}
