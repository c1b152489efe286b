/** Installs the locked packages, unless they are there already. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundledNode } from '../bin/bundled-node.js';
import { npm, root } from './run.js';

const readJson = (...parts) => JSON.parse(readFileSync(join(root, ...parts), 'utf8'));

function isInstalled([folder, { version, optional, devOptional }]) {
  if (!folder || optional || devOptional) return true;
  if (!existsSync(join(root, folder, 'package.json'))) return false;
  return readJson(folder, 'package.json').version.replace(/^v/, '') === version;
}

if (!Object.entries(readJson('package-lock.json').packages).every(isInstalled)) {
  console.error('Installing packages…');
  const command = existsSync(join(root, 'node_modules')) ? ['install', '--no-save'] : ['ci'];
  // With scripts on, npm would ask for a C++ toolchain for better-sqlite3, which ships binaries.
  npm([
    ...command,
    '--include=dev',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
  ]);
}
if (!bundledNode()) npm(['rebuild', 'node', '--ignore-scripts=false', '--loglevel=error']);
