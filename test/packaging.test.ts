/** What an installed Nfold loads must be in its package. These read the build: run it first. */
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import typescript from 'typescript';
import { expect, test } from 'vitest';

const at = (...parts) => join(import.meta.dirname, '..', ...parts);
const read = (...parts) => readFileSync(at(...parts), 'utf8');
const { dependencies, main, bin, files } = JSON.parse(read('package.json'));

test('the build imports only itself, Node, Electron and the packages that are installed with it', () => {
  const modules = readdirSync(at('out/main')).filter((name) => name.endsWith('.js'));
  expect(modules).toEqual(
    expect.arrayContaining(['electron.js', 'cli.js', 'solver.js', 'surface-worker.js']),
  );
  for (const name of modules) {
    for (const { fileName } of typescript.preProcessFile(read('out/main', name)).importedFiles) {
      const [, owner] = /^((?:@[^/]+\/)?[^/]+)/.exec(fileName);
      const found =
        owner === '.'
          ? existsSync(at('out/main', fileName))
          : isBuiltin(fileName) || owner in dependencies;
      expect(
        found || (owner === 'electron' && name === 'electron.js'),
        `${name} imports ${fileName}`,
      ).toBe(true);
    }
  }
});

test('the sandboxed preload script requires nothing but Electron', () => {
  expect(read('out/preload/preload.cjs').match(/\b(require\(.*?\)|import\b)/g)).toEqual([
    'require("electron")',
  ]);
});

test('the window names only files of the build', () => {
  const styles = readdirSync(at('out/renderer/assets')).filter((name) => name.endsWith('.css'));
  const named = [
    ...Array.from(
      read('out/renderer/index.html').matchAll(/(?:src|href)="(?!data:)(.*?)"/g),
      ([, path]) => path,
    ),
    ...styles.flatMap((name) =>
      Array.from(
        read('out/renderer/assets', name).matchAll(/url\((?!"?data:)(.*?)\)/g),
        ([, path]) => `assets/${path}`,
      ),
    ),
  ];
  expect(named.length).toBeGreaterThan(2);
  expect(named.filter((path) => !existsSync(at('out/renderer', path)))).toEqual([]);
});

test('both kinds of package name files that exist, and the notices are up to date', () => {
  const icons = Array.from(
    read('electron-builder.yml').matchAll(/icon: (.*)/g),
    ([, path]) => path,
  );
  expect(icons).not.toEqual([]);
  expect([main, bin.nfold, ...files, ...icons].filter((path) => !existsSync(at(path)))).toEqual([]);
  const notices = execFileSync(process.execPath, [at('scripts/notices.js')], { encoding: 'utf8' });
  expect(read('THIRD-PARTY-NOTICES.txt') === notices, 'run `npm run notices`').toBe(true);
});
