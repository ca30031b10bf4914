import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { InputError } from '../../model/input-error';
import { type Command, startChild } from './children';

const MAX_OUTPUT = 1 << 26;
const SHOWN_LINES = 40;

/** A tool refused the sources. The message is the tool's own. */
export class CompileError extends InputError {}

/** The file name of a program. */
export const executable = (name: string): string => (process.platform === 'win32' ? `${name}.exe` : name);

export function findOnPath(fileName: string): string | undefined {
  const paths = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, fileName));
  return paths.find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return statSync(path).isFile();
    } catch {
      return false;
    }
  });
}

export const isInstalled = (program: string): boolean => findOnPath(executable(program)) !== undefined;

export interface Outcome {
  readonly ok: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs a tool to its end, or until its output matches `enough`. Lines end in LF on every platform. */
export function tryTool(command: Command, enough?: RegExp): Promise<Outcome> {
  const child = startChild(command);
  child.process.stdin.end();
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child.process[name].setEncoding('utf8').on('data', (text: string) => {
      if (output[name].length >= MAX_OUTPUT) return;
      // A CRLF may be split between two pieces.
      if (text.startsWith('\n') && output[name].endsWith('\r')) output[name] = output[name].slice(0, -1);
      output[name] += text.replaceAll('\r\n', '\n');
      if (enough?.test(output[name])) child.kill();
    });
  }
  return new Promise((resolve) => {
    child.process.once('error', (error) => resolve({ ok: false, stdout: '', stderr: error.message }));
    child.process.once('close', (status) => resolve({ ok: status === 0, ...output }));
  });
}

export function refusal({ stdout, stderr }: Outcome): CompileError {
  const lines = (stderr.trim() || stdout.trim() || 'it ended without a message').split('\n');
  // Warnings may come first, and by the hundred.
  const firstError = lines.findIndex((line) => /\berror\b/i.test(line));
  const shown = lines.slice(lines.length > SHOWN_LINES ? Math.max(0, firstError - 2) : 0);
  return new CompileError([...shown.slice(0, SHOWN_LINES), ...(shown.length > SHOWN_LINES ? ['...'] : [])].join('\n'));
}

/** Resolves to the tool's standard output. */
export async function runTool(program: string, args: readonly string[], folder: string): Promise<string> {
  const outcome = await tryTool({ program, args, folder });
  if (!outcome.ok) throw refusal(outcome);
  return outcome.stdout;
}
