import type { Command } from 'commander';
import { check, type CheckReport } from '../../index.js';
import { documentsOf } from '../inputs.js';
import { perform, type JobFlags } from '../job.js';
import { reportWarning } from '../messages.js';
import { addExamples, addInputOptions, addOutputOption, type InputFlags } from '../options.js';
import { formatStatement } from '../statements.js';
import { formatCount } from '../terminal.js';

export function register(program: Command): void {
  const command = program
    .command('check')
    .description('print the fragment of the rules, and whether the chase is sure to end')
    .argument('[input...]', 'files, folders, or - with --from')
    .action((paths: string[], flags: InputFlags & JobFlags) =>
      perform(flags, async (job) => {
        const report = await check(job.paced(documentsOf(paths, flags)));
        for (const warning of report.warnings) reportWarning(warning);
        await job.write(formatReport(report));
      }),
    );
  addOutputOption(command);
  addInputOptions(command);
  addExamples(command, ['chasm check examples/family.n3', 'chasm check dependencies/ data/ queries/']);
}

function formatReport({ counts, fragments, features, termination, warnings }: CheckReport): string {
  const { guaranteed, reason, cycle } = termination;
  const lines = [
    ...Object.entries(counts).map(([kind, count]) => `${kind}: ${formatCount(count)}`),
    `fragment: ${fragments.join(', ') || 'unrestricted existential rules'}`,
    ...(features.length > 0 ? [`uses: ${features.join(', ')}`] : []),
    `termination: ${guaranteed ? 'the chase is sure to end' : 'the chase may not end'}: ${reason}`,
    ...(cycle.length > 0 ? ['cycle:', ...cycle.map((rule) => `  ${formatStatement(rule)}`)] : []),
    `warnings: ${formatCount(warnings.length)}`,
  ];
  return `${lines.join('\n')}\n`;
}
