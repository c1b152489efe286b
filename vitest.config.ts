import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** It measures its process's memory, to which other files would add. */
const ALONE = 'test/solver/formats/volume/damage.test.ts';
const limits = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    maxWorkers: availableParallelism(),
    globalSetup: 'test/support/run-folder.ts',
    projects: [
      // Files share a process, so the solver is compiled and the CAD kernel loaded once.
      {
        test: {
          name: 'shared',
          include: ['test/**/*.test.ts'],
          exclude: [ALONE],
          isolate: false,
          ...limits,
        },
      },
      { test: { name: 'alone', include: [ALONE], isolate: true, ...limits } },
    ],
  },
});
