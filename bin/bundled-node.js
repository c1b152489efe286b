import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

/** The major version that Nfold is built for. better-sqlite3 crashes on Node 20. */
export const NODE_VERSION = 24;

/** The program that the npm package `node` installed, if it did. */
export function bundledNode() {
  const program = process.platform === 'win32' ? 'node.exe' : 'node';
  return createRequire(import.meta.url)
    .resolve.paths('node')
    .map((folder) => join(folder, 'node', 'bin', program))
    .find((path) => existsSync(path));
}
