import { type Command, InvalidArgumentError, Option } from 'commander';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Report } from '../../tb/verdict/report';
import { addBenchOptions } from '../bench-options';
import { chooseDevice } from '../device';
import { collect, integerFrom } from '../options';
import type { RunObserver, VerifyOptions } from './verify-options';

function parseShard(text: string): Report['shard'] {
  const [index, count] = /^\d{1,6}\/\d{1,6}$/.test(text) ? text.split('/').map(Number) : [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('It must be I/N with I from 1 to N, as in 2/4.');
}

async function verify(sources: string[], options: VerifyOptions, observer?: RunObserver): Promise<void> {
  // The suite is loaded while Yosys, in a process of its own, reads the design.
  const [chosen, { runVerify }] = await Promise.all([
    chooseDevice(sources, options),
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- `import()` cannot load TypeScript under ts-node
    nextTurn().then(() => require('./verify-run') as typeof import('./verify-run')),
  ]);
  await runVerify(chosen, sources, options, observer);
}

export function define(command: Command): void {
  addBenchOptions(command.argument('[sources...]', 'Verilog, SystemVerilog or VHDL files'))
    .addOption(
      new Option(
        '--level <level>',
        'quick needs at most 60 RTC seconds and full 300; deep adds races, the whole century and long waits (default: deep on the built-in engine, else full)',
      ).choices(['quick', 'full', 'deep']),
    )
    .option('--only <glob>', 'run only the scenarios with such a name or requirement; may be repeated', collect)
    .option('--random <n>', 'also play this many random sequences; with --only random, nothing else', integerFrom(0))
    .option('--jobs <n>', 'how many simulators or threads run at once (default: one a core)', integerFrom(1))
    .option('--shard <i/n>', 'run the i-th of n equal parts of the suite', parseShard)
    .option('--keep-all', 'keep the waveform and the vector file of passing scenarios too')
    .option('--failed', 'run only the scenarios that failed or were blocked the last time')
    .option('--watch', 'run again whenever a source is saved, the failed scenarios first')
    .action((sources: string[], options: VerifyOptions) => {
      if (!options.watch) return verify(sources, options);
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- as above
      return (require('../watch/watch') as typeof import('../watch/watch')).watch(sources, options, verify);
    });
}
