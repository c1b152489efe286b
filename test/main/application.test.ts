import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { saveProject } from '../../main/project/save-project.ts';
import { currentFit } from '../../shared/project.ts';
import { hasReferenceData, referencePath } from '../support/reference-data.ts';
import { circleModel, circleProject, circleScan } from './sample-project.ts';
import { scratch, startApplication } from './workbench.ts';

const fitIdOf = ({ project }) => currentFit(project.scans[0]).id;

function writeCircle(file) {
  const { positions } = circleScan(40).cloud;
  const rows = Array.from({ length: 40 }, (_, row) => `${positions.slice(3 * row, 3 * row + 2)},0`);
  fs.writeFileSync(file('circle.csv'), ['x,y,label', ...rows].join('\n'));
  fs.writeFileSync(file('bore.json'), JSON.stringify(circleModel));
  return [file('bore.json'), file('circle.csv')];
}

/** Saves, opens the file in another application, and compares the two's exports byte by byte. */
async function expectIdenticalAfterReopening({ call }, names) {
  const file = scratch();
  const saved = await call('save', { path: file('part.nfold') });
  const other = startApplication();
  const reopened = await other.call('open', { paths: [file('part.nfold')] });
  expect(reopened.project.scans).toEqual(saved.project.scans);
  for (const [content, name] of names) {
    await call('export', { fitId: fitIdOf(saved), content, path: file(name) });
    const before = fs.readFileSync(file(name), 'latin1');
    fs.rmSync(file(name));
    await other.call('export', { fitId: fitIdOf(reopened), content, path: file(name) });
    expect(fs.readFileSync(file(name), 'latin1') === before, name).toBe(true);
  }
  return JSON.parse(fs.readFileSync(file('result.json'), 'utf8'));
}

test.skipIf(!hasReferenceData)(
  'a real CT scan reopens and exports the identical result',
  async () => {
    const application = startApplication();
    const paths = ['engine.csv', 'engine.model.json'].map((name) => referencePath('fits', name));
    const { project } = await application.call('open', { paths });
    const fitId = fitIdOf(await application.call('fit', { scanId: project.activeScanId }));
    const exported = await expectIdenticalAfterReopening(application, [
      ['result', 'result.json'],
      ['points', 'points.ply'],
    ]);
    expect(exported.status).toBe('converged');
    expect(exported).toEqual(await application.call('result', { fitId }));
  },
);

test('an example reopens and exports the identical result and profile', async () => {
  const application = startApplication();
  const fitId = fitIdOf(await application.call('openExample', { id: 'spline' }));
  await expectIdenticalAfterReopening(application, [
    ['result', 'result.json'],
    ['result', 'profile.dxf'],
    ['points', 'points.csv'],
  ]);
  const { copies } = await application.call('overlay', { fitId });
  expect(copies[0].polylines[0]).toEqual(expect.arrayContaining([expect.any(Number)]));
});

test('opening and fitting are undo steps, and the window gets what it draws', async () => {
  const file = scratch();
  const { call } = startApplication();
  const opened = (await call('open', { paths: writeCircle(file) })).project;
  expect(opened).toMatchObject({ name: 'circle.csv', modified: true, undo: 'Open 2 files' });
  const [{ id: scanId, cloud, segmentation, model }] = opened.scans;
  const positions = new Float32Array(await call('positions', { cloudId: cloud.id }));
  expect(positions[0]).toBeCloseTo(5, 1);
  expect((await call('normals', { cloudId: cloud.id })).byteLength).toBe(0);
  expect(new Int32Array(await call('labels', { segmentationId: segmentation.id }))).toHaveLength(
    40,
  );
  expect((await call('model', { modelId: model.id })).primitives[0].id).toBe('bore');

  const fitId = fitIdOf(await call('fit', { scanId }));
  expect((await call('result', { fitId })).primitives[0].radius).toBeCloseTo(5, 2);
  const saved = (await call('save', { path: file('part') })).project;
  expect(saved).toMatchObject({ name: 'part.nfold', modified: false, undo: 'Fit' });
  expect((await call('undo')).project).toMatchObject({
    modified: true,
    redo: 'Fit',
    scans: [{ fits: [] }],
  });
  expect((await call('redo')).project).toEqual(saved);
  expect((await call('selectScan', { scanId })).project).toEqual(saved);
  await call('undo');
  expect((await call('fit', { scanId })).project.redo).toBeUndefined();
});

