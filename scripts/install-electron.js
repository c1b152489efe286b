/** Fetches Electron's program where a window could open. Without it, Nfold serves a browser. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundledNode } from '../bin/bundled-node.js';
import { root } from './run.js';

const DOWNLOAD_TIMEOUT_MS = 180_000;
const RETRY_AFTER_MS = 24 * 3600_000;
/** The installer prints only "fetch failed" when it cannot connect. This module prints why. */
const REPORT_CONNECTIONS = `
  import { subscribe } from 'node:diagnostics_channel';
  subscribe('undici:client:connectError', ({ error }) => console.error(error.message || error.code));`;

const folder = join(root, 'node_modules', 'electron');
/** Holds the cause of the last failure. */
const failure = join(folder, 'download-failed.txt');
const { CI, DISPLAY, WAYLAND_DISPLAY, ELECTRON_SKIP_BINARY_DOWNLOAD } = process.env;
const hasDisplay = process.platform !== 'linux' || DISPLAY || WAYLAND_DISPLAY;

/** Returns the cause if it fails. */
function download() {
  console.error('Fetching Electron…');
  const reporter = `--import=data:text/javascript,${encodeURIComponent(REPORT_CONNECTIONS)}`;
  const { status, error, stderr } = spawnSync(
    bundledNode() ?? process.execPath,
    [reporter, join(folder, 'install.js')],
    { stdio: ['ignore', 2, 'pipe'], encoding: 'utf8', timeout: DOWNLOAD_TIMEOUT_MS },
  );
  if (status === 0) return undefined;
  const cause =
    error?.code === 'ETIMEDOUT'
      ? `it took over ${DOWNLOAD_TIMEOUT_MS / 60_000} minutes`
      : (error?.message ?? (stderr.trim().split('\n')[0] || `exit status ${status}`));
  writeFileSync(failure, cause);
  return cause;
}

if (hasDisplay && !CI && !ELECTRON_SKIP_BINARY_DOWNLOAD && !existsSync(join(folder, 'path.txt'))) {
  const failedAt = statSync(failure, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const cause = Date.now() - failedAt < RETRY_AFTER_MS ? readFileSync(failure, 'utf8') : download();
  if (cause) {
    console.error(`Electron could not be fetched: ${cause}`);
    console.error('That is tried once a day. To try now, run `npx install-electron`.');
  }
}
