import { Option, type Command } from 'commander';
import { formatOfName, type FactFormat, type Selection } from '../../index.js';
import { documentsOf } from '../inputs.js';
import { perform, type Job, type JobFlags } from '../job.js';
import { reportWarning } from '../messages.js';
import { addChaseOption, addExamples, addInputOptions, addLimitOptions, addOutputOption } from '../options.js';
import type { ChaseFlags, InputFlags } from '../options.js';
import { chase, load } from '../reasoning.js';

interface RunFlags extends InputFlags, ChaseFlags, JobFlags {
  readonly all?: boolean;
  readonly to?: FactFormat;
  readonly count?: boolean;
  readonly strings?: boolean;
}

const FORMATS: readonly FactFormat[] = ['n3', 'ttl', 'nt', 'dlgp', 'csv', 'tsv'];

export function register(program: Command): void {
  const command = program
    .command('run')
    .description('print the facts that the rules derive')
    .argument('[input...]', 'files, folders, or - with --from')
    .option('--all', 'print the given facts too')
    .addOption(new Option('--to <format>', 'by default n3 for RDF input, and otherwise dlgp').choices(FORMATS))
    .option('--count', 'print only the number of facts')
    .addOption(new Option('--query <file>', 'print only what the rules of this file conclude').conflicts('all'))
    .addOption(new Option('--strings', 'print the values of log:outputString').conflicts(['count', 'to']))
    .action((paths: string[], flags: RunFlags) => perform(flags, (job) => run(job, paths, flags)));
  addOutputOption(command);
  addLimitOptions(command);
  addChaseOption(command);
  addInputOptions(command);
  addExamples(command, [
    'chasm run examples/family.n3',
    'chasm run rules.n3 facts.nt.gz --to nt -o derived.nt',
    'chasm run rules.dlgp data/ --count --stats',
    'cat data.ttl | chasm run rules.n3 - --from ttl',
  ]);
}

async function run(job: Job, paths: readonly string[], flags: RunFlags): Promise<void> {
  const documents = documentsOf(paths, flags);
  warnOfExtension(flags);
  const reasoner = await load(job, documents, { chase: flags.chase });
  await chase(job, reasoner);

  const select: Selection = flags.query !== undefined ? 'conclusions' : flags.all ? 'all' : 'derived';
  if (flags.count) await job.write(`${reasoner.count(select)}\n`);
  else if (flags.strings) await job.write(await job.interruptible(() => reasoner.strings()));
  else await job.write(reasoner.write({ format: flags.to, select }));
}

/** The name of the output does not choose its format, which someone who writes `-o out.nt` may expect. */
function warnOfExtension({ output, to, count, strings }: RunFlags): void {
  const format = output === undefined ? undefined : formatOfName(output);
  if (to || count || strings || !(format === 'nt' || format === 'csv' || format === 'tsv')) return;
  reportWarning({ code: 'extension', message: `${output} is not written as ${format} unless you add --to ${format}` });
}
