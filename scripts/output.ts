import { type Command, InvalidArgumentError, Option } from 'commander';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseDuration, type Time } from '../model/kernel/time';
import { lcovReport } from '../tb/report/lcov';
import { type Progress, progressOn, wantsColour } from '../tb/report/progress';
import { outputNotes, writeOutput } from '../tb/support/output-file';
import { FORMS } from '../tb/support/output-forms';
import type { JunitForm } from '../tb/report/junit';
import type { Report } from '../tb/verdict/report';
import { DEFAULT_OUT, REPORT_FILES } from './destinations';
import { COULD_NOT_JUDGE, FAILED, PASSED } from './exit-status';
import { forceOption, jsonOption } from './options';

export interface OutputOptions {
  json?: boolean;
  out?: string;
  /** False after `--no-waves`. */
  waves: boolean;
  window?: Time;
  junit?: string;
  junitForm?: JunitForm;
}

export type ReportOptions = Pick<OutputOptions, 'json' | 'out' | 'junit' | 'junitForm'>;

const EXIT_STATUS = { pass: PASSED, fail: FAILED, error: COULD_NOT_JUDGE } as const;

/* eslint-disable @typescript-eslint/no-require-imports -- each is loaded only when wanted, and `import()` cannot load TypeScript under ts-node */
const terminal = (): typeof import('../tb/report/terminal') => require('../tb/report/terminal');
const junit = (): typeof import('../tb/report/junit') => require('../tb/report/junit');
const html = (): typeof import('../tb/report/html/page') => require('../tb/report/html/page');
const annotations = (): typeof import('../tb/report/annotations') => require('../tb/report/annotations');
/* eslint-enable @typescript-eslint/no-require-imports */

function parseWindow(text: string): Time {
  let window: Time;
  try {
    window = parseDuration(text);
  } catch (error) {
    throw new InvalidArgumentError(`${(error as Error).message}.`);
  }
  if (window.s === 0 && window.ns === 0) throw new InvalidArgumentError('It must be longer than zero.');
  return window;
}

function parsePath(text: string): string {
  if (text === '') throw new InvalidArgumentError('It must not be empty.');
  return text;
}

export function addReportOptions(command: Command): Command {
  return command
    .addOption(jsonOption())
    .option('--out <dir>', 'write report.html, report.json, junit.xml and any waveforms there', parsePath)
    .option('--junit <file>', 'write JUnit XML', parsePath)
    .addOption(
      new Option('--junit-form <form>', "xunit fits the schema of Jenkins's xUnit plugin").choices([
        'default',
        'xunit',
      ]),
    )
    .addOption(forceOption());
}

export function addOutputOptions(command: Command): Command {
  return addReportOptions(command)
    .option('--no-waves', 'write no waveforms')
    .option('--window <duration>', 'keep only this much waveform on either side of a failure, as in 2ms', parseWindow);
}

export const outDir = (options: Pick<OutputOptions, 'out'>): string => options.out ?? DEFAULT_OUT;

export function createProgress(options: Pick<OutputOptions, 'json'>, total: number): Progress {
  return progressOn(process.stderr, total, { failuresOnly: options.json && !process.stderr.isTTY });
}

/** Returns the files that it wrote. */
function saveReports(report: Report, options: ReportOptions): string[] {
  const { out } = options;
  const files: string[] = [];
  if (out !== undefined) {
    files.push(
      writeOutput(join(out, REPORT_FILES.html), html().htmlReport(report, out), FORMS.html),
      writeOutput(join(out, REPORT_FILES.json), `${JSON.stringify(report)}\n`, FORMS.json),
      writeOutput(join(out, REPORT_FILES.junit), junit().junitReport(report, options.junitForm), FORMS.junit),
    );
    if (report.codeCoverage)
      files.push(writeOutput(join(out, REPORT_FILES.lcov), lcovReport(report.codeCoverage), FORMS.lcov));
  }
  if (options.junit !== undefined)
    files.push(writeOutput(options.junit, junit().junitReport(report, options.junitForm), FORMS.junit));
  return files;
}

/** Tells which of the user's files were in the way of this run's. */
function withOutputNotes(report: Report): Report {
  const notes = [...outputNotes].flatMap(([written, note]) => (existsSync(written) ? [note] : []));
  return { ...report, notes: [...report.notes, ...notes] };
}

/** With --json, a run that was ended before it had checked anything says only that. */
function printedObject(report: Report): object {
  const [why] = /^interrupted by \w+/.exec(report.incomplete ?? '') ?? [];
  return why && report.transactions + report.findings.length === 0 ? { verdict: 'error', error: why } : report;
}

/** Writes every form of the report that the options ask for, and sets the exit status. */
export async function finishWithReport(judged: Report, options: ReportOptions): Promise<void> {
  const report = withOutputNotes(judged);
  // Files come first: if one cannot be written, the error is the only JSON object.
  const files = saveReports(report, options);
  if (process.env.GITHUB_ACTIONS === 'true') {
    (options.json ? process.stderr : process.stdout).write(annotations().githubAnnotations(report));
  }
  const text = options.json
    ? `${JSON.stringify(printedObject(report))}\n`
    : terminal().terminalReport(report, { colour: wantsColour(process.stdout), files });
  process.exitCode = EXIT_STATUS[report.verdict];
  await new Promise((resolve) => process.stdout.write(text, resolve));
}
