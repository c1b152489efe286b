import { describe, expect, test } from 'vitest';
import { holesCsv, holesModel, workbench } from './workbench.ts';

const earlier = { 'old.nfold': 'a project', 'old.json': 'a result', 'old.dxf': 'a profile' };
const outputs = [...Object.keys(earlier), 'new.json'].flatMap((name) => ['-o', name]);
const fit = ['fit', 'holes.csv', '--model', 'model.json'];

async function expectRefusal(files, args, cause) {
  const bench = workbench({ ...earlier, ...files });
  const before = bench.contents();
  const { status, stdout, stderr } = await bench.run(...args);
  expect(stderr).toMatch(cause);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(bench.contents()).toEqual(before);
}

const withModel = (options) => ({ 'model.json': holesModel(options) });

describe('a fit names the cause, exits 2 and leaves every file as it was', () => {
  test.each([
    ['scan', ['fit', 'gone.csv', '--model', 'model.json'], /gone\.csv: no such file/],
    ['model', ['fit', 'holes.csv', '--model', 'gone.json'], /gone\.json: no such file/],
  ])('for a missing %s', (_, args, cause) => expectRefusal({}, [...args, ...outputs], cause));

  test.each([
    [
      'an unknown id',
      withModel({ constraints: [{ type: 'concentric', of: ['hole', 'bore'] }] }),
      /model\.json: .*bore/,
    ],
    ['an unknown label', withModel({ holes: [0, 1, 2, 77] }), /model\.json: .*label 77/],
    [
      'too few points',
      {
        'holes.csv': `${holesCsv()}0,0,9\n1,1,9\n`,
        ...withModel({ primitives: [{ id: 'bore', type: 'circle', copies: [{ label: 9 }] }] }),
      },
      /model\.json: (?=.*bore)(?=.*points)/,
    ],
    [
      'a constraint that makes no sense for its operands',
      withModel({ constraints: [{ type: 'parallel', of: ['hole', 'ring'] }] }),
      /model\.json: (?=.*parallel)(?=.*hole)/,
    ],
    ['broken JSON', { 'model.json': '{\n"format": }' }, /model\.json: line 2/],
    ['a scan without labels', { 'holes.csv': 'x,y\n0,0\n1,1\n' }, /holes\.csv: .*no labels/],
  ])('for %s', (_, files, cause) =>
    expectRefusal(files, [...fit, ...outputs, '--points', 'new.csv', '--json'], cause),
  );

  test.each([
    ['an unknown format', ['-o', 'part.doc'], /part\.doc: .*\.nfold, \.json, \.dxf/],
    ['a missing folder', ['-o', 'gone/part.dxf'], /gone\/part\.dxf: .*folder does not exist/],
    ['the model as an output', ['-o', './model.json'], /model\.json: is an input/],
    ['the scan as an output', ['--points', 'holes.csv'], /holes\.csv: is an input/],
  ])('for %s', (_, args, cause) => expectRefusal({}, [...fit, ...outputs, ...args], cause));
});

test.each([
  [['fit', 'holes.csv'], /--model/],
  [[...fit, '--unit', 'furlong'], /furlong.*mm, um, m, in/],
  [[...fit, '--jsno'], /Did you mean --json/],
  [['fti', 'holes.csv'], /fti: no such file, and not a command/],
  [['serve', '--port', '70000'], /0 to 65535/],
  [['serve', 'gone.nfold'], /gone\.nfold: no such file/],
  [['export', 'old.nfold'], /-o FILE/],
  [['export', 'old.nfold', '-o', 'old.dxf'], /old\.nfold.*project/],
])('nfold %j is refused', (args, cause) => expectRefusal({}, args, cause));
