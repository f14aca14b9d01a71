import { defineConfig } from 'vitest/config';

// Time-outs only catch hangs; speed is measured by `npm run bench`.
const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          ...timeouts,
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/interop/**', 'test/browser/**'],
        },
      },
      { test: { ...timeouts, name: 'interop', include: ['test/interop/**/*.test.ts'] } },
      { test: { ...timeouts, name: 'browser', include: ['test/browser/**/*.test.ts'] } },
    ],
  },
});
