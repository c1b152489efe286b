/**
 * `npm run check:install` installs Nfold as its users do, from the packed file and from the last
 * commit's git URL, and puts each to work. It needs the npm registry, so `npm test` leaves it out.
 */
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { scanHub } from '../resources/examples/ct-hub.ts';
import { toNrrd } from '../resources/examples/ct-scan.ts';

const root = join(import.meta.dirname, '..');
const folder = mkdtempSync(join(tmpdir(), 'nfold-install-'));
const isWindows = process.platform === 'win32';

/** A user's own: without the settings and the programs that `npm run` adds. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(local_)?prefix$/i.test(name)),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((path) => !path.includes('node_modules'))
    .join(delimiter),
  NFOLD_STATE_FOLDER: join(folder, 'state'),
};
const settings = { cwd: folder, env, shell: isWindows, stdio: ['ignore', 'pipe', 'inherit'] };
const run = (program, ...args) => String(execFileSync(program, args, settings)).trim();

function checkSolid(nfold) {
  rmSync(join(folder, 'hub.step'), { force: true });
  run(nfold, 'reconstruct', 'hub.nrrd', '--section', 'auto', '-o', 'hub.step', '-o', 'hub.nfold');
  const step = readFileSync(join(folder, 'hub.step'), 'latin1');
  assert.equal(step.match(/MANIFOLD_SOLID_BREP/g)?.length, 1, 'hub.step holds one solid');
}

async function checkWindow(nfold) {
  const server = spawn(nfold, ['serve', 'hub.nfold'], settings);
  const ended = once(server, 'exit');
  try {
    const lines = createInterface(server.stdout)[Symbol.asyncIterator]();
    const { value: address } = await lines.next();
    const page = await (await fetch(address)).text();
    assert.match(page, /<title>Nfold/);
    const script = await fetch(new URL(/<script.* src="(.*?)"/.exec(page)[1], address));
    assert.ok(script.ok && (await script.text()), "the window's script is served");
  } finally {
    server.kill();
    await ended;
  }
}

try {
  writeFileSync(join(folder, 'hub.nrrd'), Buffer.concat(toNrrd(scanHub())));
  const sources = {
    packed: join(folder, run('npm', 'pack', root, '--loglevel=error').split('\n').at(-1)),
    git: `git+${pathToFileURL(root)}#${run('git', '-C', root, 'rev-parse', 'HEAD')}`,
  };
  for (const [name, source] of Object.entries(sources)) {
    const prefix = join(folder, name);
    run('npm', 'install', '--global', '--install-links', '--prefix', prefix, source, '-q');
    const nfold = join(prefix, isWindows ? 'nfold.cmd' : 'bin/nfold');
    checkSolid(nfold);
    await checkWindow(nfold);
    console.log(`${name}: turns a CT volume into a STEP solid, and serves the window`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
