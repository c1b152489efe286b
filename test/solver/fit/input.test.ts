import { expect, it } from 'vitest';
import { parseModel } from '../../../shared/model-schema.ts';
import { fitModel } from '../../../solver/fit/fit.ts';
import { expectOptimal, expectRefusal, fit, scanOf } from '../../support/fit-checks.ts';
import { constraint, designOf, part } from '../../support/operands.ts';

const rowScan = () =>
  scanOf(designOf({ bore: part('circle', [0, 0]), pitch: part('translation', [0, 0], [1, 0]) }));
const parseAndFit = (scan) => () => fit({ ...scan, model: parseModel(scan.model) });

it.each([
  [
    'an unknown operand',
    'nowhere',
    (model) => model.constraints.push(constraint('radius', ['nowhere'], 3)),
  ],
  ['an unknown symmetry', 'nowhere', (model) => (model.primitives[1].under = ['nowhere'])],
  ['a label that no point has', '77', (model) => (model.primitives[0].copies[0].label = 77)],
  ['one such label among copies', '77', (model) => (model.primitives[1].copies[2].label = 77)],
  ['a 3D primitive in a 2D scan', 'bore', (model) => (model.primitives[0].type = 'cylinder')],
  ['a 3D start value in a 2D scan', 'bore', (model) => (model.primitives[0].center = [1, 2, 3])],
  [
    'a named copy with too many indices',
    'pitchBall',
    (model) => model.constraints.push(constraint('radius', [{ id: 'pitchBall', copy: [0, 1] }], 2)),
  ],
])('refuses %s, and names it', (_, word, spoil) => {
  const scan = rowScan();
  spoil(scan.model);
  expectRefusal(parseAndFit(scan), word);
});

it.each([
  ['line', 1, [0, 0]],
  ['circle', 2, [0, 0]],
  ['plane', 2, [0, 0, 0]],
  ['sphere', 3, [0, 0, 0]],
  ['cylinder', 4, [0, 0, 0]],
  ['cone', 5, [0, 0, 0]],
  ['torus', 6, [0, 0, 0]],
])('refuses a %s with only %i points', (type, points, place) => {
  const design = designOf({ sparse: part(type, place, [1, 0, 0]) });
  design.primitives[0].points = points;
  expectRefusal(() => fit(scanOf(design)), 'sparse', /point/);
});

it('accepts a copy with one point when the others have enough', () => {
  const scan = rowScan();
  const first = scan.labels.indexOf(3);
  scan.labels = scan.labels.map((label, index) => (label === 3 && index > first ? -1 : label));
  expect(expectOptimal(scan).primitives[1].copies[2].points).toBe(1);
});

it('leaves out points whose label no copy names', () => {
  const scan = rowScan();
  scan.model.primitives.shift();
  scan.truth.primitives.shift();
  expect(expectOptimal(scan).points).toBe(60);
});

it('reports progress', () => {
  const { cloud, labels, model } = rowScan();
  let reports = 0;
  fitModel(cloud, labels, model, { progress: () => reports++ });
  expect(reports).toBeGreaterThan(0);
});
