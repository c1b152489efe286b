/** Reads a STEP file in a given unit, by rewriting the entities that state its own. */
import type { Brep } from '../../../shared/brep.ts';
import { InputError } from '../../../shared/errors.ts';
import { limits } from '../../../shared/limits.ts';
import type { Unit } from '../../../shared/scan.ts';
import { withInputFile } from '../../formats/common/file.ts';
import { unitOf } from '../../formats/common/units.ts';
import { readStepBytes } from '../../formats/step/read.ts';
import { checkStepText } from '../../formats/step/step-text.ts';

const LENGTH_UNIT = /#(\d+)\s*=\s*\((?:[^;]*?[\s)])?LENGTH_UNIT\s*\(\s*\)[^;]*;/gi;
const prefixes = { mm: '.MILLI.', um: '.MICRO.', m: '$' };

/** The entities that define a unit as number `id`. An inch needs three more, numbered from `free`. */
function definition(unit: Unit, id: number, free: number): string {
  if (unit !== 'in')
    return `#${id}=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(${prefixes[unit]},.METRE.));`;
  return [
    `#${id}=(CONVERSION_BASED_UNIT('INCH',#${free})LENGTH_UNIT()NAMED_UNIT(#${free + 1}));`,
    `#${free}=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#${free + 2});`,
    `#${free + 1}=DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);`,
    definition('mm', free + 2, 0),
  ].join('\n');
}

export function readStepIn(path: string, unit: Unit): Promise<Brep> {
  return withInputFile(path, async (file) => {
    if (file.size > limits.stepBytes) {
      throw new InputError(`a STEP file may be at most ${limits.stepBytes / 2 ** 20} MiB`);
    }
    const text = checkStepText(await file.read(0, file.size)).bytes.toString('latin1');
    let free = text.matchAll(/#(\d+)\s*=/g).reduce((most, [, id]) => Math.max(most, +id), 0);
    const restated = text.replace(LENGTH_UNIT, (_, id) => definition(unit, +id, (free += 3)));
    if (text.search(LENGTH_UNIT) < 0 && unit !== 'mm') {
      throw new InputError('it has no unit of length for --nominal-unit to replace');
    }
    const brep = await readStepBytes(Buffer.from(restated, 'latin1'), { mesh: true });
    brep.warnings.push(`The nominal was read in ${unitOf(unit).name}, whatever unit it states.`);
    return brep;
  });
}
