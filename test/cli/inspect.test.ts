import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { movePoint } from '../../shared/isometry.ts';
import { seededRandom } from '../../shared/random.ts';
import { randomPose } from '../support/pose.ts';
import { workbench } from './workbench.ts';

// prettier-ignore
const CORNERS = [[0, 0], [60, 0], [50, 30], [0, 40]];
// prettier-ignore
const HOLES = [[15, 12, 4], [42, 14, 3]];

/** A flat link with two holes, in a random pose. */
function linkCsv(seed, { larger = 0, moved = 0, bowed = 0 } = {}) {
  const random = seededRandom(seed);
  const shares = (count) => Array.from({ length: count }, (_, at) => (at + 0.5) / count);
  const sides = CORNERS.flatMap(([x, y], at) => {
    const [toX, toY] = CORNERS[(at + 1) % 4];
    const bow = (share) => (at === 0 ? 4 * bowed * share * (1 - share) : 0);
    return shares(90).map((share) => [x + share * (toX - x), y + share * (toY - y) - bow(share)]);
  });
  const holes = HOLES.flatMap(([x, y, radius], at) =>
    shares(60).map((share) => {
      const [angle, reach] = [2 * Math.PI * share, radius + (at === 0 ? larger / 2 : 0)];
      return [x + at * moved + reach * Math.cos(angle), y + reach * Math.sin(angle)];
    }),
  );
  const pose = randomPose(random, 2);
  const rows = [...sides, ...holes].map((point) =>
    movePoint(pose, point).map((value) => value + 0.003 * random.gaussian()),
  );
  return `x,y\n${rows.join('\n')}\n`;
}

const drawing = [
  ...[0, 'SECTION', 2, 'ENTITIES', 0, 'LWPOLYLINE', 70, 1],
  ...CORNERS.flatMap(([x, y]) => [10, x, 20, y]),
  ...HOLES.flatMap(([x, y, radius]) => [0, 'CIRCLE', 10, x, 20, y, 40, radius]),
  ...[0, 'ENDSEC', 0, 'EOF'],
].join('\n');

async function linkBench() {
  const bench = workbench({ 'link.dxf': drawing, 'good.csv': linkCsv(1) });
  const { readNominal } = await import('../../solver/inspect/nominal/read-nominal.ts');
  const { model, faces } = await readNominal({ path: join(bench.folder, 'link.dxf') });
  const at = (x, y) =>
    model.primitives.find(({ copies }) => Math.abs(faces[copies[0].label].distance(x, y, 0)) < 1e-3)
      .id;
  const [base, side, bore, pin] = [at(30, 0), at(0, 20), at(19, 12), at(45, 14)];
  const measurements = [
    { id: '=bore', type: 'diameter', of: [bore], nominal: 8, lower: -0.03, upper: 0.03 },
    { id: 'pin', type: 'position', of: [pin], datums: [base, side], tolerance: 0.1 },
    { id: 'base', type: 'straightness', of: [base], tolerance: 0.04 },
  ];
  const save = (name, content) => writeFileSync(join(bench.folder, name), content);
  save('checks.json', JSON.stringify({ measurements }));
  return { ...bench, save, base, side };
}

const against = ['--nominal', 'link.dxf', '--measure', 'checks.json'];

test('of twenty parts, the three faulty ones fail, and an unreadable scan is named', async () => {
  const { folder, run, read, save } = await linkBench();
  const faults = { 4: { larger: 0.05 }, 11: { moved: 0.08 }, 17: { bowed: 0.05 } };
  mkdirSync(join(folder, 'lot'));
  for (let part = 1; part <= 20; part++) save(`lot/part${part}.csv`, linkCsv(part, faults[part]));
  save('lot/part9b.ply', 'ply\nformat nonsense');
  const { status, stdout, stderr } = await run(
    'inspect',
    'lot',
    ...against,
    '-o',
    'lot/all.csv',
    '--check',
  );
  expect(status).toBe(3);
  expect(stdout).toContain('21 parts: 17 passed, 3 failed, 1 could not be measured');
  expect(stderr).toMatch(/\[10\/21] part9b\.ply: error: .*part9b\.ply/);
  const [header, ...rows] = read('lot/all.csv').trim().split('\r\n');
  expect(header).toBe("part,verdict,failed,error,warnings,points,rms,'=bore,pin,base");
  expect(rows).toHaveLength(21);
  const failed = rows.map((row) => row.split(',')).filter(([, verdict]) => verdict === 'fail');
  expect(failed.map(([part, , id]) => [part, id])).toEqual([
    ['part4.csv', "'=bore"],
    ['part11.csv', 'pin'],
    ['part17.csv', 'base'],
  ]);
  expect(Number(failed[1].at(-2))).toBeCloseTo(0.16, 2);
}, 60_000);

test('a failed check writes every file, and the project keeps measurements and deviations', async () => {
  const { folder, run, read, save, base, side } = await linkBench();
  save('bad.csv', linkCsv(2, { larger: 0.1 }));
  const outputs = ['-o', 'bad.nfold', '-o', 'bad.html', '-o', 'sizes.csv', '--points', 'first.csv'];
  const fitted = await run(
    'fit',
    'bad.csv',
    ...against,
    '--datums',
    `${base},${side}`,
    ...outputs,
    '--check',
    '--json',
  );
  expect(fitted.status).toBe(3);
  const { verdict, measurements } = JSON.parse(fitted.stdout);
  expect([verdict, ...measurements.map((each) => each.verdict)]).toEqual([
    'fail',
    'fail',
    'pass',
    'pass',
  ]);
  expect(read('sizes.csv')).toMatch(/measurement,'=bore,diameter,,8\.\d+,mm,.*,7\.97,8\.03,fail/);
  const [firstPage] = read('bad.html').split('class="details"');
  expect(firstPage).toMatch(/FAIL.*=bore.*Deviation from the nominal/s);

  const [header, ...rows] = read('first.csv').trim().split('\n');
  expect(header).toBe('x,y,label,deviation,nominalDeviation');
  for (const row of rows.slice(360, 420)) expect(Number(row.split(',')[4])).toBeCloseTo(-0.05, 1.5);
  const exported = await run('export', 'bad.nfold', '--points', 'again.csv', '--check');
  expect(exported.status).toBe(3);
  expect(read('again.csv')).toBe(read('first.csv'));

  const next = await run(
    'inspect',
    'good.csv',
    '--nominal',
    'bad.nfold',
    '--reports',
    'reports',
    '--check',
  );
  expect([next.status, readdirSync(join(folder, 'reports'))]).toEqual([0, ['good.csv.html']]);
}, 60_000);

test('what cannot be measured or checked is an error, never a pass', async () => {
  const measurements = [{ id: 'seat', type: 'flatness', of: ['hole'] }];
  const { run } = workbench({ 'checks.json': JSON.stringify({ measurements }) });
  const fit = (...flags) => run('fit', 'holes.csv', '--model', 'model.json', ...flags);
  expect(await fit('--measure', 'checks.json')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"seat" cannot be measured: it needs a plane'),
  });
  expect(await fit('--check')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('has limits'),
  });
});
