/** Runs the command line as its own process, in a folder of its own. */
import { spawn } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export const root = join(import.meta.dirname, '../..');

/** Four holes of radius 2, 10 mm from (3, 4), with every other point 0.01 mm out and in. */
export function holesCsv(pointsPerHole = 24) {
  const rows = ['x,y,label'];
  for (let hole = 0; hole < 4; hole++) {
    for (let index = 0; index < pointsPerHole; index++) {
      const [place, angle] = [(hole * Math.PI) / 2, (2 * Math.PI * index) / pointsPerHole];
      const radius = 2 + (index % 2 ? -0.01 : 0.01);
      const x = 3 + 10 * Math.cos(place) + radius * Math.cos(angle);
      const y = 4 + 10 * Math.sin(place) + radius * Math.sin(angle);
      rows.push(`${x},${y},${hole}`);
    }
  }
  return `${rows.join('\n')}\n`;
}

export function holesModel({ holes = [0, 1, 2, 3], primitives = [], constraints = [] } = {}) {
  const copies = holes.map((label, index) => ({ label, copy: [index] }));
  return JSON.stringify({
    format: 'nfold-model',
    version: 1,
    symmetries: [{ id: 'ring', type: 'rotation' }],
    primitives: [{ id: 'hole', type: 'circle', under: ['ring'], copies }, ...primitives],
    constraints,
  });
}

export function workbench(
  files = {},
  program = [process.execPath, join(root, 'main/cli/main.ts')],
) {
  const folder = mkdtempSync(join(tmpdir(), 'nfold-cli-'));
  const children = [];
  onTestFinished(() => {
    for (const child of children) child.kill();
    rmSync(folder, { recursive: true, force: true });
  });
  const all = { 'holes.csv': holesCsv(), 'model.json': holesModel(), ...files };
  for (const [name, content] of Object.entries(all)) writeFileSync(join(folder, name), content);

  function start(...args) {
    const env = {
      ...process.env,
      // No window may open, and types need stripping only once.
      DISPLAY: '',
      WAYLAND_DISPLAY: '',
      NODE_COMPILE_CACHE: join(root, 'node_modules/.cache/cli-tests'),
    };
    const child = spawn(program[0], [...program.slice(1), ...args], { cwd: folder, env });
    children.push(child);
    const seen = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr']) {
      child[name].setEncoding('utf8').on('data', (text) => (seen[name] += text));
    }
    const ended = new Promise((resolve) =>
      child.on('close', (status, signal) => resolve({ status, signal, ...seen })),
    );
    const printed = (pattern) =>
      new Promise((resolve, reject) => {
        const look = () => pattern.test(seen.stdout) && resolve(seen.stdout.match(pattern)[0]);
        child.stdout.on('data', look);
        look();
        ended.then(() => reject(new Error(`Ended without ${pattern}: ${seen.stderr}`)));
      });
    return { child, ended, printed };
  }

  const read = (name) => readFileSync(join(folder, name), 'utf8');
  return {
    folder,
    start,
    run: (...args) => start(...args).ended,
    read,
    contents: () => Object.fromEntries(readdirSync(folder).map((name) => [name, read(name)])),
  };
}
