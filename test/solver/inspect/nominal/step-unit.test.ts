import { expect, test } from 'vitest';
import { readStepIn } from '../../../../solver/inspect/nominal/step-unit.ts';
import { save } from '../../../support/scan-files.ts';
import { plate, stepOf } from '../../../support/step-solids.ts';

test('a STEP nominal is read in a forced unit, whatever it states', async () => {
  const path = save('plate.step', await stepOf(plate()));
  for (const [unit, half] of [
    ['in', 50 * 25.4],
    ['m', 50_000],
    ['mm', 50],
  ]) {
    expect((await readStepIn(path, unit)).max[0] / half).toBeCloseTo(1, 5);
  }
});
