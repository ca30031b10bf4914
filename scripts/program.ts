import { writeSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { InputError } from '../model/input-error';
import { SimulationError } from '../model/kernel/simulation-error';
import { beforeDyingOfSignal } from '../tb/support/signal-exit';
import { checkDestinations, removeReportsAfterUsageError } from './destinations';
import { COULD_NOT_JUDGE, PASSED } from './exit-status';
import { guardStandardStreams } from './machine-faults';
import { packageVersion } from './version';

/** A file of scripts/commands. Its action sets `process.exitCode`. */
interface CommandModule {
  define(command: Command): void;
}

/** Only the command that runs is loaded, which keeps start-up short. */
const SUMMARIES: Readonly<Record<string, string>> = {
  verify: 'run the conformance suite on RTL, or on the reference model',
  run: 'play vector files on the reference model or on RTL',
  host: 'judge a driver or an RTL controller, across every carry',
  check: 'judge a VCD, FST or CSV capture',
  signals: "list a capture's signals",
  init: "draft a DUT file from the top module's ports",
  parts: 'show pins, limits and behaviour differences',
  export: 'write portable vectors, a stand-alone testbench or a timing checker',
  merge: 'join the reports of several shards',
  mutate: 'run the suite against faulty devices',
  margin: "show a CPU's slack on every bus limit",
  drift: 'estimate clock error and back-up life',
};

function buildProgram(wanted: readonly string[]): Command {
  const program = new Command('rtc-tb')
    .description('Verification testbench for the MSM6242B, RTC-62421, RTC-72421 and RTC-4513 real-time clocks')
    .option('--version', 'print the version')
    .on('option:version', () => {
      console.log(packageVersion());
      throw new CommanderError(PASSED, 'commander.version', '');
    })
    .hook('preAction', (_, command) => checkDestinations(command))
    .exitOverride();
  for (const [name, summary] of Object.entries(SUMMARIES)) {
    const command = program.command(name).description(summary);
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- `import()` cannot load TypeScript under ts-node
    if (wanted.includes(name)) (require(`./commands/${name}`) as CommandModule).define(command);
  }
  return program;
}

/** The text for an error that the user can act on; nothing for a bug of ours. */
function explain(error: unknown): string | undefined {
  if (error instanceof InputError || error instanceof SimulationError) return error.message;
  const isSystemError = error instanceof Error && 'syscall' in error;
  return isSystemError ? error.message : undefined;
}

const errorObject = (message: string): string => JSON.stringify({ verdict: 'error', error: message });

function reportSignal(signal: NodeJS.Signals): void {
  // An exit status means that the one object has been printed.
  if (process.exitCode === undefined) writeSync(process.stdout.fd, `${errorObject(`interrupted by ${signal}`)}\n`);
}

export async function runCommandLine(words: readonly string[]): Promise<void> {
  guardStandardStreams();
  // The words after `--` may be the flags of a user's program.
  const wantsJson = words.slice(0, words.includes('--') ? words.indexOf('--') : undefined).includes('--json');
  if (wantsJson) beforeDyingOfSignal(reportSignal);
  let program: Command | undefined;
  try {
    program = buildProgram(words[0] === 'help' ? words.slice(1, 2) : words.slice(0, 1));
    await program.parseAsync(words, { from: 'user' });
    process.exitCode ??= PASSED;
  } catch (error) {
    const isUsage = error instanceof CommanderError;
    process.exitCode = isUsage && error.exitCode === 0 ? PASSED : COULD_NOT_JUDGE;
    if (process.exitCode === PASSED) return;
    const refused = isUsage && program?.commands.find((command) => command.name() === words[0]);
    if (refused) removeReportsAfterUsageError(refused, words.slice(1));
    const message = isUsage ? error.message : (explain(error) ?? `internal error: ${(error as Error).stack}`);
    if (!isUsage) console.error(`rtc-tb: ${message}`);
    if (wantsJson) console.log(errorObject(message));
  }
}
