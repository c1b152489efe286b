import { expect, it } from 'vitest';
import { parts } from '../support/parts/index.ts';
import { seededRandom } from '../../shared/random.ts';
import { vectorAt } from '../../shared/vector.ts';
import { meanOverlap } from '../support/overlap.ts';
import { randomPose } from '../support/pose.ts';
import { matchSymmetries } from '../support/symmetry-match.ts';
import { workbench } from './workbench.ts';

it('reconstructs a flange whatever its labels say, as a model that fit accepts', async () => {
  const scan = parts[0].generate({ points: 20_000, pose: randomPose(seededRandom(1), 3) });
  const rows = [...scan.labels.keys()].map(
    (index) => `${vectorAt(scan.cloud.positions, index)},${index % 3}`,
  );
  const { run, read } = workbench({ 'flange.csv': `x,y,z,label\n${rows.join('\n')}\n` });
  const made = await run(
    'reconstruct',
    'flange.csv',
    '-o',
    'f.json',
    '-o',
    'f.nfold',
    '--points',
    'p.csv',
  );
  expect(made.status).toBe(0);
  expect(made.stdout).toContain('Symmetries of the whole part: 1 rotation of order 6, 6 mirrors');
  const result = JSON.parse(read('f.json'));
  expect(result.primitives).toHaveLength(10);
  expect(result.constraints.filter(({ type }) => type === 'tangent')).toHaveLength(2);
  const { read: reading, segment, symmetry, constraints, total } = result.timings;
  expect(total).toBeCloseTo(reading + segment + symmetry + constraints, 3);
  const [header, ...lines] = read('p.csv')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const labels = lines.map((cells) => Number(cells[header.indexOf('label')]));
  expect(meanOverlap(scan.labels, labels)).toBeGreaterThan(0.98);

  const refit = JSON.parse((await run('fit', 'p.csv', '--model', 'f.json', '--json')).stdout);
  expect(refit.status).toBe('converged');
  expect(refit.rms).toBeCloseTo(result.rms, 6);

  const listed = JSON.parse((await run('symmetry', 'f.nfold', '--json')).stdout);
  expect(matchSymmetries(listed.symmetries, scan.symmetries)).toMatchObject({
    missed: 0,
    extra: 0,
  });
});

it('refuses a scan that shows nothing, and a tolerance that is no length', async () => {
  const { run } = workbench({ 'few.csv': 'x,y,z\n0,0,0\n1,0,0\n0,1,1\n' });
  expect(await run('reconstruct', 'few.csv')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('few.csv: 3 points are too few'),
  });
  expect(await run('symmetry', 'few.csv', '--tolerance', '-1')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('above 0'),
  });
});
