/** The baselines in the reference data, and the built command that is timed against them. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { referenceFolder } from '../support/reference-data.ts';

const root = resolve(import.meta.dirname, '../..');
const sources = join(referenceFolder, 'peers');
const built = join(tmpdir(), 'nfold-peers');

/** The path of a baseline. The C++ ones are compiled on first use, which takes a minute or two. */
export function peer(name) {
  if (!existsSync(sources)) throw new Error(`The baselines are not in ${sources}.`);
  execFileSync('bash', [join(sources, 'build'), built], { stdio: ['ignore', 2, 2] });
  return join(existsSync(join(built, name)) ? built : sources, name);
}

export function runForJson(command, ...words) {
  const options = { encoding: 'utf8', maxBuffer: 2 ** 30, stdio: ['ignore', 'pipe', 'ignore'] };
  return JSON.parse(execFileSync(command, words, options));
}

export const launcher = join(
  root,
  JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).bin.nfold,
);
const REPORT_PEAK =
  'import resource, subprocess, sys, json;' +
  'out = subprocess.run(sys.argv[1:], stdout=subprocess.PIPE, check=True).stdout;' +
  'peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024;' +
  'print(json.dumps({"output": json.loads(out), "peakBytes": peak}))';

/** Runs `nfold … --json` in a process of its own, as a user would: `{ output, peakBytes }`. */
export const nfold = (...words) =>
  runForJson('python3', '-c', REPORT_PEAK, process.execPath, launcher, ...words, '--json');

export async function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'nfold-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
