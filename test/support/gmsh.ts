/** Debian's python3-gmsh, as an independent reader of STEP and STL. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const PYTHON = '/usr/bin/python3';
const PROBE = 'import importlib.util as u; assert u.find_spec("gmsh")';
export const hasGmsh = spawnSync(PYTHON, ['-c', PROBE]).status === 0;
if (!hasGmsh) console.warn('Skipping the tests that need python3-gmsh, which is absent.');

/** From texts by name to what each holds, in one run. With `cut`, also the volumes in and out of a box. */
export function readSteps(texts, { cut = false } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'nfold-step-'));
  try {
    const paths = Object.values(texts).map((text, index) => {
      const path = join(folder, `${index}.step`);
      writeFileSync(path, text);
      return path;
    });
    const script = join(import.meta.dirname, 'read-step.py');
    const found = JSON.parse(
      execFileSync(PYTHON, [script, ...(cut ? ['--cut'] : []), ...paths], {
        encoding: 'utf8',
        maxBuffer: 2 ** 26,
      }),
    );
    return Object.fromEntries(Object.keys(texts).map((name, index) => [name, found[index]]));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** An STL file's `vertices`, `triangles` and `volume`. */
export function readStl(path) {
  const script = join(import.meta.dirname, 'read-mesh.py');
  return JSON.parse(execFileSync(PYTHON, [script, path], { encoding: 'utf8' }));
}
