import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    maxWorkers: availableParallelism(),
    // Files share a process, so the solver is compiled and the CAD kernel loaded once.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    env: { NFOLD_STATE_FOLDER: join(tmpdir(), 'nfold-test-state') },
  },
});
