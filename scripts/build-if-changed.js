/** Builds, unless every part of the build is newer than every source. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { npm, root } from './run.js';

const folders = ['main', 'renderer', 'solver', 'shared', 'resources'];
const settings = ['package.json', 'package-lock.json', 'electron.vite.config.ts'];
const products = ['out/main/cli.js', 'out/preload/preload.cjs', 'out/renderer/index.html'];

const modified = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
const contents = (folder) =>
  readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name));

const built = Math.min(...products.map(modified));
const sources = [...settings, ...folders, ...folders.flatMap(contents)];
// An install without the development packages has nothing to build with.
const canBuild = () => existsSync(join(root, 'node_modules', 'electron-vite'));

// For a global install from git, npm prepares a fresh clone, but puts no packages in it.
const { npm_config_global, npm_config_location } = process.env;
const isGlobal = npm_config_global === 'true' || npm_config_location === 'global';
if (isGlobal && !canBuild()) await import('./install-packages.js');

if (canBuild() && sources.some((path) => modified(path) > built)) {
  console.error('Building…');
  // Standard output belongs to the caller: `npm pack` prints its file's name there.
  npm(['exec', '--no', '--', 'electron-vite', 'build', '--logLevel=warn'], {
    stdio: ['ignore', 2, 2],
  });
}
