import { type Command, Option } from 'commander';
import type { ArtifactOptions } from '../tb/bench/artifacts';
import { addEmulatorOptions } from './emulator-options';
import { integerFrom, partOption } from './options';
import { addOutputOptions, outDir, type OutputOptions } from './output';
import { addRtlOptions } from './rtl-options';

/** The flags that `verify` and `run` share. */
export function addBenchOptions(command: Command): Command {
  return addOutputOptions(addEmulatorOptions(addRtlOptions(command.addOption(partOption()))))
    .option('--internals', "add the RTL's internal signals to the waveforms")
    .option('--seed <n>', 'the seed of everything random', integerFrom(0), 1)
    .addOption(
      new Option('--power-on <contents>', "the reference model's registers at power-on (default: x)").choices([
        'x',
        'random',
      ]),
    );
}

export function artifactOptions(options: OutputOptions & { internals?: boolean }): ArtifactOptions {
  return { dir: outDir(options), waves: options.waves, window: options.window, internals: options.internals };
}
