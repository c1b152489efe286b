import { expect, test } from 'vitest';
import { hubShape, scanHub } from '../../resources/examples/ct-hub.ts';
import { toNrrd } from '../../resources/examples/ct-scan.ts';
import { statistics } from '../support/phantoms.ts';
import { workbench } from './workbench.ts';

const hub = scanHub({ size: [100, 100, 44], voxel: [0.4, 0.4, 0.4] });
const files = { 'hub.nrrd': Buffer.concat(toNrrd(hub)), 'hub.raw': hub.values };
const rowsOf = (text) =>
  text
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));

test('points writes the surface of a volume, and its outline', async () => {
  const { run, read } = workbench(files);
  const { status, stdout } = await run(
    'points',
    'hub.nrrd',
    '-o',
    'a.csv',
    '-o',
    'a.ply',
    '--json',
  );
  const rows = rowsOf(read('a.csv'));
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ kind: 'volume', points: rows.length, size: hub.size });
  expect(read('a.ply')).toContain(`element vertex ${rows.length}\n`);
  expect(statistics(rows.map(([x, y, z]) => hubShape(x, y, z))).rms).toBeLessThan(0.2 * 0.4);

  await run('points', 'hub.nrrd', '--section', 'z=-4', '-o', 'b.csv');
  expect(read('b.csv')).toMatch(/^x,y,nx,ny\n/);
  expect(statistics(rowsOf(read('b.csv')).map(([x, y]) => hubShape(x, y, -4))).rms).toBeLessThan(
    0.2 * 0.4,
  );
});

test('info takes the flags that describe a raw volume', async () => {
  const flags = '--size 100,100,44 --type uint16 --voxel 0.4,0.4,0.8 --iso 10000 --max-points 5000';
  const { stdout, stderr } = await workbench(files).run(
    'info',
    'hub.raw',
    '--json',
    ...flags.split(' '),
  );
  const { min, max, ...rest } = JSON.parse(stdout);
  expect(rest).toMatchObject({
    kind: 'volume',
    size: hub.size,
    voxel: [0.4, 0.4, 0.8],
    threshold: 10_000,
    points: 5000,
  });
  expect(max.map((high, axis) => Math.round(high - min[axis]))).toEqual([36, 36, 28]);
  expect(stderr).toMatch(/thinned evenly to 5,000/);
});

test.each([
  ['--voxel 0,05 -o a.ply', /decimal points/],
  ['--size 100,100,45 --type uint16 -o a.ply', /hub.raw.*truncated/],
  ['-o a.step', /use one of .ply, .csv, .xyz/],
])('points %s is refused', async (flags, cause) => {
  const outcome = await workbench(files).run('points', 'hub.raw', ...flags.split(' '));
  expect(outcome).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(cause) });
});
