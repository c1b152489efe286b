/** These scripts run on a fresh clone under Node 20, so they import no package. */
import { spawnSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Runs a program in the project's folder, and says whether it succeeded. */
export function attempt(program, args, { env, ...options } = {}) {
  const PATH = join(root, 'node_modules', '.bin') + delimiter + process.env.PATH;
  const settings = { cwd: root, stdio: 'inherit', env: { ...process.env, PATH, ...env } };
  return spawnSync(program, args, { ...settings, ...options }).status === 0;
}

/** Runs npm, and ends this script if that fails. */
export function npm(args, options) {
  // A global install passes its settings on, but our commands are about this folder.
  const env = { npm_config_global: 'false', npm_config_location: 'user' };
  // On Windows `npm` is a batch file, which only a shell can start.
  if (attempt('npm', args, { env, shell: process.platform === 'win32', ...options })) return;
  console.error(`npm ${args.join(' ')} failed.`);
  process.exit(1);
}
