import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { APPLICATION_FOLDER } from '../../locations.ts';
import { onStop } from './terminal.ts';
import type { Opening } from './workstation.ts';

/** A failure sooner than this is a failure to start, such as a missing system library. */
const START_UP_MS = 3000;

/** Importing `electron` would download the program, so its place is worked out here. */
function findElectron(): string | undefined {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('electron/package.json'));
    const program = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8').trim());
    return existsSync(program) ? program : undefined;
  } catch {
    return undefined;
  }
}

/** Why Electron's `program` stopped at its start, from its log, with the remedy where one is known. */
export function causeOfFailure(log: string, program: string): string | undefined {
  // Ubuntu 24.04 denies programs their own namespaces, so Chromium needs its privileged helper.
  if (/SUID sandbox helper|No usable sandbox/.test(log)) {
    const helper = `'${join(dirname(program), 'chrome-sandbox').replaceAll("'", "'\\''")}'`;
    return `this system restricts its sandbox; to allow it, run: sudo chown root ${helper} && sudo chmod 4755 ${helper}`;
  }
  const lines = log.split(/\r?\n/).filter((line) => line.trim());
  const line = lines.find((candidate) => /fatal|error/i.test(candidate)) ?? lines.at(-1);
  // Chromium puts `[pid:time:level:source]` before each line.
  return line?.replace(/^\[.*?\] */, '');
}

/**
 * Runs the desktop window until it is closed, and passes its exit status on. Where it cannot
 * start, returns the reason instead.
 */
export async function runElectron(
  { file, options = {}, example }: Opening,
  onStarted: () => Promise<void>,
): Promise<string | undefined> {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    return 'there is no display';
  }
  const program = findElectron();
  if (!program) return 'Electron is not installed';

  const reading = `--read=${encodeURIComponent(JSON.stringify(options))}`;
  const opening = file ? [file, reading] : example ? [`--example=${example.id}`] : [];
  const child = spawn(program, [APPLICATION_FOLDER, ...opening], {
    stdio: ['ignore', 'inherit', 'pipe'],
    // Editors built on Electron leave this set in their terminals.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
  });
  let log = '';
  let starting = true;
  const release = onStop((signal) => child.kill(signal));
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    if (starting) log += text;
    else process.stderr.write(text);
  });

  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      starting = false;
      process.stderr.write(log);
      onStarted().catch(reject);
    }, START_UP_MS);
    child.on('error', (error) => (log += error.message));
    child.on('close', (status, signal) => {
      clearTimeout(timer);
      release();
      if (starting && status !== 0 && !child.killed) {
        resolve(
          causeOfFailure(log, program) ?? `Electron ended with ${signal ?? `status ${status}`}`,
        );
      } else {
        process.exitCode = status ?? 1;
        resolve(undefined);
      }
    });
  });
}
