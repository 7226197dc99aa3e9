import { readFileSync } from 'node:fs';

/** The fenced blocks of one language in a Markdown file of the project. */
export function samplesIn(file: string, language: string): string[] {
  const text = readFileSync(new URL(`../../${file}`, import.meta.url), 'utf8');
  return Array.from(text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, 'gms')), ([, code]) => code);
}

/** A sample tells what it prints in a comment after `console.log(…);`, with commas between the lines. */
export function printedBy(sample: string): string[] {
  return Array.from(sample.matchAll(/console\.log\(.*\); \/\/ (.*)/g), ([, comment]) => comment.split(', ')).flat();
}
