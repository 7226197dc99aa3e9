// Bundles the command and the library into dist/. Each dynamic import becomes a chunk, so a run loads only what it uses.
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { noticesFor } from './licenses.js';

const ENTRIES = {
  chasm: 'src/cli/main.ts',
  index: 'src/index.ts',
  node: 'src/node.ts',
  worker: 'src/worker/index.ts',
  thread: 'src/worker/thread.ts',
};

/** An ES module has no `require`, so commander reaches Node's modules through an import. */
const nodeModules = {
  name: 'node-modules',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:/ }, ({ path, kind }) =>
      kind === 'require-call' ? { path, namespace: 'required' } : { path, external: true },
    );
    bundler.onLoad({ filter: /./, namespace: 'required' }, ({ path }) => ({ contents: requiredModule(path) }));
  },
};

function requiredModule(name) {
  // Both are slow to import, and commander needs child_process only for subcommands that are programs.
  if (name === 'node:child_process') return 'module.exports = {};';
  if (name === 'node:process') return 'module.exports = process;';
  return `import exported from '${name}'; module.exports = exported;`;
}

/** The thread imports a user's built-ins by URL. Minifying drops the comments that tell other bundlers to leave that be. */
function withBundlerHints(code) {
  return code.replace(/\bimport\((?=[\w$]+\))/g, 'import(/* @vite-ignore */ /* webpackIgnore: true */ ');
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { outputFiles, metafile } = await build({
  absWorkingDir: process.cwd(),
  entryPoints: ENTRIES,
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  minify: true,
  format: 'esm',
  platform: 'browser',
  target: 'es2022',
  alias: { '#wasm/kernel': './build/release/kernel.js', '#wasm/dictionary': './build/release/dictionary.js' },
  plugins: [nodeModules],
  metafile: true,
  write: false,
}).catch(() => process.exit(1));

mkdirSync('dist/chunks', { recursive: true });
for (const { path, text } of outputFiles.toSorted((a, b) => b.path.length - a.path.length)) {
  const mode = text.startsWith('#!') ? 0o755 : 0o644;
  writeFileSync(`${path}.${process.pid}`, withBundlerHints(text), { mode });
  renameSync(`${path}.${process.pid}`, path);
}
const bundled = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', noticesFor(bundled));
