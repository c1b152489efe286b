import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { checkOutputs, writeOutputs } from '../../../solver/operations/output-files.ts';

let folder;
const at = (name) => join(folder, name);
const output = (name, text, error) => ({
  path: at(name),
  async write(draft) {
    fs.writeFileSync(draft, text);
    if (error) throw error;
    return [];
  },
});

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'nfold-outputs-'));
  fs.writeFileSync(at('old.json'), 'old', { mode: 0o600 });
});
afterEach(() => fs.rmSync(folder, { recursive: true }));

test('when the last output fails half written, no file changes and none is left', async () => {
  const full = Object.assign(new Error(), { code: 'ENOSPC' });
  await expect(
    writeOutputs([output('old.json', 'new'), output('a.dxf', 'new'), output('b.dxf', 'ha', full)]),
  ).rejects.toThrow(`${at('b.dxf')}: cannot be written: the disk is full`);
  expect(fs.readdirSync(folder)).toEqual(['old.json']);
  expect(fs.readFileSync(at('old.json'), 'utf8')).toBe('old');
});

test('a replaced file keeps its permissions, and a link stays a link', async () => {
  fs.symlinkSync(at('old.json'), at('link.json'));
  await writeOutputs([output('link.json', 'new')]);
  expect(fs.lstatSync(at('link.json')).isSymbolicLink()).toBe(true);
  expect(fs.readFileSync(at('old.json'), 'utf8')).toBe('new');
  expect(fs.statSync(at('old.json')).mode & 0o777).toBe(0o600);
});

test('paths that cannot or must not be written are refused beforehand', () => {
  fs.symlinkSync(at('old.json'), at('link.json'));
  fs.mkdirSync(at('folder.json'));
  fs.writeFileSync(at('locked.json'), '', { mode: 0o444 });
  expect(() => checkOutputs([at('link.json')], [at('old.json')])).toThrow(/is an input/);
  expect(() => checkOutputs([at('a.json'), `${folder}/./a.json`])).toThrow(/named twice/);
  expect(() => checkOutputs([at('folder.json')])).toThrow(/is a folder/);
  expect(() => checkOutputs([at('locked.json')])).toThrow(/read-only/);
  expect(() => checkOutputs([at('old.json/a.json')])).toThrow(/folder does not exist/);
});

test('an export clears the drafts that killed ones left, but not those that may be live', async () => {
  const { pid } = spawnSync(process.execPath, ['--version']);
  const stale = [`.nfold-${pid}-0123456789ab.saving`, '.nfold-draft-a1B2c3'];
  const live = [`.nfold-${process.pid}-0123456789ab.saving`, '.nfold-draft-recent'];
  for (const name of [...stale, ...live]) fs.mkdirSync(at(`${name}/part`), { recursive: true });
  for (const name of [...stale, live[0]]) fs.utimesSync(at(name), 0, 0);
  await writeOutputs([output('old.json', 'new')]);
  expect(fs.readdirSync(folder).sort()).toEqual([...live, 'old.json']);
});
