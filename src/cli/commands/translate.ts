import { Option, type Command } from 'commander';
import { translate, type ProgramFormat } from '../../index.js';
import { documentsOf } from '../inputs.js';
import { perform } from '../job.js';
import { addExamples, addInputOptions, addOutputOption, type InputFlags, type OutputFlags } from '../options.js';

interface TranslateFlags extends InputFlags, OutputFlags {
  readonly to: ProgramFormat;
  readonly tr?: boolean;
}

const FORMATS: readonly ProgramFormat[] = ['dlgp', 'n3', 'pnf', 'ruleml', 'rls', 'asp'];

export function register(program: Command): void {
  const command = program
    .command('translate')
    .description('print the same knowledge in another syntax')
    .argument('[input...]', 'files, folders, or - with --from')
    .addOption(new Option('--to <format>', 'the syntax to write').choices(FORMATS).makeOptionMandatory())
    .option('--tr', 'write triples as tr(s, p, o)')
    .action((paths: string[], flags: TranslateFlags) =>
      perform(flags, async (job) => {
        const options = { to: flags.to, tr: flags.tr, onWarning: job.options.onWarning };
        await job.write(await translate(job.paced(documentsOf(paths, flags)), options));
      }),
    );
  addOutputOption(command);
  addInputOptions(command);
  addExamples(command, ['chasm translate examples/family.n3 --to dlgp', 'chasm translate ontology.owl --to rls']);
}
