import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { holesCsv, workbench } from './workbench.ts';

const fit = ['fit', 'holes.csv', '--model', 'model.json'];
const outputs = (...names) => names.flatMap((name) => ['-o', name]);

test('a saved project exports an aligned solid, and a report with the checksum of its scan', async () => {
  const { run, read } = workbench();
  await run(...fit, '-o', 'holes.nfold');
  const files = outputs('a.STP', 'a.html', 'a.svg', 'a.json');
  const { stdout, stderr } = await run(
    'export',
    'holes.nfold',
    '--align',
    '--depth=5',
    '--json',
    ...files,
  );
  expect(stderr).toBe('');
  const { alignment, exports, symmetries } = JSON.parse(stdout);
  expect(symmetries[0].point).toEqual([expect.closeTo(0, 9), expect.closeTo(0, 9)]);
  expect(Math.hypot(alignment.matrix[3], alignment.matrix[7])).toBeCloseTo(5, 6);
  expect(JSON.parse(read('a.json')).alignment).toEqual(alignment);
  expect(exports).toMatchObject([
    { path: 'a.STP', solids: 4, faces: 12, volume: expect.closeTo(80 * Math.PI, 3) },
    { path: 'a.svg', description: '4 closed profiles' },
  ]);
  expect(read('a.html')).toContain(createHash('sha256').update(holesCsv()).digest('hex'));
});

test('an export that fails after others were made leaves every file as it was', async () => {
  const rows = [0, 1, 2, 3, 4].map((x) => `${x},${x % 2},${x * x},0`);
  const primitives = [{ id: 'top', type: 'plane', copies: [{ label: 0 }] }];
  const { run, contents } = workbench({
    'holes.csv': ['x,y,z,label', ...rows].join('\n'),
    'model.json': JSON.stringify({ format: 'nfold-model', version: 1, primitives }),
    'old.html': 'the old report',
    'old.step': 'the old solid',
  });
  const before = contents();
  const files = outputs('old.html', 'new.csv', 'old.step');
  const { status, stdout, stderr } = await run(...fit, '--depth', '3', ...files);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/old\.step: --depth extrudes a 2D profile/);
  expect(contents()).toEqual(before);
});
