import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { extname, join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../model/input-error';
import { count } from '../../tb/support/phrases';
import type { ScenarioResult } from '../../tb/verdict/report';
import type { Verify, VerifyOptions } from '../commands/verify-options';
import { changesSince } from './changes';
import { type Failures, hasFailed } from './last-failures';
import { filesOf, nextChange } from './watched-files';

/** For a run that is too busy to notice that it should end. */
const GRACE_MS = 1000;
/** The next run's process is started after this long, so that it does not delay this one's first result. */
const HEAD_START_MS = 3000;

let isWatchedRun = false;

export function beginWatchedRun(): void {
  isWatchedRun = true;
}

/** With --json, standard output has one report a line and nothing else. */
const say = ({ json }: VerifyOptions, text: string): void =>
  void (json ? process.stderr : process.stdout).write(`${text}\n`);

/** The last failures come first for a quick answer. The whole suite then runs in its own order, which causes rely on. */
async function watchedRun(sources: string[], options: VerifyOptions, verify: Verify): Promise<void> {
  const tried: ScenarioResult[] = [];
  const onRetry = (result: ScenarioResult, before: Failures): void => {
    if (before.get(result.name)?.blocked) return;
    if (result.status === 'pass') say(options, `now passes   ${result.name}`);
    else if (hasFailed(result) && !tried.some(hasFailed)) say(options, `still fails  ${result.name}`);
    tried.push(result);
  };
  await verify(sources, options, {
    onRetry,
    afterRetries: () => {
      const passing = tried.filter(({ status }) => status === 'pass').length;
      say(options, `Mended so far: ${passing} of ${count(tried.length, 'failed scenario')}. Running the rest.`);
    },
    afterReport: (report, before) => before && say(options, `\n${changesSince(before, report).join('\n')}`),
  });
}

/** A process for each run: it can be ended at any point, and reads adapters afresh. */
const startRun = (): ChildProcess => fork(join(__dirname, `run${extname(__filename)}`));

async function end(run: ChildProcess, ended: Promise<unknown>): Promise<void> {
  if (run.connected) run.disconnect();
  const timer = setTimeout(() => run.kill('SIGKILL'), GRACE_MS);
  await ended;
  clearTimeout(timer);
}

/** Runs `verify` now and after each change of the device's files. It ends only by a signal. */
export async function watch(sources: string[], options: VerifyOptions, verify: Verify): Promise<void> {
  if (isWatchedRun) return watchedRun(sources, options, verify);
  let files = filesOf(sources, options);
  if (files.length === 0) throw new InputError('--watch needs files to watch: give sources, or --dut');
  for (let run = startRun(); ;) {
    const change = nextChange(files);
    const ended = run.connected ? once(run, 'exit') : Promise.resolve();
    run.send(process.argv.slice(2), () => undefined);
    await Promise.race([ended, change, sleep(HEAD_START_MS)]);
    const next = startRun();
    if (await Promise.race([ended.then(() => true), change.then(() => false)]))
      say(options, `Watching ${count(files.length, 'file')}; Ctrl-C ends it.`);
    const changed = await change;
    await end(run, ended);
    const time = new Date().toTimeString().slice(0, 8);
    say(options, `\n--- ${time} ${changed.map((path) => relative('.', path)).join(', ')} changed`);
    // A file that a syntax error hides for now is still part of the device.
    files = [...new Set([...files, ...filesOf(sources, options)])];
    run = next;
  }
}
