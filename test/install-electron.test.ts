import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from './main/workbench.ts';

test('a failed download of Electron names its cause, and is not repeated that day', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');

  const file = scratch();
  for (const name of ['scripts', 'bin', 'package.json']) {
    cpSync(join(import.meta.dirname, '..', name), file(name), { recursive: true });
  }
  mkdirSync(file('node_modules/electron'), { recursive: true });
  writeFileSync(
    file('node_modules/electron/install.js'),
    `fetch('http://127.0.0.1:${port}').catch((error) => (console.error(error.stack), process.exit(1)));`,
  );
  const env = { DISPLAY: ':0' };
  const start = () =>
    String(spawnSync(process.execPath, [file('scripts/install-electron.js')], { env }).stderr);

  const cause = `could not be fetched: connect ECONNREFUSED 127.0.0.1:${port}`;
  expect(start()).toMatch(new RegExp(`^Fetching.*\\n.*${cause}`));
  expect(start()).toMatch(new RegExp(`^Electron ${cause}`));
  utimesSync(file('node_modules/electron/download-failed.txt'), 0, 0);
  expect(start()).toMatch(/^Fetching/);
});
