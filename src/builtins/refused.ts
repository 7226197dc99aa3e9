/** Built-ins of other reasoners that Chasm does not run, by the reason. `os:*` is a whole namespace. */
export const REFUSED: readonly (readonly [reason: string, names: readonly string[]])[] = [
  [
    'reads the network or a file',
    [
      'log:content',
      'log:semantics',
      'log:semanticsOrError',
      'log:semanticsWithImportsClosure',
      'log:imports',
      'log:ask',
      'log:definitiveDocument',
      'log:definitiveService',
      'e:fileString',
      'db:*',
    ],
  ],
  ['reads the environment', ['os:*']],
  ['runs a program', ['log:shell', 'e:exec', 'e:shell', 'e:derive', 'e:calculate', 'prolog:*']],
  ['reads the clock or is random', ['time:gmTime', 'time:localTime', 'log:uuid', 'e:random']],
  [
    'runs rules that are data',
    ['log:conclusion', 'log:supports', 'log:call', 'log:callWithOptional', 'log:ifThenElseIn'],
  ],
  ['turns text into graphs, or graphs into text', ['log:parsedAsN3', 'log:n3String']],
];

export function refusalOf(name: string): string | undefined {
  const namespace = `${name.slice(0, name.indexOf(':'))}:*`;
  return REFUSED.find(([, names]) => names.includes(name) || names.includes(namespace))?.[0];
}
