/** Prints the licence of every package that Nfold ships: `npm run notices` saves them. */
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './run.js';

/** Development packages whose code or files the build puts in the window. */
const BUNDLED = ['vue', 'three', '@lucide/vue', '@fontsource-variable/inter'];
/** Node's own installer and program, which come with Node's licence. */
const RUNTIME = /^node(-bin-setup)?$/;

const readJson = (...parts) => JSON.parse(readFileSync(join(root, ...parts), 'utf8'));

function noticeOf(folder) {
  const { name, license } = readJson(folder, 'package.json');
  const texts = readdirSync(join(root, folder))
    .filter((file) => /^(licen[sc]e|copying|notice)/i.test(file))
    .sort()
    .map((file) =>
      readFileSync(join(root, folder, file), 'utf8')
        .replace(/[ \t\r]+$/gm, '')
        .trim(),
    );
  const text =
    texts.join('\n\n') || `The package states the ${license} licence, and holds no text of it.`;
  return { heading: `${name} (${license})`, text };
}

const notices = Object.entries(readJson('package-lock.json').packages)
  .filter(([folder, { dev, devOptional, optional }]) => {
    const name = folder.split('node_modules/').at(-1);
    return (
      folder && (BUNDLED.includes(name) || !(dev || devOptional || optional || RUNTIME.test(name)))
    );
  })
  .map(([folder]) => noticeOf(folder));

const RULE = '='.repeat(80);
console.log(`Third-party notices

Nfold is under the MIT licence. It ships with the packages below, each under its own.

STEP files are read and written with Open CASCADE Technology (https://dev.opencascade.org), which
is under the GNU LGPL 2.1 with the Open CASCADE exception. It is loaded at run time from the
package replicad-opencascadejs, unchanged, and you may replace that package with your own build.

The command line runs on Node.js, and the desktop window on Electron. Each brings its own notices.`);
const byText = new Map();
for (const { heading, text } of notices) byText.set(text, new Set(byText.get(text)).add(heading));
for (const [text, headings] of byText)
  console.log(`\n${RULE}\n${[...headings].join('\n')}\n${RULE}\n\n${text}`);
