// Runs the bundled command with these arguments, and adds what V8 compiled for it to dist/command.cache.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Script } from 'node:vm';

const CACHE = 'dist/command.cache';
const cachedData = existsSync(CACHE) ? readFileSync(CACHE) : undefined;
const script = new Script(readFileSync('dist/command.cjs', 'utf8'), { filename: 'command.cjs', cachedData });
process.on('exit', () => writeFileSync(CACHE, script.createCachedData()));
script.runInThisContext()(createRequire(import.meta.url));
