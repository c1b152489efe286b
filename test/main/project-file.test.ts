import Database from 'better-sqlite3';
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { describe, expect, test } from 'vitest';
import { loadProject } from '../../main/project/load-project.ts';
import { readProjectFile } from '../../main/project/project-file.ts';
import {
  storeScan,
  storeSegmentation,
  withFit,
  withModel,
  withScan,
} from '../../main/project/project.ts';
import { saveProject } from '../../main/project/save-project.ts';
import { InputError } from '../../shared/errors.ts';
import { seededRandom } from '../../shared/random.ts';
import { circleModel, circleProject, circleScan } from './sample-project.ts';
import { scratch } from './workbench.ts';

async function savedProject(points = 1000) {
  const file = scratch();
  const path = file('part.nfold');
  await saveProject(path, circleProject(points));
  return { file, path, bytes: fs.readFileSync(path) };
}

const runSql = (sql) => (path) => new Database(path).exec(sql).close();

describe('a saved project', () => {
  test('holds every bit of every scan, segmentation, model and fit', async () => {
    const large = circleScan(200_000);
    large.cloud.normals = Float32Array.from(large.cloud.positions, Math.sin);
    large.warnings = ['3 points were left out'];
    let scan = withModel(storeScan(`"Ø'); DROP TABLE scans;--\n<b>`, large), 'first', circleModel);
    scan = withFit(scan, { rms: 0.1 + 0.2, max: Infinity, mean: -0 });
    scan = {
      ...scan,
      segmentation: storeSegmentation(large.labels.map((_, index) => (index % 3) - 1)),
    };
    scan = withFit(withModel(scan, 'second', circleModel), { rms: 5e-324 });
    const plane = { point: [0, 0, 1], normal: [0, 0, 1], xAxis: [1, 0, 0] };
    const section = { ...circleProject(10).scans[0], section: { scanId: scan.id, plane } };
    const project = withScan({ scans: [scan, section] }, scan);

    const path = scratch()('part.nfold');
    await saveProject(path, project);
    const loaded = await loadProject(path);
    const defined = (scans) =>
      scans.map((one) => Object.entries(one).filter(([, value]) => value)).map(Object.fromEntries);
    expect(isDeepStrictEqual(defined(loaded.scans), defined(project.scans))).toBe(true);
    expect(loaded.activeScanId).toBe(scan.id);
    expect(loaded.scans[0].segmentation.summary.segments).toEqual([
      { label: 0, points: 66_667 },
      { label: 1, points: 66_666 },
    ]);
    expect((await readProjectFile(path)).latest.result.rms).toBe(5e-324);
  });

  test("keeps a mesh, and stores vertices that are the cloud's points once", async () => {
    const scan = { ...circleScan(4), kind: 'mesh' };
    const triangles = Uint32Array.of(0, 1, 2);
    const meshes = [scan.cloud.positions, circleScan(3).cloud.positions].map((vertices) => ({
      vertices,
      triangles,
    }));
    const path = scratch()('part.nfold');
    await saveProject(path, {
      scans: meshes.map((mesh) => storeScan('part.stl', { ...scan, mesh })),
    });
    const clouds = (await loadProject(path)).scans.map(({ cloud }) => cloud);
    expect(clouds.map(({ mesh }) => mesh)).toEqual(meshes);
    expect(clouds[0].mesh.vertices).toBe(clouds[0].cloud.positions);
  });

  test('is one sound SQLite file that states its version', async () => {
    const { file, path } = await savedProject();
    const database = new Database(path, { readonly: true });
    expect(database.pragma('integrity_check', { simple: true })).toBe('ok');
    expect(database.pragma('user_version', { simple: true })).toBe(1);
    expect(database.prepare('SELECT version FROM migrations').pluck().all()).toEqual([1]);
    database.close();
    expect(fs.readdirSync(file())).toEqual(['part.nfold']);
  });

  test('of version 1 opens whole', async () => {
    const { summary, latest } = await readProjectFile(
      join(import.meta.dirname, '../fixtures/version-1.nfold'),
    );
    expect(summary.scans).toMatchObject([
      { name: 'Spline, 6 teeth of 56 (synthetic)', cloud: { dimension: 2, points: 336 } },
    ]);
    expect(summary.scans[0].fits.map(({ status }) => status)).toEqual(['converged', 'converged']);
    expect(latest.labels).toHaveLength(336);
    expect(latest.result.symmetries.find(({ type }) => type === 'rotation').order).toBe(56);
  });
});

