/** What `-o` and `--points` write, for every command that ends in a result. */
import { extname } from 'node:path';
import { Draft } from '../../../shared/node/replace-file.ts';
import type { ExportOptions, FittedScan } from '../../../shared/operations.ts';
import {
  exportOutput,
  placeForExport,
  pointFormats,
  resultFormats,
  type ExportOutput,
} from '../../../solver/operations/export.ts';
import {
  checkOutputs,
  formatFor,
  writeOutputs,
  type Output,
} from '../../../solver/operations/output-files.ts';
import { summarizeExports } from '../summaries/export-summary.ts';
import { statusWords, summarizeFit } from '../summaries/fit-summary.ts';
import { isProject } from './inputs.ts';
import { judge, type MeasureFlags } from './measuring.ts';
import { answer, exitStatus, onStop, tell, warn, type JsonFlag } from './terminal.ts';

const outputFormats = { '.nfold': undefined, ...resultFormats };
export const outputExtensions = Object.keys(outputFormats);
export const pointExtensions = Object.keys(pointFormats);

/** These record a failed fit as failed. Any other format would pass it off as a good one. */
const keepingStatus = ['.nfold', '.json'];

/** Call it before the work starts, so that a slip in a name costs no time. */
export function checkOutputFlags(
  { output = [], points = [] }: OutputFlags,
  inputs: string[],
): void {
  for (const path of output) formatFor(outputFormats, path);
  for (const path of points) formatFor(pointFormats, path);
  checkOutputs([...output, ...points], inputs);
}

/** Writes all the files or none, also when interrupted. */
export async function writeFiles(outputs: Output[]): Promise<void> {
  const release = onStop((signal) => {
    for (const draft of Draft.open) draft.discard();
    release();
    process.kill(process.pid, signal);
  });
  try {
    // Formats that share a shape share its warnings.
    warn([...new Set(await writeOutputs(outputs))]);
  } finally {
    release();
  }
}

export interface Outcome extends FittedScan {
  /** The scan's. */
  name: string;
  sha256: string | undefined;
  writeProject(path: string): Promise<void>;
}

/** Writes the files that the flags ask for, prints the result and sets the exit status. */
export async function deliver(outcome: Outcome, flags: OutputFlags): Promise<void> {
  const { name, sha256 } = outcome;
  const options = { ...flags, source: { name, sha256 } };
  const placed = await placeForExport(outcome, options);
  const { result } = placed;
  const { output = [], points = [] } = flags;
  const usable = result.status === 'converged';
  const asked = [
    ...output.map((path): ExportOutput =>
      isProject(path)
        ? { path, write: (draft) => outcome.writeProject(draft).then(() => []) }
        : exportOutput(resultFormats, path, placed, options),
    ),
    ...points.map((path) => exportOutput(pointFormats, path, placed, options)),
  ];
  const outputs = asked.filter(
    ({ path }) => usable || keepingStatus.includes(extname(path).toLowerCase()),
  );
  await writeFiles(outputs);

  warn(result.warnings);
  const exports = outputs.map(({ path, contents }) => ({ path, ...contents }));
  const described = exports.filter((file) => 'description' in file);
  answer(
    { ...result, ...(described.length > 0 && { exports: described }) },
    flags,
    () => summarizeFit(name, result) + summarizeExports(result, exports),
  );
  if (usable) return judge(flags, result.measurements);
  const skipped = asked.filter((file) => !outputs.includes(file)).map(({ path }) => path);
  const consequence = skipped.length ? `; not written: ${skipped.join(', ')}` : '';
  tell(`nfold: no usable result: ${statusWords[result.status]}${consequence}`);
  process.exitCode = exitStatus.noResult;
}

export interface OutputFlags extends ExportOptions, MeasureFlags, JsonFlag {
  output?: string[];
  points?: string[];
}
