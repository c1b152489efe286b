import js from '@eslint/js';
import prettier from 'eslint-config-prettier';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import typescript from 'typescript-eslint';

const layer = (...names) => `^(\\.\\./)+(${names.join('|')})/`;
const electron = '^electron(/|$)';
const sqlite = '^better-sqlite3$';
const node = '^node:';
const views = '^(vue|three)(/|$)';

/** The import rules of docs/architecture.md. */
const forbid = (files, patterns) => ({
  files,
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: patterns.map((regex) => ({ regex, message: 'See docs/architecture.md.' })) },
    ],
  },
});

export default typescript.config(
  { ignores: ['out/', 'dist/', 'test-results/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  vue.configs['flat/recommended'],
  prettier,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['**/*.vue'], languageOptions: { parserOptions: { parser: typescript.parser } } },
  {
    files: ['{main,renderer,solver,shared,resources}/**/*.{ts,vue}'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  forbid(['shared/**'], [layer('main', 'renderer', 'solver'), electron, sqlite, node, views]),
  forbid(['solver/**'], [layer('main', 'renderer'), electron, sqlite, views]),
  forbid(['renderer/**'], [layer('main', 'solver'), electron, sqlite, node]),
  forbid(['main/**'], [layer('renderer', 'solver'), electron, views]),
  forbid(['main/cli/**'], [layer('renderer'), electron, views]),
  forbid(['main/electron/**'], [layer('renderer', 'solver'), views]),
);
