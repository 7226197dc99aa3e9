import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const project = (target, include) => ({
  resolve: { alias: { '#wasm': fileURLToPath(new URL(`build/${target}`, import.meta.url)) } },
  test: { name: target, include, testTimeout: 60_000, hookTimeout: 60_000 },
});

export default defineConfig({
  test: {
    projects: [
      project('release', ['test/**/*.test.ts']),
      // What runs WebAssembly runs again on the build with assertions.
      project('debug', ['test/{engine,dictionary,api,formats/csv,formats/ntriples}/**/*.test.ts']),
    ],
  },
});
