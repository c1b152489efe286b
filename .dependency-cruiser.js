/** The import rules of docs/architecture.md. */

/** The folders of `solver/`. Each imports only from those before it. */
const layers = [
  'math',
  'geometry',
  'scan',
  'topology',
  'formats',
  'fit',
  'segment',
  'regularity',
  'reconstruct',
  'build',
  'inspect',
  'edit',
  'operations',
];

const folders = (...names) => `^(${names.join('|')})/`;
const packages = (...names) => `^node_modules/(@types/)?(${names.join('|')})/`;
const views = packages('vue', 'three');
const electron = packages('electron');
const sqlite = packages('better-sqlite3');

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    forbid('no-file-cycle', {}, { circular: true }),
    { ...forbid('no-folder-cycle', {}, { circular: true }), scope: 'folder' },
    ...layers.map((layer, index) =>
      forbid(
        `${layer}-imports-only-lower-layers`,
        { path: `^solver/${layer}/` },
        { path: '^solver/', pathNot: `^solver/(${layers.slice(0, index + 1).join('|')})/` },
      ),
    ),
    forbid(
      'every-solver-folder-is-a-layer',
      { path: '^solver/[^/]+/', pathNot: `^solver/(${layers.join('|')})/` },
      {},
    ),
    forbid(
      'shared-stands-alone',
      { path: '^shared/' },
      { path: [folders('main', 'renderer', 'solver', 'resources'), electron, sqlite, views] },
    ),
    forbid(
      'solver-only-computes',
      { path: '^solver/' },
      { path: [folders('main', 'renderer'), electron, sqlite, views] },
    ),
    forbid(
      'window-only-draws',
      { path: '^renderer/' },
      { path: [folders('main', 'solver', 'shared/node'), electron, sqlite] },
    ),
    forbid(
      'no-node-in-the-window',
      { path: '^(renderer|shared)/', pathNot: '^shared/node/' },
      { dependencyTypes: ['core'] },
    ),
    forbid('main-does-not-draw', { path: '^main/' }, { path: [folders('renderer'), views] }),
    forbid(
      'main-does-not-compute',
      { path: '^main/', pathNot: '^main/cli/' },
      { path: '^solver/' },
    ),
    forbid(
      'electron-in-one-folder',
      { path: '^main/', pathNot: '^main/electron/' },
      { path: electron },
    ),
    forbid('tests-are-not-shipped', { pathNot: '^test/' }, { path: '^test/' }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
