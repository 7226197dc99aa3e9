// Large inputs are worked on in a second process. V8 aborts a process whose heap is full, and a long parse hears no
// timer or signal; only another process can put the first in words and cut the second short.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { formatOfName, LimitError } from '../index.js';
import { removeDrafts } from './destination.js';
import type { OutputFlags } from './options.js';
import { ENDING_SIGNALS, interruption, STATUS, type Status } from './status.js';
import { isTerminal, say, showProgress, SUPERVISED } from './terminal.js';

/** Less than this is parsed in seconds and fits the heap, so it is spared the start of a process. */
const LARGE_BYTES = 16 * 2 ** 20;
const GZIP_RATIO = 10;
/** These commands put facts in these formats straight into WebAssembly memory, a chunk at a time. */
const STREAMING_COMMANDS = ['run', 'query', 'explain'];
const STREAMED_FORMATS = ['nt', 'csv', 'tsv'];
/** How long the second process has to stop by itself, which lets it name the rule at fault. */
const GRACE_MS = 1000;
const ORPHAN_POLL_MS = 500;

/** Whether the command line names so much input that the work should be supervised. */
export function needsSupervision([command, ...words]: readonly string[]): boolean {
  // A second process would not have the descriptors that such paths stand for.
  if (process.env[SUPERVISED] || words.some((word) => /\/(?:dev|proc\/self)\/(?:fd\/|stderr)/.test(word))) return false;
  const isStreamed = (path: string): boolean =>
    STREAMING_COMMANDS.includes(command) && STREAMED_FORMATS.includes(formatOfName(path) ?? '');
  const weigh = (path: string, isArgument: boolean): number => {
    if (path.startsWith('-') || isStreamed(path) || !(isArgument || formatOfName(path))) return 0;
    try {
      const stats = statSync(path);
      if (!stats.isDirectory()) return stats.size * (/\.gz$/i.test(path) ? GZIP_RATIO : 1);
      return isArgument ? readdirSync(path).reduce((sum, name) => sum + weigh(join(path, name), false), 0) : 0;
    } catch {
      // The word is no path, or the command will say why it cannot be read.
      return 0;
    }
  };
  const inputs = words.filter((_, i) => words[i - 1] !== '-o' && words[i - 1] !== '--output');
  return inputs.reduce((sum, word) => sum + weigh(word, true), 0) >= LARGE_BYTES;
}

/**
 * Runs this command again, and gives its status. Throws what that process could not report itself: the reason of
 * `stop` if it had to be killed, or that memory ran out.
 */
export async function supervise({ output }: OutputFlags, stop: AbortSignal): Promise<Status> {
  const { spawn } = await import('node:child_process');
  // Its messages go to descriptor 3, so that its stderr holds only what V8 has to say.
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    stdio: ['inherit', 'inherit', 'pipe', 2],
    env: { ...process.env, [SUPERVISED]: isTerminal('stderr') ? 'terminal' : 'plain' },
  });
  let crash = '';
  child.stderr!.on('data', (bytes: Buffer) => (crash += bytes.toString()));
  for (const name of ENDING_SIGNALS) process.on(name, () => child.kill(name));
  const killSoon = (): void => void setTimeout(() => child.kill('SIGKILL'), GRACE_MS);
  if (stop.aborted) killSoon();
  else stop.addEventListener('abort', killSoon);

  const [code, signal] = await new Promise<[number | null, NodeJS.Signals | null]>((done, fail) =>
    child.on('error', fail).on('close', (...ending) => done(ending)),
  );
  const isHeapFull = /out of memory|invalid (?:table )?size/i.test(crash);
  if (code !== null && !isHeapFull) {
    if (crash) say(crash.trimEnd());
    return code as Status;
  }
  // The next message replaces any progress that the process left on the terminal.
  if (isTerminal('stderr')) showProgress('');
  if (output) removeDrafts(output, child.pid!);
  stop.throwIfAborted();
  if (isHeapFull) {
    const advice = 'to allow 16 GiB, set NODE_OPTIONS=--max-old-space-size=16384';
    throw new LimitError('max-memory', `the JavaScript heap is full, so the result is incomplete; ${advice}`);
  }
  if (signal === 'SIGKILL')
    throw new LimitError('max-memory', 'the system ended the work, as it does when memory runs out');
  const ending = ENDING_SIGNALS.find((name) => name === signal);
  throw ending ? interruption(ending) : new Error(`the work ended with ${signal}`);
}

/** A supervisor that is killed outright cannot pass that on, so the second process looks for itself. */
export function endWithSupervisor(): void {
  if (!process.env[SUPERVISED]) return;
  const supervisor = process.ppid;
  setInterval(() => process.ppid === supervisor || process.exit(STATUS.limit), ORPHAN_POLL_MS).unref();
}
