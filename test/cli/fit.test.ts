import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { hasReferenceData, referencePath } from '../support/reference-data.ts';
import { holesCsv, holesModel, workbench } from './workbench.ts';

const fit = ['fit', 'holes.csv', '--model', 'model.json'];

test('a fit writes every output, and its project exports the same files again', async () => {
  const bench = workbench({ 'holes.csv': `${holesCsv()}50,60,8\n`, 'a.json': 'replace me' });
  const outputs = (name) => ['-o', `${name}.json`, '-o', `${name}.DXF`, '--points', `${name}.csv`];
  const fitted = await bench.run(...fit, '--json', '-o', 'part.nfold', ...outputs('a'));
  expect(fitted.status).toBe(0);

  const { exports, ...result } = JSON.parse(fitted.stdout);
  expect(result).toEqual(JSON.parse(bench.read('a.json')));
  expect(exports).toEqual([{ path: 'a.DXF', description: '4 closed profiles' }]);
  expect(result).toMatchObject({ format: 'nfold-result', status: 'converged', points: 96 });
  expect(result.rms).toBeCloseTo(0.01, 9);
  expect(result.primitives[0].radius).toBeCloseTo(2, 9);
  expect(result.symmetries[0].order).toBe(4);
  const { read, moments, solve, polish, total } = result.timings;
  expect(read).toBeGreaterThan(0);
  expect(total).toBeGreaterThanOrEqual(read + moments + solve + polish);

  const [header, ...rows] = bench.read('a.csv').trim().split(/\r?\n/);
  expect(header).toBe('x,y,label,deviation');
  expect(rows).toHaveLength(97);
  expect(Number(rows[0].split(',')[3])).toBeCloseTo(0.01, 6);
  expect(Number(rows[1].split(',')[3])).toBeCloseTo(-0.01, 6);
  expect(rows[96]).toMatch(/^50,60,-1,/);
  expect(bench.read('a.DXF').match(/^CIRCLE\r?$/gm)).toHaveLength(4);

  const exported = await bench.run('export', 'part.nfold', ...outputs('b'), '-o', 'b.nfold');
  expect(exported.status).toBe(0);
  expect(exported.stdout).toMatch(/^holes\.csv: converged, 96 points in 2D/);
  expect(exported.stdout).toMatch(/ring +rotation +order 4/);
  expect(exported.stdout).toMatch(/hole +circle +radius 2\.00000 ± 0\.001/);
  for (const type of ['json', 'DXF', 'csv']) {
    expect(bench.read(`b.${type}`)).toBe(bench.read(`a.${type}`));
  }
  expect(readdirSync(bench.folder).filter((name) => name.startsWith('.'))).toEqual([]);

  await bench.run('points', 'part.nfold', '-o', 'scan.csv');
  expect(bench.read('scan.csv').trim().split('\n')).toHaveLength(98);

  const info = JSON.parse((await bench.run('info', 'b.nfold', '--json')).stdout);
  expect(info).toMatchObject({
    kind: 'project',
    scans: [{ points: 97, model: 'model.json', fits: [{ rms: result.rms }] }],
  });

  const refitted = await bench.run('fit', 'holes.csv', '--model', 'a.json', '--json');
  expect(JSON.parse(refitted.stdout).rms).toBeCloseTo(result.rms, 10);
});

test('--unit scales the scan, and --observed leaves out the copies that were not scanned', async () => {
  const bench = workbench({ 'model.json': holesModel({ holes: [0, 1, 2] }) });
  const { stdout } = await bench.run(...fit, '--unit', 'in', '--observed', '-o', 'a.dxf', '--json');
  expect(JSON.parse(stdout).primitives[0].radius).toBeCloseTo(50.8, 7);
  expect(bench.read('a.dxf').match(/^CIRCLE\r?$/gm)).toHaveLength(3);
});

test('a conflict exits 1 with its JSON, and exports no geometry', async () => {
  const constraints = [2, 3].map((value) => ({ type: 'radius', of: ['hole'], value }));
  const bench = workbench({ 'model.json': holesModel({ constraints }), 'a.dxf': 'a good one' });
  const { status, stdout, stderr } = await bench.run(
    ...fit,
    '--json',
    '-o',
    'a.dxf',
    '-o',
    'a.json',
  );
  expect(status).toBe(1);
  expect(JSON.parse(stdout).status).toBe('conflict');
  expect(stderr).toMatch(/constraints conflict; not written: a\.dxf/);
  expect(bench.contents()).toMatchObject({ 'a.dxf': 'a good one', 'a.json': stdout });
});

test('info gives the count and extent, whole down a pipe or quietly cut short', async () => {
  const rows = Array.from({ length: 20_000 }, (_, index) => `${index},1,-2,${index}`);
  const bench = workbench({ 'long.csv': ['x,y,z,label', ...rows].join('\n') });
  const info = JSON.parse((await bench.run('info', 'long.csv', '--json')).stdout);
  expect(info).toMatchObject({ kind: 'points', points: 20_000, min: [0, 1, -2] });
  expect(info.max).toEqual([19_999, 1, -2]);
  expect(info.segments).toHaveLength(20_000);

  const { child, ended } = bench.start('info', 'long.csv', '--unit', 'mm', '--json');
  child.stdout.destroy();
  expect(await ended).toMatchObject({ status: 0, stderr: '' });
});

test.skipIf(!hasReferenceData)('the CT scan of an engine gives its reference values', async () => {
  const bench = workbench();
  const [scan, model] = ['csv', 'model.json'].map((end) => referencePath('fits', `engine.${end}`));
  const fitted = await bench.run(
    'fit',
    scan,
    '--model',
    model,
    '-o',
    'engine.nfold',
    '-o',
    'a.json',
  );
  expect(fitted.status).toBe(0);
  expect(fitted.stdout).toMatch(/23,947 points in 3D.*\n.*rms 0\.148087 mm/);

  const exported = await bench.run('export', 'engine.nfold', '--json');
  expect(exported.stdout).toBe(bench.read('a.json'));
  const { rms, primitives, symmetries } = JSON.parse(exported.stdout);
  const radii = primitives.flatMap(({ radius }) => radius ?? []).sort((a, b) => a - b);
  const found = [rms, ...radii, Math.hypot(...symmetries[0].step)];
  [0.148087, 4.13896, 6.24508, 53.9405].forEach((reference, index) =>
    expect(Math.abs(found[index] / reference - 1)).toBeLessThan(4e-6),
  );
});

test('info says where the scale came from, and warns only if it was assumed', async () => {
  const rows = '1,2,3\n4,5.5,6\n';
  const bench = workbench({ 'bare.csv': rows, 'stated.csv': `# units: inch\n${rows}` });
  const bare = await bench.run('info', 'bare.csv', '--json');
  expect(JSON.parse(bare.stdout).scale).toEqual({ source: 'millimetres, assumed', assumed: true });
  expect(bare.stderr).toMatch(/states no unit.*--unit/);
  expect(await bench.run('info', 'stated.csv')).toMatchObject({
    stdout: expect.stringMatching(/scale +inches, from the line "# units: inch"/),
    stderr: '',
  });
});
