import { Option, type Command } from 'commander';
import { basename } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import type { Reconstruction, ScanOptions, UnitOptions } from '../../../shared/operations.ts';
import { millimetresPer, type Scan, type Unit } from '../../../shared/scan.ts';
import { placementOf } from '../../../shared/section.ts';
import { operations } from '../../../solver/operations/index.ts';
import { nominalSource } from '../../project/nominal-source.ts';
import { addOutputFlags, addScanFlags } from '../steps/flags.ts';
import { readScanOrProject, requireFile } from '../steps/inputs.ts';
import { checkOutputFlags, deliver, type OutputFlags } from '../steps/outputs.ts';
import { progress } from '../steps/terminal.ts';

interface FitFlags extends ScanOptions, OutputFlags {
  model?: string;
  nominal?: string;
  nominalUnit?: Unit;
}

type Fitter = (scan: Scan, readMilliseconds: number) => Promise<Reconstruction>;

async function modelFitter(modelName: string, scanPath: string): Promise<Fitter> {
  const model = await operations.readModel({ path: modelName }, {});
  return async (scan, readMilliseconds) => {
    const { cloud, labels } = scan;
    if (!labels) {
      throw new InputError(
        `${scanPath}: the points have no labels; a model is fitted to an integer "label" column or property`,
      );
    }
    const input = { cloud, labels, ...placementOf(scan), model, modelName, readMilliseconds };
    return { labels, model, result: await operations.fit(input, { progress }) };
  };
}

async function nominalFitter(path: string, units: UnitOptions): Promise<Fitter> {
  requireFile(path);
  const nominal = await nominalSource(path, units);
  return (scan, readMilliseconds) =>
    operations.fitNominal(
      { cloud: scan.cloud, ...placementOf(scan), nominal, readMilliseconds },
      { progress },
    );
}

async function fit(path: string, flags: FitFlags): Promise<void> {
  const source = flags.model ?? flags.nominal;
  if (source === undefined) throw new InputError('fit needs --model <file> or --nominal <file>');
  if (flags.nominalUnit && !flags.nominal) throw new InputError('--nominal-unit needs --nominal');
  requireFile(path);
  checkOutputFlags(flags, [path, source]);
  // The model first: a slip in it should not wait for a large scan.
  const fitter = await (flags.model === undefined
    ? nominalFitter(source, { unit: flags.unit, forceUnit: flags.nominalUnit })
    : modelFitter(source, path));
  const started = performance.now();
  const { name, scan } = await readScanOrProject(path, flags);
  const { labels, model, result } = await fitter(scan, performance.now() - started);
  const writeProject = async (target: string): Promise<void> => {
    const { writeProjectFile } = await import('../../project/project-file.ts');
    await writeProjectFile(target, {
      name,
      scan: { ...scan, labels },
      model,
      modelName: basename(source),
      result,
    });
  };
  await deliver(
    { name, sha256: scan.sha256, cloud: scan.cloud, labels, result, writeProject },
    flags,
  );
}

export function addFit(program: Command): void {
  const command = program
    .command('fit')
    .description('fit a model to a labelled scan, or a nominal to any scan')
    .argument('<scan>', 'scan or project; with --model, its points need an integer label each')
    .option('--model <file>', 'JSON model, or an earlier result')
    .addOption(
      new Option('--nominal <file>', 'DXF, STEP, or an earlier result or project').conflicts(
        'model',
      ),
    )
    .addOption(
      new Option('--nominal-unit <unit>', "the nominal's unit, whatever it states").choices(
        Object.keys(millimetresPer),
      ),
    )
    .action(fit);
  addScanFlags(command);
  addOutputFlags(command);
}
