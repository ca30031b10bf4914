import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './cli';

/** Builds files of docs/examples against rtc_tb.h, with no warning allowed, and gives the program's path. */
export function buildExample(dir: string, sources: string[], ...macros: string[]) {
  const program = join(dir, [sources.at(-1)!.replace(/\W/g, '-'), ...macros].join('-'));
  const flags = ['-std=c99', '-O1', '-Wall', '-Wextra', '-pedantic', '-Werror', '-I', join(ROOT, 'tb/include')];
  const files = sources.map((source) => join(ROOT, 'docs/examples', source));
  execFileSync('cc', [...flags, ...macros.map((macro) => `-D${macro}`), ...files, '-o', program]);
  return program;
}