test('a failure changes nothing, and nothing is lost without a question', async () => {
  const file = scratch();
  const { call } = startApplication();
  const [model, scan] = writeCircle(file);
  const failure = (name, request) =>
    call(name, request).then(
      () => 'none',
      ({ code, message }) => `${code}: ${message}`,
    );
  expect(await failure('open', { paths: [model] })).toMatch(/^input: .*First open the scan/);
  const scanId = (await call('open', { paths: [scan] })).project.activeScanId;
  expect(await failure('fit', { scanId })).toMatch(/^input: .*no model/);
  await call('open', { paths: [model] });
  const state = await call('fit', { scanId });

  const taken = ['taken.nfold', 'taken.json'].map((name) => file(name));
  for (const path of taken) fs.writeFileSync(path, 'mine');
  const result = { fitId: fitIdOf(state), content: 'result' };
  for (const [name, request, expected] of [
    ['open', { paths: [scan, file('absent.csv')] }, /^input: .*absent.csv/],
    ['open', { paths: [taken[0]] }, /^unsaved/],
    ['open', { paths: [taken[0]], discard: true }, /^input: .*not an Nfold project/],
    ['openExample', { id: 'roof' }, /^unsaved/],
    ['openExample', { id: 'absent', discard: true }, /^input: .*no example/],
    ['newProject', {}, /^unsaved/],
    ['save', {}, /^input: .*no file yet/],
    ['save', { path: taken[0] }, /^exists/],
    ['export', { ...result, path: taken[1] }, /^exists/],
    ['export', { ...result, path: taken[0] }, `input: ${taken[0]}: cannot write .nfold`],
  ]) {
    expect(await failure(name, request)).toMatch(expected);
  }
  expect((await call('state')).project).toEqual(state.project);
  expect(taken.map((path) => fs.readFileSync(path, 'utf8'))).toEqual(['mine', 'mine']);
  expect(fs.readdirSync(file())).toHaveLength(4);

  await call('export', { ...result, path: taken[1], overwrite: true });
  expect(fs.readFileSync(taken[1], 'utf8')).toContain('nfold-result');
  expect((await call('newProject', { discard: true })).project.scans).toEqual([]);
});

test('of two that have one project open, the second to save is warned', async () => {
  const path = scratch()('part.nfold');
  await saveProject(path, circleProject(10));
  const [first, second] = [startApplication(), startApplication()];
  for (const { call } of [first, second]) await call('open', { paths: [path] });
  await first.call('save');
  await expect(second.call('save')).rejects.toThrow(/changed elsewhere/);
  await second.call('save', { overwrite: true });
  await second.call('save');
});

test('a request for the state waits for a change', async () => {
  const { call } = startApplication();
  const { revision } = await call('state');
  const waiting = call('state', { after: revision });
  await call('folder');
  await call('newProject');
  expect((await waiting).revision).toBeGreaterThan(revision);
});

test('a folder is listed in natural order, without hidden files', async () => {
  const file = scratch();
  for (const name of ['scan10.csv', 'Scan2.csv', '.hidden']) fs.writeFileSync(file(name), '');
  fs.mkdirSync(file('zoo'));
  const { entries } = await startApplication().call('folder', { path: file() });
  expect(entries.map(({ name }) => name)).toEqual(['zoo', 'Scan2.csv', 'scan10.csv']);
});
