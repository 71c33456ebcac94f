import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

const suite = (name: string, include: string, exclude: string[] = []) => ({
  test: {
    name,
    include: [`{worker,conformance,scripts}/**/${include}`],
    exclude,
    // Time-outs only catch hangs; speed is measured by `npm run bench`.
    testTimeout: 900_000,
    hookTimeout: 300_000,
    isolate: false,
    // Halves the start-up of each command that a test runs from source.
    env: { NODE_COMPILE_CACHE: join(import.meta.dirname, 'node_modules', '.cache', 'node') },
  },
});

export default defineConfig({
  test: {
    projects: [
      suite('unit', '*.test.ts', ['**/*.slow.test.ts', '**/*.outside.test.ts']),
      suite('slow', '*.slow.test.ts'),
      suite('outside', '*.outside.test.ts'),
    ],
  },
});
