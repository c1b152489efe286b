/** A rename that another program's lock holds up, in a save and in an export. */
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { replaceFile } from '../../main/project/replace-file.ts';
import { InputError } from '../../shared/errors.ts';
import { writeOutputs } from '../../solver/operations/output-files.ts';
import { scratch } from './workbench.ts';

/** The next renames fail with `code`, and pauses take no time. Returns a file that holds "old". */
function lockedFile(failures, code = 'EBUSY') {
  const file = scratch();
  fs.writeFileSync(file('part.json'), 'old');
  const rename = vi.spyOn(fs, 'renameSync');
  for (let left = failures; left > 0; left--) {
    rename.mockImplementationOnce(() => {
      throw Object.assign(new Error(), { code, syscall: 'rename' });
    });
  }
  syncBuiltinESMExports();
  vi.useFakeTimers({ toFake: ['setTimeout'] }).setTimerTickMode('nextTimerAsync');
  onTestFinished(() => {
    vi.useRealTimers();
    rename.mockRestore();
    syncBuiltinESMExports();
  });
  const contents = () => fs.readdirSync(file()).map((name) => fs.readFileSync(file(name), 'utf8'));
  return { path: file('part.json'), contents };
}

async function write(draft) {
  fs.writeFileSync(draft, 'new');
  return [];
}

describe.each([
  ['a save', (path) => replaceFile(path, write)],
  ['an export', (path) => writeOutputs([{ path, write }])],
  [
    "the window's export",
    (path) => replaceFile(path, (draft) => writeOutputs([{ path: draft, write }])),
  ],
])('%s', (_, replace) => {
  test('waits for a lock to end', async () => {
    const { path, contents } = lockedFile(4);
    await replace(path);
    expect(contents()).toEqual(['new']);
  });

  test('keeps the new file if the lock lasts, and says why and where', async () => {
    const { path, contents } = lockedFile(100);
    const error = await replace(path).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    const [, kept] = /virus scanner.* kept as (.*)$/.exec(error.message);
    expect(fs.readFileSync(kept, 'utf8')).toBe('new');
    expect(contents().sort()).toEqual(['new', 'old']);
  });

  test('does not try again after another fault', async () => {
    const { path, contents } = lockedFile(1, 'EROFS');
    await expect(replace(path)).rejects.toThrow(/read-only/);
    expect(contents()).toEqual(['old']);
  });
});
