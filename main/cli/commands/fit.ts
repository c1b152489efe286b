import type { Command } from 'commander';
import { basename } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import type { FitInput, Reconstruction, ScanOptions } from '../../../shared/operations.ts';
import type { Scan } from '../../../shared/scan.ts';
import { placementOf } from '../../../shared/section.ts';
import { operations } from '../../../solver/operations/index.ts';
import { addOutputFlags, addScanFlags } from '../steps/flags.ts';
import { readScanOrProject, requireFile } from '../steps/inputs.ts';
import { addMeasureFlags, measurementsOf, refuseFaults } from '../steps/measuring.ts';
import { addNominalFlags, readNominal, type NominalFlags } from '../steps/nominal-flags.ts';
import { checkOutputFlags, deliver, type OutputFlags } from '../steps/outputs.ts';
import { progress } from '../steps/terminal.ts';

interface FitFlags extends ScanOptions, OutputFlags, NominalFlags {
  model?: string;
}

type Fitter = (
  scan: Scan,
  read: Pick<FitInput, 'readMilliseconds' | 'volume'>,
) => Promise<Reconstruction>;

async function modelFitter(modelName: string, scanPath: string, flags: FitFlags): Promise<Fitter> {
  const stated = await operations.readModel({ path: modelName }, {});
  const measurements = await measurementsOf(flags, stated.measurements);
  const model = measurements.length > 0 ? { ...stated, measurements } : stated;
  return async (scan, read) => {
    const { cloud, labels } = scan;
    if (!labels) {
      throw new InputError(
        `${scanPath}: the points have no labels; a model is fitted to an integer "label" column or property`,
      );
    }
    const input = { cloud, labels, ...placementOf(scan), model, modelName, ...read };
    return { labels, model, result: await operations.fit(input, { progress }) };
  };
}

async function nominalFitter(path: string, flags: FitFlags): Promise<Fitter> {
  const nominal = await readNominal(path, flags);
  const measurements = await measurementsOf(flags, nominal.measurements);
  const { datums } = flags;
  await nominal.checkNames(measurements, datums);
  return (scan, read) =>
    nominal.fit({ cloud: scan.cloud, ...placementOf(scan), ...read, datums, measurements });
}

async function fit(path: string, flags: FitFlags): Promise<void> {
  const source = flags.model ?? flags.nominal;
  if (source === undefined) throw new InputError('fit needs --model <file> or --nominal <file>');
  if (flags.nominalUnit && !flags.nominal) throw new InputError('--nominal-unit needs --nominal');
  if (flags.datums && !flags.nominal) throw new InputError('--datums needs --nominal');
  requireFile(path);
  checkOutputFlags(flags, [path, source, ...(flags.measure ?? [])]);
  // The model first: a slip in it should not wait for a large scan.
  const fitter = await (flags.model === undefined
    ? nominalFitter(source, flags)
    : modelFitter(source, path, flags));
  const started = performance.now();
  const { name, scan, volume, voxels } = await readScanOrProject(path, flags);
  const readMilliseconds = performance.now() - started;
  const { labels, ...fitted } = await fitter(scan, { readMilliseconds, volume });
  refuseFaults(fitted.result);
  const writeProject = async (target: string): Promise<void> => {
    const { writeProjectFile } = await import('../../project/project-file.ts');
    await writeProjectFile(target, {
      name,
      scan: { ...scan, labels },
      voxels,
      modelName: basename(source),
      ...fitted,
    });
  };
  await deliver(
    { name, sha256: scan.sha256, cloud: scan.cloud, labels, ...fitted, writeProject },
    flags,
  );
}

export function addFit(program: Command): void {
  const command = program
    .command('fit')
    .description('fit a model to a labelled scan, or a nominal to any scan')
    .argument('<scan>', 'scan or project; with --model, its points need an integer label each')
    .option('--model <file>', 'JSON model, or an earlier result')
    .action(fit);
  addNominalFlags(command);
  addMeasureFlags(command);
  addScanFlags(command);
  addOutputFlags(command);
}