describe('opening', () => {
  test.each([
    ['missing', (path) => fs.rmSync(path), /no such file/],
    ['empty', (path) => fs.truncateSync(path), /is empty/],
    ['text', (path) => fs.writeFileSync(path, 'x,y\n1,2\n'), /not an Nfold project/],
    ['foreign', runSql('PRAGMA application_id = 0'), /another program's database/],
    ['newer', runSql('PRAGMA user_version = 99'), /newer Nfold, in project format 99/],
    ['barely begun', (path) => fs.truncateSync(path, 40), /cut short/],
    ['truncated', (path) => fs.truncateSync(path, 30_000), /cut short: it has 30000 of/],
    ['gutted', runSql('DELETE FROM chunks'), /damaged.*positions are missing/],
    ['boastful', runSql('UPDATE clouds SET points = 40000000'), /damaged.*too small/],
    ['altered', runSql(`UPDATE models SET json = '{}'`), /damaged: a model/],
    ['tableless', runSql('DROP TABLE fits'), /damaged/],
  ])('a %s file names it and the cause', async (_name, spoil, cause) => {
    const { path } = await savedProject();
    spoil(path);
    const error = await loadProject(path).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(cause);
    expect(error.message).toContain(path);
  });

  test('a file with flipped bits gives a message or the true points, never other ones', async () => {
    const { path, bytes } = await savedProject();
    const { cloud } = circleScan(1000);
    const random = seededRandom(7);
    const used = [...bytes.keys()].filter((index) => bytes[index] !== 0);
    let refused = 0;
    for (let trial = 0; trial < 200; trial++) {
      const spoiled = Buffer.from(bytes);
      const place = trial % 2 ? random.below(100) : used[random.below(used.length)];
      spoiled[place] ^= 1 << random.below(8);
      fs.writeFileSync(path, spoiled);
      const outcome = await loadProject(path).catch((error) => error);
      if (outcome instanceof InputError) refused++;
      else if (outcome instanceof Error) throw outcome;
      else expect(isDeepStrictEqual(outcome.scans[0].cloud.cloud, cloud)).toBe(true);
    }
    expect(refused).toBeGreaterThan(80);
  });
});

describe('saving', () => {
  test('refuses a read-only file, which still opens', async () => {
    const { path, bytes } = await savedProject();
    fs.chmodSync(path, 0o444);
    await expect(saveProject(path, await loadProject(path))).rejects.toThrow(/is read-only/);
    expect(fs.readFileSync(path).equals(bytes)).toBe(true);
  });

  test.skipIf(process.platform === 'win32')(
    'that runs out of room leaves the old file',
    async () => {
      const { file, path, bytes } = await savedProject();
      const script = `
      import { saveProject } from '../../main/project/save-project.ts';
      import { circleProject } from './sample-project.ts';
      await saveProject(process.argv[1], circleProject(50_000)).catch((error) => console.log(error.message));`;
      const limited = ['-c', 'ulimit -f 100; exec "$@"', 'sh', process.execPath];
      const output = execFileSync('sh', [...limited, '--input-type=module', '-e', script, path], {
        cwd: import.meta.dirname,
      });
      expect(String(output)).toMatch(/Cannot save .*the drive is full/);
      expect(fs.readFileSync(path).equals(bytes)).toBe(true);
      expect(fs.readdirSync(file())).toEqual(['part.nfold']);
    },
  );

  test('names a missing folder', async () => {
    const path = scratch()('absent', 'part.nfold');
    await expect(saveProject(path, circleProject(5))).rejects.toThrow(
      `Cannot save ${path}: there is no such`,
    );
  });

  test('when cancelled leaves the old file and nothing else', async () => {
    const { file, path, bytes } = await savedProject();
    const controller = new AbortController();
    const watcher = { signal: controller.signal, progress: () => controller.abort() };
    await expect(saveProject(path, circleProject(50), watcher)).rejects.toThrow(/abort/);
    expect(fs.readFileSync(path).equals(bytes)).toBe(true);
    expect(fs.readdirSync(file())).toEqual(['part.nfold']);
  });

  test.skipIf(process.platform === 'win32')('keeps links and permissions', async () => {
    const { file, path } = await savedProject();
    fs.chmodSync(path, 0o640);
    fs.symlinkSync(path, file('link.nfold'));
    await saveProject(file('link.nfold'), circleProject(5, 'new'));
    expect((await loadProject(path)).scans[0].name).toBe('new');
    expect(fs.statSync(path).mode & 0o777).toBe(0o640);
  });

  test('killed at a random moment leaves a whole project, and its drafts are cleared later', async () => {
    const file = scratch();
    const path = file('part.nfold');
    const random = seededRandom(3);
    for (let trial = 0; trial < 6; trial++) {
      const child = fork(join(import.meta.dirname, 'save-forever.ts'), [path], { execArgv: [] });
      await once(child, 'message');
      await setTimeout(random.between(0, 40));
      child.kill('SIGKILL');
      await once(child, 'exit');
      const [{ name, cloud }] = (await loadProject(path)).scans;
      expect(cloud.summary.points).toBe({ even: 20_000, odd: 30_000 }[name]);
    }
    for (const name of fs.readdirSync(file())) fs.utimesSync(file(name), 0, 0);
    await saveProject(path, circleProject(5));
    expect(fs.readdirSync(file())).toEqual(['part.nfold']);
  });
});
