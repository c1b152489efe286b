import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { loadProject } from '../../main/project/load-project.ts';
import { withModel, withScan } from '../../main/project/project.ts';
import { saveProject } from '../../main/project/save-project.ts';
import { seededRandom } from '../../shared/random.ts';
import { circleModel, circleProject } from './sample-project.ts';
import { scratch, startApplication } from './workbench.ts';

const named = (project, name) => withScan(project, withModel(project.scans[0], name, circleModel));
const editOf = ({ scans }) => Number(scans[0].model.name);

/** An application with one unsaved edit of a saved project. */
async function startEdited(file) {
  await saveProject(file('part.nfold'), named(circleProject(50), '1'));
  const application = startApplication(file('state'));
  await application.call('open', { paths: [file('part.nfold')] });
  application.session.edit('Edit', named(application.session.project, '2'));
  return application;
}

test('unsaved work is offered back by the next run, and saves to its own file', async () => {
  const file = scratch();
  const first = await startEdited(file);
  await vi.waitFor(() => {
    const [copy] = fs.readdirSync(file('state', 'unsaved'));
    expect(fs.existsSync(file('state', 'unsaved', copy, 'work.nfold'))).toBe(true);
  }, 20_000);
  expect((await startApplication(file('state')).call('state')).unsaved, 'while it runs').toEqual(
    [],
  );
  await first.session.close();

  const { call, session } = startApplication(file('state'));
  const { unsaved, recent } = await call('state');
  expect(recent).toEqual([{ name: 'part.nfold', path: file('part.nfold') }]);
  expect(unsaved).toMatchObject(recent);
  const restored = await call('restoreUnsaved', { id: unsaved[0].id });
  expect(restored).toMatchObject({
    unsaved: [],
    project: { modified: true, path: file('part.nfold') },
  });
  expect(editOf(await loadProject(file('part.nfold')))).toBe(1);
  await call('save');
  expect(editOf(await loadProject(file('part.nfold')))).toBe(2);
  await session.close();
  expect(fs.readdirSync(file('state', 'unsaved'))).toEqual([]);
});

test('work that was undone or discarded is not offered', async () => {
  const file = scratch();
  const undone = await startEdited(file);
  await undone.session.recovery.flush();
  await undone.call('undo');
  await undone.session.close();
  const discarded = await startEdited(file);
  await discarded.session.recovery.flush();
  await discarded.session.close({ discard: true });
  await (await startEdited(file)).session.close();

  const { call } = startApplication(file('state'));
  const { unsaved } = await call('state');
  expect(unsaved).toHaveLength(1);
  await expect(call('discardUnsaved', { id: '..' })).rejects.toMatchObject({ code: 'input' });
  expect((await call('discardUnsaved', unsaved[0])).unsaved).toEqual([]);
  expect(fs.readdirSync(file('state', 'unsaved'))).toEqual([]);
});

test('a state folder that cannot be written is reported, and saving goes on', async () => {
  const file = scratch();
  fs.writeFileSync(file('state'), 'not a folder');
  const { call, session } = await startEdited(file);
  await session.recovery.flush();
  expect((await call('state')).recoveryFailure).toMatch(/would not survive a crash/);
  expect((await call('save')).project.modified).toBe(false);
});

async function killAtRandom(file, random) {
  const program = join(import.meta.dirname, 'work-forever.ts');
  const child = spawn(process.execPath, [program, file('part.nfold'), file('state')], {
    stdio: ['ignore', 'pipe', 'inherit'],
    env: { ...process.env, NODE_COMPILE_CACHE: file('compiled') },
  });
  let output = '';
  child.stdout.on('data', (text) => (output += text));
  const closed = once(child, 'close');
  await Promise.race([once(child.stdout, 'data'), closed]);
  await setTimeout(random.between(0, 80));
  child.kill('SIGKILL');
  expect(await closed).toEqual([null, 'SIGKILL']);
  return JSON.parse(output.trim().split('\n').at(-1));
}

test.each([1, 2])(
  'killed at 50 random moments, it keeps the last save and offers the rest back (seed %i)',
  async (seed) => {
    const file = scratch();
    const random = seededRandom(seed);
    const project = named(circleProject(20_000), '0');
    const { positions } = project.scans[0].cloud.cloud;
    const isWhole = ({ scans }) =>
      Buffer.from(scans[0].cloud.cloud.positions.buffer).equals(Buffer.from(positions.buffer));
    await saveProject(file('part.nfold'), project);
    let restorations = 0;
    for (let trial = 0; trial < 50; trial++) {
      const { saved, copied } = await killAtRandom(file, random);
      const opened = await loadProject(file('part.nfold'));
      expect(isWhole(opened)).toBe(true);
      // The kill may have come between finishing one more save and reporting it.
      expect([saved, Math.max(saved, copied) + 1]).toContain(editOf(opened));

      const { call, session } = startApplication(file('state'));
      const { unsaved } = await call('state');
      if (copied > editOf(opened)) {
        await call('restoreUnsaved', { id: unsaved[0].id });
        expect(isWhole(session.project)).toBe(true);
        expect([copied, copied + 1]).toContain(editOf(session.project));
        restorations++;
      } else if (unsaved.length > 0) await call('discardUnsaved', unsaved[0]);
      await session.close({ discard: true });
    }
    expect(restorations).toBeGreaterThan(0);
  },
  300_000,
);
