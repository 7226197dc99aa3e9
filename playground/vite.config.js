import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

const built = (name) => fileURLToPath(new URL(`../dist/${name}`, import.meta.url));

/** Vite lists the editor's packages, but cannot see those that are bundled into Chasm. */
const chasmNotices = {
  name: 'chasm-notices',
  generateBundle() {
    this.emitFile({
      type: 'asset',
      fileName: 'licenses-chasm.txt',
      source: readFileSync(built('THIRD-PARTY-LICENSES.txt')),
    });
  },
};

export default defineConfig({
  // Relative, so that the page works in any folder of any host.
  base: './',
  resolve: { alias: { 'chasm-reasoner/worker': built('worker.js') } },
  // As a module the worker is split, and fetches the code of a syntax when it first meets it.
  worker: { format: 'es' },
  build: { license: { fileName: 'licenses-editor.txt' } },
  plugins: [chasmNotices],
  server: { host: '127.0.0.1' },
  preview: { host: '127.0.0.1' },
});
