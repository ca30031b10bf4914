import type { Command } from 'commander';
import { join } from 'node:path';
import { InputError } from '../../model/input-error';
import { findPart } from '../../model/parts';
import type { Part } from '../../model/parts/part';
import { type Driver, SLOWEST_GAP_NS } from '../../tb/host/driver';
import { ProgramDriver } from '../../tb/host/program-driver';
import { CALL_RULES } from '../../tb/host/rules';
import { hostScenarios, runHost } from '../../tb/host/run-host';
import { protectInput } from '../../tb/support/output-file';
import { artifactOptions } from '../bench-options';
import { partOfDutFile, requirePart } from '../device';
import { untilInterrupted } from '../interruption';
import { collect, durationUpTo, integerFrom, partOption } from '../options';
import { addOutputOptions, createProgress, finishWithReport, type OutputOptions } from '../output';
import { addRtlOptions, type RtlOptions } from '../rtl-options';
import { addRuleOptions, type RuleOptions, ruleSwitches } from '../rule-options';
import { packageRoot } from '../version';

interface HostCommandOptions extends OutputOptions, RtlOptions, RuleOptions {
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

const RTL_ONLY = ['sim', 'top', 'define', 'param', 'include'] as const;

function checkSubject(command: readonly string[], options: HostCommandOptions): void {
  if (options.dut === undefined) {
    const stray = RTL_ONLY.find((flag) => options[flag] !== undefined);
    if (stray) throw new InputError(`--${stray} is for a controller, and no --dut was given`);
    if (!command[0]) throw new InputError('give a driver after --, as in "-- ./driver", or a controller with --dut');
  } else if (command.length > 0 || options.gap) {
    throw new InputError(
      `${options.gap ? '--gap' : 'a command'} is for a driver, and --dut for a controller; give one`,
    );
  }
}

async function controller(part: Part, options: RtlOptions, onProgress: (text: string) => void): Promise<Driver> {
  /* eslint-disable @typescript-eslint/no-require-imports -- loaded only for RTL, and `import()` cannot load TypeScript under ts-node */
  const { describeDut, compileDesign } = require('../../tb/rtl') as typeof import('../../tb/rtl');
  const { ControllerDriver } =
    require('../../tb/host/controller/controller-driver') as typeof import('../../tb/host/controller/controller-driver');
  /* eslint-enable @typescript-eslint/no-require-imports */
  const dut = await describeDut({ ...options, sources: [], part, isController: true });
  dut.design.dependencies.forEach(protectInput);
  return new ControllerDriver(dut, dut.controller!, await compileDesign(dut, { onProgress }));
}

async function host(command: string[], options: HostCommandOptions): Promise<void> {
  if (options.headerDir) return console.log(join(packageRoot(), 'tb/include'));
  checkSubject(command, options);
  const part = requirePart(options.part === undefined ? partOfDutFile(options.dut) : findPart(options.part));
  const settings = {
    ...ruleSwitches(options, part, Object.keys(CALL_RULES)),
    ...{ part, seed: options.seed, only: options.only, gapsNs: options.gap, artifacts: artifactOptions(options) },
  };
  const progress = createProgress(options, hostScenarios(settings).length);
  try {
    const driver =
      options.dut === undefined ? new ProgramDriver(command) : await controller(part, options, progress.note);
    await untilInterrupted(async (stop) => {
      const report = await runHost(driver, { ...settings, stop, onResult: progress.done });
      progress.stop();
      await finishWithReport(report, options);
    });
  } finally {
    progress.stop();
  }
}

export function define(command: Command): void {
  command
    .usage('[options] (-- COMMAND... | --dut FILE)')
    .argument('[command...]', 'the program that runs the driver, and its arguments')
    .addOption(partOption());
  addRuleOptions(addOutputOptions(addRtlOptions(command)))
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
