import type { Command } from 'commander';
import { join } from 'node:path';
import { InputError } from '../../model/input-error';
import { findPart } from '../../model/parts';
import { ProgramDriver } from '../../tb/host/program-driver';
import { CALL_RULES } from '../../tb/host/rules';
import { hostScenarios, runHost, SLOWEST_GAP_NS } from '../../tb/host/run-host';
import { artifactOptions } from '../bench-options';
import { requirePart } from '../device';
import { untilInterrupted } from '../interruption';
import { collect, durationUpTo, integerFrom, partOption } from '../options';
import { addOutputOptions, createProgress, finishWithReport, type OutputOptions } from '../output';
import { addRuleOptions, type RuleOptions, ruleSwitches } from '../rule-options';
import { packageRoot } from '../version';

interface HostCommandOptions extends OutputOptions, RuleOptions {
  part?: string;
  only?: string[];
  gap?: number[];
  seed: number;
  headerDir?: boolean;
}

const collectGap = (text: string, earlier: number[] = []): number[] => [
  ...earlier,
  durationUpTo(`${SLOWEST_GAP_NS / 1e6}ms`)(text),
];

async function host(command: string[], options: HostCommandOptions): Promise<void> {
  if (options.headerDir) return console.log(join(packageRoot(), 'tb/include'));
  const part = requirePart(options.part === undefined ? undefined : findPart(options.part));
  if (!command[0]) throw new InputError('give the driver after --, as in: rtc-tb host --part 72421 -- ./driver');
  const settings = {
    ...ruleSwitches(options, part, Object.keys(CALL_RULES)),
    ...{ part, seed: options.seed, only: options.only, gapsNs: options.gap, artifacts: artifactOptions(options) },
  };
  const progress = createProgress(options, hostScenarios(settings).length);
  try {
    await untilInterrupted(async (stop) => {
      const report = await runHost(new ProgramDriver(command), { ...settings, stop, onResult: progress.done });
      progress.stop();
      await finishWithReport(report, options);
    });
  } finally {
    progress.stop();
  }
}

export function define(command: Command): void {
  command
    .usage('[options] -- COMMAND...')
    .argument('[command...]', 'the program that runs the driver, and its arguments')
    .addOption(partOption());
  addRuleOptions(addOutputOptions(command))
    .option('--only <glob>', 'run only such scenarios, as in get, 12-hour or set/*/hours; may be repeated', collect)
    .option(
      '--gap <duration>',
      "your CPU's time between two accesses, for the fast and the slow one; may be repeated",
      collectGap,
    )
    .option('--seed <n>', 'the seed of the legal chip that is drawn at random', integerFrom(0), 1)
    .option('--header-dir', 'print the folder of rtc_tb.h, for a C compiler')
    .action(host);
}
