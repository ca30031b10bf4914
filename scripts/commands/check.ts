import { type Command, InvalidArgumentError, Option } from 'commander';
import { findPart } from '../../model/parts';
import { checkCapture } from '../../tb/capture/check-capture';
import { GLITCH_RULE } from '../../tb/capture/sampled-feed';
import { radixNamed } from '../../tb/trace/read/csv-values';
import { AS_PER_SECOND, parsePeriod, parseRate } from '../../tb/trace/read/time-units';
import { collect, requiredPartOption } from '../options';
import { untilInterrupted } from '../interruption';
import { addOutputOptions, finishWithReport, outDir, type OutputOptions } from '../output';
import { addRuleOptions, type RuleOptions, ruleSwitches } from '../rule-options';

interface Options extends OutputOptions, RuleOptions {
  part: string;
  map?: string[];
  scope?: string;
  resolution?: bigint;
  timeStep?: bigint;
  glitch?: bigint;
  radix?: string;
  log?: string;
  vec?: string;
  firstReadEdge?: '8' | '9';
}

function parseLength(text: string): bigint {
  const rate = parseRate(text);
  const period = rate ? AS_PER_SECOND / rate : parsePeriod(text);
  if (period && period <= AS_PER_SECOND) return period;
  throw new InvalidArgumentError('It must be a time of up to 1s or a rate, as in 10ns or 24MHz.');
}

const parseLengthOrZero = (text: string): bigint => (/^0(?: ?[munpf]?s)?$/i.test(text) ? 0n : parseLength(text));

async function check(path: string, options: Options, stop: AbortSignal): Promise<void> {
  const { map, scope, log, vec, window } = options;
  const part = findPart(options.part);
  const keep = options.out === undefined ? 'on-failure' : 'always';
  const terminal = options.json ? process.stderr : process.stdout;
  // Only a capture has glitches, so the part's rules do not know of them.
  const switchedOff = (options.off ?? []).flatMap((list) => list.split(','));
  const rules = switchedOff.filter((name) => name.trim().toLowerCase() !== GLITCH_RULE);
  const { strict, off = [] } = ruleSwitches({ ...options, off: rules }, part);
  const report = await checkCapture(path, {
    stop,
    strict,
    off: rules.length < switchedOff.length ? [...off, GLITCH_RULE] : off,
    part,
    map,
    scope,
    resolutionAs: options.resolution,
    timeStepAs: options.timeStep,
    glitchAs: options.glitch,
    radix: radixNamed(options.radix ?? ''),
    firstReadEdge: options.firstReadEdge === '9' ? 9 : 8,
    waves: options.waves ? { dir: outDir(options), keep, window } : undefined,
    log: log === '-' ? (text) => void terminal.write(text) : log,
    vec,
  });
  await finishWithReport(report, options);
}

export function define(command: Command): void {
  command
    .argument('<capture>', 'a VCD, FST, CSV or sigrok .sr file; - for standard input')
    .addOption(requiredPartOption())
    .option('--map <pin=signal>', 'where a pin is; also a comma list, or a file of them; may be repeated', collect)
    .option('--scope <path>', 'find pins by name in this scope only')
    .option('--resolution <period>', "the analyser's sample period or rate, as in 10ns or 24MHz", parseLengthOrZero)
    .option('--time-step <period>', "the length of one step of the file's times, where they count samples", parseLength)
    .option('--glitch <width>', 'ignore pulses up to this long, not one sample; 0 makes them count', parseLengthOrZero)
    .addOption(new Option('--radix <base>', 'of the buses in a CSV that does not say').choices(['hex', 'dec', 'bin']))
    .option('--log <file>', 'write the decoded accesses; - prints them')
    .option('--vec <file>', 'write the accesses as a vector file for `run`')
    .addOption(new Option('--first-read-edge <n>', 'RTC-4513: the CLK rise that launches data').choices(['8', '9']))
    // A script may pass the same shared flags to every command.
    .addOption(new Option('--seed <n>').hideHelp());
  addRuleOptions(addOutputOptions(command)).action((path: string, options: Options) =>
    untilInterrupted((stop) => check(path, options, stop)),
  );
}
