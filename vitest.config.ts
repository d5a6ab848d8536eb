import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import projects from './vitest.workspace.ts';

export default defineConfig({
  test: {
    projects,
    // The default spares a core, which on a machine with two would run the files one by one.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // A worker's goodbye can wait behind the compiling of the next file.
    teardownTimeout: 30_000,
  },
});
