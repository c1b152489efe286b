import { expect, test } from 'vitest';
import { plate, stepOf } from '../support/step-solids.ts';
import { workbench } from './workbench.ts';

const part = await stepOf(plate(0.01));
const SLOW = 60_000;

test(
  'symmetry prints nothing but its JSON, and writes the same',
  async () => {
    const { run, read } = workbench({ 'Plate.STP': part });
    const flags = [
      '--json',
      '--candidates',
      '--similarity',
      'dice',
      '--tolerance',
      '0.05',
      '-o',
      'out.json',
    ];
    const { status, stdout } = await run('symmetry', 'Plate.STP', ...flags);
    const found = JSON.parse(stdout);
    expect([status, found.faces, found.maximalFaces]).toEqual([0, 10, 10]);
    expect(found.symmetries.filter(({ global }) => global)).toHaveLength(6);
    expect(found.candidates.map(({ source }) => source)).toContain('similarFaces');
    expect(JSON.parse(read('out.json'))).toEqual(found);
  },
  SLOW,
);

test(
  'info and congruence summarise a STEP file',
  async () => {
    const { run } = workbench({ 'plate.step': part });
    expect((await run('info', 'plate.step')).stdout).toMatch(
      /1 solid, 10 faces[^]*6 planes, 4 cylinders/,
    );
    expect((await run('congruence', 'plate.step')).stdout).toMatch(/4 × 1 face +round/);
  },
  SLOW,
);

test(
  'a broken file ends with status 2 and its cause',
  async () => {
    const { run } = workbench({ 'cut.step': part.subarray(0, 2000) });
    const { status, stderr } = await run('congruence', 'cut.step');
    expect([status, stderr.trim().split('\n').length]).toEqual([2, 1]);
    expect(stderr).toMatch(/cut.step: the file is cut short/);
  },
  SLOW,
);
