// The programs that are measured, and how each is started.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const script = (path) => [process.execPath, fileURLToPath(new URL(path, import.meta.url))];

export const TOOLS = {
  chasm: { command: script('../dist/chasm.js') },
  incremental: { command: script('drivers/incremental.js') },
  'N3.js': { command: script('drivers/n3js.js') },
  gringo: { command: ['gringo', '-W', 'none'], debianPackage: 'gringo' },
  EYE: { command: ['eye.pvm', '--nope', '--quiet'], debianPackage: 'eye' },
  Konclude: { command: ['Konclude', 'classification', '-w', '2'], debianPackage: 'konclude' },
};

export function isInstalled(tool) {
  const { command, debianPackage } = TOOLS[tool];
  return !debianPackage || process.env.PATH.split(delimiter).some((folder) => existsSync(join(folder, command[0])));
}

export function commandLine(tool, args) {
  return [...TOOLS[tool].command, ...args];
}
