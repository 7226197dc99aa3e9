// Bundles the command and the library into dist/. Each dynamic import becomes a chunk, so a run loads only what it uses.
import { chmodSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, transform } from 'esbuild';
import { rollup } from 'rollup';
import { noticesFor } from './licenses.js';

const ENTRIES = {
  chasm: 'src/cli/main.ts',
  index: 'src/index.ts',
  node: 'src/node.ts',
  worker: 'src/worker/index.ts',
  thread: 'src/worker/thread.ts',
};
/** Entries that can meet in one realm share their chunks, and so their error classes. */
const PROGRAMS = [['chasm'], ['index', 'node', 'worker'], ['thread']];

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
  return code.replace(/\bimport\((?=[\w$]+\)[^{])/g, 'import(/* @vite-ignore */ /* webpackIgnore: true */ ');
}

/**
 * esbuild makes a chunk for each set of importers, so N3 alone would take over fifty requests. Rollup knows what a
 * dynamic import finds loaded already, and joins the chunks into a few. This hands it the files, and minifies the result.
 */
function regrouping(files) {
  const texts = new Map(files.map(({ path, text }) => [path, text]));
  return {
    name: 'regrouping',
    resolveId: (id, importer) => !id.startsWith('node:') && resolve(dirname(importer ?? '.'), id),
    load: (id) => texts.get(id),
    renderChunk: async (code) =>
      withBundlerHints((await transform(code, { minify: true, format: 'esm', target: 'es2022' })).code),
  };
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { outputFiles, metafile } = await build({
  absWorkingDir: process.cwd(),
  entryPoints: ENTRIES,
  outdir: 'dist',
  chunkNames: '[name].[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'browser',
  target: 'es2022',
  alias: { '#wasm/kernel': './build/release/kernel.js', '#wasm/dictionary': './build/release/dictionary.js' },
  plugins: [nodeModules],
  metafile: true,
  write: false,
}).catch(() => process.exit(1));

const chunks = [];
for (const entries of PROGRAMS) {
  const input = entries.map((name) => `dist/${name}.js`);
  const program = await rollup({ input, plugins: [regrouping(outputFiles)], treeshake: false });
  const { output } = await program.generate({ chunkFileNames: ({ name }) => `chunks/${name.split('.')[0]}-[hash].js` });
  chunks.push(...output);
}

rmSync('dist/chunks', { recursive: true, force: true });
mkdirSync('dist/chunks', { recursive: true });
for (const { fileName, code } of chunks) writeFileSync(`dist/${fileName}`, code);
chmodSync('dist/chasm.js', 0o755);
const bundled = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', noticesFor(bundled));
