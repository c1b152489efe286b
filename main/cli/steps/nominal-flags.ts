/** The flags that name a nominal and say how to align it. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { millimetresPer, type Unit } from '../../../shared/scan.ts';
import { loadNominal, type ReadNominal } from '../../../solver/operations/nominal.ts';
import { nominalSource } from '../../project/nominal-source.ts';
import { requireFile } from './inputs.ts';
import { progress } from './terminal.ts';

export interface NominalFlags {
  nominal?: string;
  nominalUnit?: Unit;
  unit?: Unit;
  datums?: string[];
}

function parseDatums(text: string): string[] {
  // The commas between a copy's indices, as in hole[1,2], do not separate datums.
  const names = text.split(/,(?![^[]*\])/).map((name) => name.trim());
  if (names.length <= 3 && names.every(Boolean)) return names;
  throw new InvalidArgumentError('Give one to three faces of the nominal: plane1,cylinder2[0].');
}

export function addNominalFlags(command: Command): void {
  command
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
    .option(
      '--datums <faces>',
      "align on these of the nominal's faces, in order: A,B,C",
      parseDatums,
    );
}

export async function readNominal(path: string, flags: NominalFlags): Promise<ReadNominal> {
  requireFile(path);
  const units = { unit: flags.unit, forceUnit: flags.nominalUnit };
  return loadNominal(await nominalSource(path, units), progress);
}
