/** What the commands do with a STEP file. */
import type { Command } from 'commander';
import { writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Brep } from '../../../shared/brep.ts';
import { InputError } from '../../../shared/errors.ts';
import type { ScanOptions } from '../../../shared/operations.ts';
import { operations } from '../../../solver/operations/index.ts';
import { checkOutputs, formatFor } from '../../../solver/operations/output-files.ts';
import { describeStep, stepFields } from '../summaries/step-summary.ts';
import { collect } from './flags.ts';
import { writeFiles } from './outputs.ts';
import { answer, progress, warn, type JsonFlag } from './terminal.ts';

export interface ListFlags extends JsonFlag {
  output?: string[];
}

export function addListFlags(command: Command): void {
  command.option('-o, --output <file>', 'write the list as .json; may repeat', collect);
}

export function checkListFlags({ output = [] }: ListFlags, input: string): void {
  for (const path of output) formatFor({ '.json': true }, path);
  checkOutputs(output, [input]);
}

export async function deliverList(
  list: object,
  flags: ListFlags,
  summary: () => string,
): Promise<void> {
  const write = (draft: string): Promise<string[]> =>
    writeFile(draft, `${JSON.stringify(list, undefined, 2)}\n`).then(() => []);
  await writeFiles((flags.output ?? []).map((path) => ({ path, write })));
  answer(list, flags, summary);
}

export async function readStep(path: string, { section, unit }: ScanOptions): Promise<Brep> {
  if (section) throw new InputError(`${path}: --section needs a scan, not a STEP file`);
  const brep = await operations.readStep({ path }, { progress });
  const warnings = [
    ...brep.warnings,
    ...(unit ? ['--unit is ignored: a STEP file states its own'] : []),
  ];
  warn(warnings.map((warning) => `${path}: ${warning}`));
  return brep;
}

export async function reportStep(path: string, flags: ScanOptions & JsonFlag): Promise<void> {
  const fields = stepFields(basename(path), await readStep(path, flags));
  answer(fields, flags, () => describeStep(fields));
}
