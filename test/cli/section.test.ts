import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readProjectFile } from '../../main/project/project-file.ts';
import { generate, pointsOf } from '../solver/scan/section/truth.ts';
import { workbench } from './workbench.ts';

const hub = generate('splined-hub', { points: 10_000 });
const rows = pointsOf(hub).map((point, at) => [...point, hub.labels[at]].join());
const files = {
  'hub.csv': ['x,y,z,label', ...rows].join('\n'),
  'bore.json': JSON.stringify({
    format: 'nfold-model',
    version: 1,
    primitives: [{ id: 'bore', type: 'circle', copies: [{ label: hub.faces.length - 1 }] }],
  }),
};

it('fits a section, and keeps its plane and sweep in the result and the project', async () => {
  const { run, read, folder } = workbench(files);
  const outputs = ['-o', 'hub.nfold', '--points', 'section.csv', '--json'];
  const { stdout, status } = await run(
    'fit',
    'hub.csv',
    '--model',
    'bore.json',
    '--section',
    'z=5',
    ...outputs,
  );
  expect(status).toBe(0);
  const { dimension, plane, sweep, primitives } = JSON.parse(stdout);
  expect(dimension).toBe(2);
  expect(plane).toEqual({ point: [0, 0, 5], normal: [0, 0, 1], xAxis: [1, 0, 0] });
  expect(sweep).toEqual({
    type: 'extrusion',
    from: expect.closeTo(-5, 2),
    to: expect.closeTo(15, 2),
  });
  expect(primitives[0].radius).toBeCloseTo(15, 1);
  expect(read('section.csv')).toMatch(/^x,y,label,deviation/);
  const { latest, summary } = await readProjectFile(join(folder, 'hub.nfold'));
  expect(latest.result).toMatchObject({ plane, sweep });
  expect(summary.scans[0].section).toEqual({ plane, sweep });
});

it.each([
  ['z=high', /--section.*z=12\.5/],
  ['z=99', /hub\.csv: the section at 99 misses the scan/],
])('refuses --section %s', async (text, message) => {
  const { status, stderr } = await workbench(files).run('info', 'hub.csv', '--section', text);
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
});
