import { expect, onTestFinished, test, vi } from 'vitest';
import { HeldInputs } from '../../main/jobs/held-inputs.ts';
import { Solver } from '../../main/jobs/solver.ts';
import { saveProject } from '../../main/project/save-project.ts';
import { circleModel, circleProject, circleScan } from './sample-project.ts';
import { scratch, startApplication, watchedSolver } from './workbench.ts';

/** A stopped process answers nothing, like one in a long loop, and costs no time. */
async function startEndlessFit() {
  const path = scratch()('circle.nfold');
  await saveProject(path, circleProject(100));
  const application = startApplication();
  const { call, started } = application;
  const scanId = (await call('open', { paths: [path] })).project.activeScanId;
  const before = (await call('fit', { scanId })).project;
  process.kill(started[0], 'SIGSTOP');
  const fit = call('fit', { scanId }).catch((failure) => failure);
  await vi.waitFor(async () => expect((await call('state')).job.status).toBe('running'));
  return { ...application, scanId, before, fit };
}

const posixTest = test.skipIf(process.platform === 'win32');

posixTest('a running job holds edits off but not the view, and a cancel ends it', async () => {
  const { call, started, scanId, before, fit } = await startEndlessFit();
  await expect(call('fit', { scanId })).rejects.toMatchObject({ code: 'busy' });
  await expect(call('undo')).rejects.toMatchObject({ code: 'busy' });
  const deviations = await call('deviations', { fitId: before.scans[0].fits[0].id });
  expect(new Float32Array(deviations)).toHaveLength(100);

  const { job, project } = await call('cancel');
  expect(job.status).toBe('cancelled');
  expect((await fit).code).toBe('cancelled');
  expect(project).toEqual(before);
  for (const pid of started) {
    await vi.waitFor(() => expect(() => process.kill(pid, 0)).toThrow(/ESRCH/), 10_000);
  }
  expect((await call('fit', { scanId })).project.scans[0].fits).toHaveLength(2);
});

posixTest('a solver that dies mid-fit loses nothing, and is restarted', async () => {
  const { call, started, scanId, before, fit } = await startEndlessFit();
  process.kill(started[0], 'SIGKILL');
  expect((await fit).message).toMatch(/solver stopped unexpectedly \(signal SIGKILL\)/);
  expect(await call('state')).toMatchObject({ job: { status: 'failed' }, project: before });
  const [first, second] = (await call('fit', { scanId })).project.scans[0].fits;
  expect(second.rms).toBe(first.rms);
});

test('a fit reports progress, a refit sends no points, and a cancel spares other calls', async () => {
  const { spawn, sent } = watchedSolver();
  const solver = new Solver(spawn);
  onTestFinished(() => solver.close());
  const controller = new AbortController();
  const doomed = solver.run('example', { id: 'roof' }, controller);
  const spared = solver.run('example', { id: 'dovetail' });
  controller.abort();
  await expect(doomed).rejects.toThrow(/abort/);

  const input = await spared;
  const progress = vi.fn();
  const first = await solver.run('fit', input, { progress });
  expect(progress).toHaveBeenCalledWith(expect.any(String), expect.any(Number));
  sent.length = 0;
  expect((await solver.run('fit', input)).primitives).toEqual(first.primitives);
  expect(sent.map(({ type }) => type)).toEqual(['run']);
  expect(Object.keys(sent[0].input).sort()).toEqual(['model', 'title']);
});

test('a large cloud reaches the solver whole', async () => {
  const solver = new Solver(watchedSolver().spawn);
  onTestFinished(() => solver.close());
  const { cloud, labels } = circleScan(300_000);
  labels[299_998] = -1;
  const result = await solver.run('fit', { cloud, labels, model: circleModel });
  expect(result.points).toBe(299_999);
  expect(result.max).toBeLessThan(0.0102);
});

test('the solver is told to let go of the cloud that was used longest ago', () => {
  const held = new HeldInputs();
  const [a, b, c] = [{}, {}, {}];
  const messages = [a, b, a, c, a, b].map((cloud) =>
    [...held.requestsFor('fit', { cloud })]
      .slice(0, -1)
      .map(({ type, id }) => `${type} ${id}`)
      .join(),
  );
  expect(messages).toEqual(['hold 1', 'hold 2', '', 'release 2,hold 3', '', 'release 3,hold 2']);
});
