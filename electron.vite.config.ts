import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';
import { resolve } from 'node:path';

const source = (path: string): string => resolve(import.meta.dirname, path);

export default defineConfig({
  main: {
    build: {
      rollupOptions: {
        input: {
          electron: source('main/electron/main.ts'),
          cli: source('main/cli/main.ts'),
          solver: source('solver/process.ts'),
          'surface-worker': source('solver/scan/isosurface/worker.ts'),
        },
        // Flat, so that every module finds solver.js and ../renderer from its own place.
        output: { format: 'es', entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  preload: {
    build: {
      rollupOptions: {
        input: { preload: source('main/electron/preload.ts') },
        // A sandboxed preload must be one CommonJS file.
        output: { format: 'cjs', entryFileNames: '[name].cjs' },
      },
    },
  },
  renderer: {
    root: source('renderer'),
    plugins: [vue()],
    // The window loads from this computer, so one large script costs nothing.
    build: {
      minify: true,
      chunkSizeWarningLimit: 2000,
      rollupOptions: { input: source('renderer/index.html') },
    },
  },
});
