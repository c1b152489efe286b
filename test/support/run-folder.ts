/** A folder that lasts for one run of the tests. It also keeps them out of the user's state folder. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function setup(project) {
  const folder = mkdtempSync(join(tmpdir(), 'nfold-tests-'));
  process.env.NFOLD_STATE_FOLDER = join(folder, 'state');
  project.provide('runFolder', folder);
  return () => rmSync(folder, { recursive: true });
}
