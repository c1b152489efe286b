/** The built program, started as users start it: by the system's Node, which may be older. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { root, workbench } from './workbench.ts';

const systemNode = process.env.PATH.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .map((folder) => join(folder, 'node'))
  .find((path) => existsSync(path));
const launcher = [systemNode ?? process.execPath, join(root, 'bin/nfold.js')];
const address = /^http:\/\/127\.0\.0\.1:\d+\/\S*$/m;

describe.skipIf(!existsSync(join(root, 'out/main/cli.js')))('the launcher', () => {
  test('runs a fit into a project, and passes the exit status on', async () => {
    const bench = workbench({}, launcher);
    const fitted = await bench.run('fit', 'holes.csv', '--model', 'model.json', '-o', 'a.nfold');
    expect(fitted).toMatchObject({ status: 0, stderr: '' });
    expect(bench.read('a.nfold')).toMatch(/^SQLite format 3/);
    expect((await bench.run('info', 'gone.csv')).status).toBe(2);
  });

  test.runIf(process.platform === 'linux')(
    'without a display, serves a fitted example',
    async () => {
      const { child, printed, ended } = workbench({}, launcher).start('--example');
      const page = await fetch(await printed(address));
      expect(await page.text()).toMatch(/<title>Nfold/);
      await printed(/rotation +order 56/);
      child.kill('SIGINT');
      const { status, stderr } = await ended;
      expect(status).toBe(0);
      expect(stderr).toMatch(/^The desktop window cannot start \(there is no display\).*\n$/);
    },
  );

  test('names a port that is taken, and leaves no server behind when killed', async () => {
    const bench = workbench({}, launcher);
    const { child, printed, ended } = bench.start('serve', 'holes.csv');
    const url = new URL(await printed(address));
    const second = await bench.run('serve', '--port', url.port);
    expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining(url.port) });
    child.kill('SIGKILL');
    await ended;
    await expect(fetch(url)).rejects.toThrow();
  });
});
