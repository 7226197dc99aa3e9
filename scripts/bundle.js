// Bundles the command and the library into dist/. Each dynamic import becomes a chunk, so a run loads only what it uses.
import { mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const CHUNKS = join(ROOT, 'dist', 'chunks');
const ENTRIES = { chasm: 'src/cli/main.ts', index: 'src/index.ts', node: 'src/node.ts' };
/** A command that is still running may yet import a chunk of the build that it started from. */
const STALE_AFTER_MS = 5 * 60_000;

const embeddedWasm = {
  name: 'embedded-wasm',
  setup(bundler) {
    bundler.onResolve({ filter: /^#wasm\// }, ({ path }) => ({
      path: join(ROOT, 'build', 'release', `${path.slice('#wasm/'.length)}.js`),
    }));
  },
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

function writeAtomically(path, contents, mode) {
  const temporary = `${path}.${process.pid}`;
  writeFileSync(temporary, contents, { mode });
  renameSync(temporary, path);
}

const { outputFiles } = await build({
  absWorkingDir: ROOT,
  entryPoints: ENTRIES,
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'browser',
  target: 'es2022',
  write: false,
  plugins: [embeddedWasm, nodeModules],
}).catch(() => process.exit(1));

mkdirSync(CHUNKS, { recursive: true });
// Chunks come first, so that an entry never names one that is not there.
const isChunk = ({ path }) => dirname(path) === CHUNKS;
for (const { path, contents } of outputFiles.toSorted((a, b) => isChunk(b) - isChunk(a)))
  writeAtomically(path, contents, path === join(ROOT, 'dist', 'chasm.js') ? 0o755 : 0o644);
for (const name of readdirSync(CHUNKS)) {
  const stats = statSync(join(CHUNKS, name), { throwIfNoEntry: false });
  if (stats && Date.now() - stats.mtimeMs > STALE_AFTER_MS) rmSync(join(CHUNKS, name), { force: true });
}
