import type { Command } from 'commander';
import { mkdirSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import type { Measurement, PartOutcome } from '../../../shared/measurement.ts';
import type { ScanOptions } from '../../../shared/operations.ts';
import { placementOf } from '../../../shared/section.ts';
import { exportOutput, resultFormats } from '../../../solver/operations/export.ts';
import type { ReadNominal } from '../../../solver/operations/nominal.ts';
import { checkOutputs, formatFor } from '../../../solver/operations/output-files.ts';
import { addJsonFlag, addScanFlags, collect } from '../steps/flags.ts';
import { readScanOrProject } from '../steps/inputs.ts';
import {
  addMeasureFlags,
  faultsOf,
  measurementsOf,
  type MeasureFlags,
} from '../steps/measuring.ts';
import { addNominalFlags, readNominal, type NominalFlags } from '../steps/nominal-flags.ts';
import { writeFiles } from '../steps/outputs.ts';
import { listScans } from '../steps/scan-folder.ts';
import { answer, exitStatus, tell, type JsonFlag } from '../steps/terminal.ts';
import { statusWords } from '../summaries/fit-summary.ts';
import { describePart, summarizeParts } from '../summaries/measurement-summary.ts';

interface InspectFlags extends ScanOptions, NominalFlags, MeasureFlags, JsonFlag {
  output?: string[];
  reports?: string;
}

type Table = (parts: PartOutcome[], measurements: Measurement[]) => Promise<string>;

const documentOf = (parts: PartOutcome[]): object => ({
  format: 'nfold-inspection',
  version: 1,
  parts,
});

const tableFormats: Record<string, Table> = {
  '.csv': async (...given) =>
    (await import('../../../solver/inspect/measure/part-table.ts')).writePartTable(...given),
  '.json': async (parts) => `${JSON.stringify(documentOf(parts), undefined, 2)}\n`,
};

async function inspectPart(
  path: string,
  nominal: ReadNominal,
  measurements: Measurement[],
  flags: InspectFlags,
): Promise<Omit<PartOutcome, 'name'>> {
  const { datums, reports } = flags;
  const { name, scan, volume } = await readScanOrProject(path, {
    ...flags,
    skipChecksum: !reports,
  });
  const { cloud, sha256 } = scan;
  const fitted = await nominal.fit({ cloud, ...placementOf(scan), volume, datums, measurements });
  const { status, verdict, points, rms, warnings } = fitted.result;
  if (status !== 'converged') throw new InputError(`no usable result: ${statusWords[status]}`);
  if (reports) {
    const target = join(reports, `${basename(path)}.html`);
    const options = { source: { name, sha256 } };
    await writeFiles([exportOutput(resultFormats, target, { cloud, ...fitted }, options)]);
  }
  const taken = fitted.result.measurements;
  const judged = faultsOf(taken).length > 0 ? 'error' : verdict;
  return { verdict: judged, points, rms, warnings, measurements: taken };
}

function makeReportFolder(folder: string, scans: string[]): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch {
    throw new InputError(`${folder}: the folder for the reports cannot be made`);
  }
  checkOutputs(scans.map((path) => join(folder, `${basename(path)}.html`)));
}

async function inspect(paths: string[], flags: InspectFlags): Promise<void> {
  const { nominal: nominalPath, measure = [], output = [], reports } = flags;
  if (nominalPath === undefined) throw new InputError('inspect needs --nominal <file>');
  for (const path of output) formatFor(tableFormats, path);
  const inputs = [nominalPath, ...measure];
  const scans = await listScans(paths, [...inputs, ...output, ...(reports ? [reports] : [])]);
  checkOutputs(output, [...inputs, ...scans]);
  const nominal = await readNominal(nominalPath, flags);
  const measurements = await measurementsOf(flags, nominal.measurements);
  if (measurements.length === 0) throw new InputError('inspect needs --measure <file>');
  await nominal.checkNames(measurements, flags.datums);
  if (reports) makeReportFolder(reports, scans);

  const parts: PartOutcome[] = [];
  for (const path of scans) {
    const name = paths.length === 1 ? basename(path) : path;
    const outcome = await inspectPart(path, nominal, measurements, flags).catch((error: Error) => ({
      verdict: 'error' as const,
      error: error instanceof InputError ? error.message : `internal error: ${error.message}`,
    }));
    const part = { name, ...outcome };
    tell(`[${parts.push(part)}/${scans.length}] ${name}: ${describePart(part)}`);
  }
  await writeFiles(
    output.map((path) => ({
      path,
      async write(draft) {
        const content = await formatFor(tableFormats, path)(parts, measurements);
        await writeFile(draft, content, { flag: 'wx' });
        return [];
      },
    })),
  );
  answer(documentOf(parts), flags, () => summarizeParts(parts));
  const verdicts = new Set(parts.map(({ verdict }) => verdict));
  if (flags.check && verdicts.has('fail')) process.exitCode = exitStatus.failedCheck;
  else if (verdicts.has('error')) process.exitCode = exitStatus.badInput;
}

export function addInspect(program: Command): void {
  const command = program
    .command('inspect')
    .description('measure many scans against one nominal, with a row for each part')
    .argument('<scans...>', 'a folder of scans, or the scans themselves')
    .action(inspect);
  addNominalFlags(command);
  addMeasureFlags(command);
  command
    .option('-o, --output <file>', 'write the table as .csv or .json; may repeat', collect)
    .option('--reports <folder>', "write each part's HTML report into this folder");
  addScanFlags(command);
  addJsonFlag(command);
}
