/** Fetches Electron's program where a window could open. Without it, Nfold serves a browser. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { bundledNode } from '../bin/bundled-node.js';
import { attempt, root } from './run.js';

const DOWNLOAD_TIMEOUT_MS = 180_000;

const folder = join(root, 'node_modules', 'electron');
const { CI, DISPLAY, WAYLAND_DISPLAY, ELECTRON_SKIP_BINARY_DOWNLOAD } = process.env;
const hasDisplay = process.platform !== 'linux' || DISPLAY || WAYLAND_DISPLAY;

if (hasDisplay && !CI && !ELECTRON_SKIP_BINARY_DOWNLOAD && !existsSync(join(folder, 'path.txt'))) {
  console.error('Fetching Electron…');
  attempt(bundledNode(), [join(folder, 'install.js')], {
    stdio: 'ignore',
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
}
