import { accessSync, constants, existsSync, mkdtempSync, readFileSync, rmdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../model/input-error';
import * as outputs from '../tb/support/output-file';
import { FORMS, type OutputForm } from '../tb/support/output-forms';
import { recordedDigest } from '../tb/support/output-record';
import type { Report } from '../tb/verdict/report';

export const DEFAULT_OUT = 'out';
export const REPORT_FILES = {
  html: 'report.html',
  json: 'report.json',
  junit: 'junit.xml',
  lcov: 'coverage.lcov',
} as const;

interface Options {
  out?: string;
  junit?: string;
  log?: string;
  vec?: string;
  dut?: string;
  source?: string[];
  map?: string[];
  waves?: boolean;
  force?: boolean;
}

interface Destination {
  /** How a message about it begins. */
  readonly title: string;
  readonly path: string;
  readonly form: OutputForm;
}

/** Leaves nothing behind, since a run may write nothing. */
function folderFault(folder: string, named: string): string | undefined {
  let existing = folder;
  while (!existsSync(existing) && dirname(existing) !== existing) existing = dirname(existing);
  try {
    if (!statSync(existing).isDirectory()) return `${existing === named ? '' : `${existing} `}is a file, not a folder`;
    // Permission bits do not tell all, least of all to root.
    rmdirSync(mkdtempSync(join(existing, '.rtc-tb-')));
    return undefined;
  } catch (error) {
    return outputs.cannotBeWritten(error);
  }
}

function fileFault(path: string): string | undefined {
  if (!existsSync(path)) return /[\\/]$/.test(path) ? 'names a folder, not a file' : folderFault(dirname(path), path);
  if (statSync(path).isDirectory()) return 'is a folder, not a file';
  try {
    accessSync(path, constants.W_OK);
    return undefined;
  } catch (error) {
    return outputs.cannotBeWritten(error);
  }
}

function refuse(title: string, fault: string | undefined): void {
  if (fault !== undefined) throw new InputError(`${title} ${fault}`);
}

const named = (flag: string, path: string | undefined, form: OutputForm): Destination[] =>
  path === undefined ? [] : [{ title: `${flag} ${path}:`, path, form }];

function reportsOf(command: Command): Destination[] {
  if (!command.options.some(({ long }) => long === '--junit')) return [];
  const { out, junit } = command.opts<Options>();
  const inOut = (['html', 'json', 'junit', 'lcov'] as const).flatMap((kind) => {
    const path = out && join(out, REPORT_FILES[kind]);
    return path ? [{ title: `--out ${out}: ${path}`, path, form: FORMS[kind] }] : [];
  });
  return [...inOut, ...named('--junit', junit, FORMS.junit)];
}

/** A replay of release 0.1.0 has no record, but it is unedited if it is no newer than the report that names it. */
function adoptEarlierReplays(folder: string): void {
  const path = join(folder, REPORT_FILES.json);
  try {
    if (!existsSync(path) || recordedDigest(path) !== undefined) return;
    const { command, scenarios } = JSON.parse(readFileSync(path, 'utf8')) as Report;
    for (const name of command === 'verify' ? scenarios.flatMap(({ artifacts }) => artifacts?.vec ?? []) : []) {
      const replay = join(folder, basename(name));
      if (existsSync(replay) && statSync(replay).mtimeMs <= statSync(path).mtimeMs) outputs.adoptOutput(replay);
    }
  } catch {
    // Whatever that file is, it vouches for nothing.
  }
}

function protectInputs(command: Command): void {
  const { dut, source = [], map = [] } = command.opts<Options>();
  outputs.beginCommand();
  const description = dut === undefined || command.name() === 'init' ? [] : [dut];
  const maps = map.map((value) => value.replace(/^@/, ''));
  for (const path of [...command.args, ...source, ...description, ...maps]) {
    if (existsSync(path)) outputs.protectInput(path);
  }
}

/** However this run ends, no verdict of an earlier one is then taken for its own. */
function removeEarlierReports(command: Command): void {
  for (const { path, form } of reportsOf(command)) {
    if (existsSync(path) && fileFault(path) === undefined) outputs.removeOutput(path, form);
  }
}

/** For a command line that was refused, and so may have been read only up to its fault. */
export function removeReportsAfterUsageError(command: Command, words: readonly string[]): void {
  outputs.beginCommand();
  const end = words.includes('--') ? words.indexOf('--') : words.length;
  for (let i = 0; i < end; i++) {
    const [, flag, joined] = /^--(out|junit)(?:=(.*))?$/.exec(words[i]) ?? [];
    if (flag) command.setOptionValue(flag, joined ?? words[++i]);
    else outputs.protectInput(words[i]);
  }
  removeEarlierReports(command);
}

/** Refuses, before any work is done, each place that the command could not or must not write to. */
export function checkDestinations(command: Command): void {
  const { out, log, vec, dut, waves, force } = command.opts<Options>();
  const name = command.name();
  protectInputs(command);
  if (name === 'verify') adoptEarlierReplays(out ?? DEFAULT_OUT);
  removeEarlierReports(command);
  // Only now, so that a file of the user's goes when there is something to put in its place.
  if (force) outputs.forceOutputs();
  if (name === 'init' && dut !== undefined) return refuse(`--dut ${dut}:`, fileFault(dut));

  if (out !== undefined) {
    refuse(`--out ${out}:`, folderFault(out, out));
  } else if (name === 'run' ? waves : (waves || name === 'verify') && existsSync(DEFAULT_OUT)) {
    // Only `run` is sure to write, so the others may still pass in a read-only folder.
    const fault = folderFault(DEFAULT_OUT, DEFAULT_OUT);
    refuse(`--out ${DEFAULT_OUT}:`, fault && `${fault}; that is the default, so name another`);
  }

  const texts = [...named('--log', log === '-' ? undefined : log, FORMS.log), ...named('--vec', vec, FORMS.accesses)];
  const forms = new Map<string, OutputForm>();
  for (const { title, path, form } of [...reportsOf(command), ...texts]) {
    refuse(title, fileFault(path) ?? outputs.refusalOf(path, { form }));
    if (existsSync(path) && !statSync(path).isFile()) continue;
    const identity = outputs.fileIdentity(path);
    if ((forms.get(identity) ?? form) !== form) refuse(title, 'is named twice; the outputs must be different files');
    forms.set(identity, form);
  }
}
