/** The desktop host's own logic, with emitters in place of Electron's objects. */
import { EventEmitter } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { causeOfFailure } from '../../main/cli/steps/electron-launch.ts';
import { askBeforeClosing, reloadEndedPage } from '../../main/electron/lifecycle.ts';
import { spawnUtilitySolver } from '../../main/electron/utility-solver.ts';
import { keepPreferences, readPreferences } from '../../main/memory/preferences.ts';
import { circleProject } from './sample-project.ts';
import { scratch, startApplication } from './workbench.ts';

const fork = vi.hoisted(() => vi.fn());
vi.mock('electron', () => ({ utilityProcess: { fork } }));

function newWindow() {
  const window = Object.assign(new EventEmitter(), {
    webContents: Object.assign(new EventEmitter(), { reload: vi.fn() }),
    close: vi.fn(() => window.emit('close', { preventDefault() {} })),
    destroy: vi.fn(),
    isDestroyed: () => window.destroy.mock.calls.length > 0,
  });
  return window;
}

test('the solver inherits no stream, and its errors go to a log that cannot grow for ever', async () => {
  const state = scratch();
  vi.stubEnv('NFOLD_STATE_FOLDER', state());
  onTestFinished(() => vi.unstubAllEnvs());
  const stderr = new PassThrough();
  fork.mockReturnValue(Object.assign(new EventEmitter(), { stderr }));
  spawnUtilitySolver({ onReply() {}, onExit() {} });
  expect(fork.mock.lastCall[2].stdio).toEqual(['ignore', 'ignore', 'pipe']);
  for (const text of [...Array(50).fill('x'.repeat(1e5)), 'out of memory']) {
    stderr.write(text);
    await setImmediate();
  }
  expect(readFileSync(state('solver.log'), 'utf8')).toMatch(/out of memory\n$/);
  const sizes = readdirSync(state()).map((name) => statSync(state(name)).size);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(2.5e6);
});

test('a shutdown waits only for unsaved work, which is copied before the user is asked', async () => {
  const state = scratch();
  const { session } = startApplication(state());
  const window = newWindow();
  const asked = Promise.withResolvers();
  askBeforeClosing(window, session, {
    async mayDiscardProject() {
      asked.resolve(readdirSync(state(), { recursive: true }).join());
      return false;
    },
  });
  const preventDefault = vi.fn();
  window.emit('query-session-end', { preventDefault });
  expect(preventDefault).not.toHaveBeenCalled();

  session.edit('Open', circleProject(5));
  window.emit('query-session-end', { preventDefault });
  expect(preventDefault).toHaveBeenCalled();
  expect(await asked.promise).toContain('work.nfold');
  expect(window.destroy).not.toHaveBeenCalled();
});

test('a page is reloaded whatever ended it, but after three times only if the user agrees', async () => {
  const window = newWindow();
  const mayReload = vi.fn().mockResolvedValueOnce(true).mockResolvedValueOnce(false);
  reloadEndedPage(window, { mayReload });
  for (const reason of ['killed', 'memory-eviction', 'abnormal-exit', 'crashed', 'oom']) {
    window.webContents.emit('render-process-gone', {}, { reason });
    await setImmediate();
  }
  await setImmediate();
  expect(mayReload.mock.calls).toEqual([['crashed'], ['oom']]);
  expect(window.webContents.reload).toHaveBeenCalledTimes(4);
  expect(window.close).toHaveBeenCalledOnce();
});

test("one window's preference does not undo another's", () => {
  const state = scratch()('state');
  expect(readPreferences(state)).toEqual({});
  keepPreferences(state, { theme: 'dark' });
  keepPreferences(state, { unit: 'in' });
  keepPreferences(state, { unit: 7 });
  expect(readPreferences(state)).toEqual({ theme: 'dark', unit: 'in' });
});

test.skipIf(process.platform === 'win32')(
  'a start that the sandbox aborts names the remedy',
  () => {
    const log =
      '[7:0908/150845.9:FATAL:setuid_sandbox_host.cc:166] The SUID sandbox helper binary was found, ' +
      'but is not configured correctly.';
    expect(causeOfFailure(log, '/my parts/dist/electron')).toContain(
      "sudo chown root '/my parts/dist/chrome-sandbox' && sudo chmod 4755",
    );
    expect(causeOfFailure('note\n[7:ERROR:x.cc:1] No libnss3\n', '/electron')).toBe('No libnss3');
  },
);
