// Bundles the command: dist/chasm.js starts dist/command.cjs, with the code cache dist/command.cache.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { devNull } from 'node:os';
import { build } from 'esbuild';

/** The cache holds the functions that these runs call. Others are compiled when they are needed. */
const WARM_UP = [
  ['run', 'examples/family.n3', '--count'],
  ['run', 'examples/family.n3', '--to', 'nt', '-o', devNull],
  ['query', 'examples/flights'],
  ['classify', 'examples/orchestra.ofn'],
];

/** Commander needs this module, which is slow to load, only for subcommands that are programs. */
const lighterCommander = {
  name: 'lighter-commander',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      importer.includes('commander') ? { path, namespace: 'unused' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
  },
};

/** `options` are those of esbuild that the library is bundled with. Returns the files that went in. */
export async function bundleCommand(options) {
  const shared = { ...options, external: ['node:*'] };
  const { metafile } = await build({
    ...shared,
    entryPoints: ['src/cli/main.ts'],
    outfile: 'dist/command.cjs',
    format: 'cjs',
    minify: true,
    supported: { 'dynamic-import': false },
    banner: { js: '(function (require) { "use strict";' },
    footer: { js: '})' },
    plugins: [lighterCommander],
  });
  await build({ ...shared, entryPoints: ['src/cli/launch.ts'], outfile: 'dist/chasm.js', format: 'esm' });
  chmodSync('dist/chasm.js', 0o755);

  rmSync('dist/command.cache', { force: true });
  for (const args of WARM_UP) execFileSync(process.execPath, ['scripts/warm-up.js', ...args]);
  return Object.keys(metafile.inputs);
}
