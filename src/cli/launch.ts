#!/usr/bin/env node
// Starts the command, which the build makes into one script with V8's code cache beside it. Most runs are short, and
// loading modules and compiling them would be a large part of each.
import { createRequire } from 'node:module';

// An import of a Node module would load every part of it.
const require = createRequire(import.meta.url);
const { readFileSync } = require('node:fs') as typeof import('node:fs');
const { Script } = require('node:vm') as typeof import('node:vm');

const source = new URL('command.cjs', import.meta.url);
// A V8 of another version ignores the cache.
const cachedData = readFileSync(new URL('command.cache', import.meta.url));
const start = new Script(readFileSync(source, 'utf8'), { filename: source.href, cachedData }).runInThisContext();

// The V8 of Node 20 optimises so early that a short run pays for it and never gains. Later ones lack the flag.
if (process.versions.v8.startsWith('11.')) {
  (require('node:v8') as typeof import('node:v8')).setFlagsFromString('--interrupt-budget=1000000');
}
start(require);
