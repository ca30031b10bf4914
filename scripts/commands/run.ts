import type { Command } from 'commander';
import { statSync } from 'node:fs';
import { InputError } from '../../model/input-error';
import { findPart } from '../../model/parts';
import type { Part } from '../../model/parts/part';
import { runJobs } from '../../tb/bench/run-jobs';
import { runVector, vectorName } from '../../tb/bench/run-vectors';
import { Waivers } from '../../tb/bench/waivers';
import { assembleReport } from '../../tb/bench/assemble';
import { estimateRunTime, type Task } from '../../tb/dut/slow-clock';
import { VectorFile } from '../../tb/vector/vector-file';
import { markIncomplete } from '../../tb/verdict/incomplete';
import { addBenchOptions, artifactOptions } from '../bench-options';
import { chooseDevice, type DeviceOptions, partOfDutFile } from '../device';
import { untilInterrupted } from '../interruption';
import { collect } from '../options';
import { createProgress, finishWithReport, type OutputOptions } from '../output';
import { addRuleOptions, type RuleOptions, ruleSwitches } from '../rule-options';

interface RunOptions extends DeviceOptions, OutputOptions, RuleOptions {
  source?: string[];
}

function openAll(paths: readonly string[], forced: Part | undefined, fallback: Part | undefined): VectorFile[] {
  const files = paths.map((path) => new VectorFile(path, forced, undefined, fallback));
  const other = files.find(({ part }) => part.name !== files[0].part.name);
  if (other)
    throw new InputError(
      `${other.path} is for the ${other.part.name} and ${files[0].path} for the ${files[0].part.name}; run them apart, or give --part`,
    );
  return files;
}

/** Files of one name in different folders must not share a waveform. */
function uniqueName(files: readonly VectorFile[], index: number): string {
  const name = vectorName(files[index].path);
  const earlier = files
    .slice(0, index)
    .filter(({ path }) => vectorName(path).toLowerCase() === name.toLowerCase()).length;
  return earlier === 0 ? name : `${name}.${earlier + 1}`;
}

async function run(paths: string[], options: RunOptions): Promise<void> {
  const forced = options.part === undefined ? undefined : findPart(options.part);
  const files = openAll(paths, forced, partOfDutFile(options.dut));
  const { part } = files[0];
  const switches = ruleSwitches(options, part);
  const chosen = await chooseDevice(options.source ?? [], options, part);
  const progress = createProgress(options, files.length);
  try {
    const device = await chosen.build(part, progress.note);
    const slowNote = await chosen.slowNote?.(device);
    if (slowNote) {
      const tasks = paths.map(
        (path): Task =>
          (standIn) =>
            runVector(new VectorFile(path, part), { device: standIn }),
      );
      // A pipe can be read only once.
      const canRehearse = paths.every((path) => statSync(path).isFile());
      progress.note(`${canRehearse ? await estimateRunTime(device, part, tasks, 1) : ''}${slowNote}.`);
    }
    const waivers = new Waivers(device.traits.waivers);
    const artifacts = artifactOptions(options);
    await untilInterrupted(async (stop) => {
      const { outcomes, incomplete } = await runJobs(
        files.map(
          (file, i) => () => runVector(file, { ...switches, device, artifacts, name: uniqueName(files, i), stop }),
        ),
        {
          stop,
          jobsStop: true,
          onOutcome: (outcome) => {
            waivers.apply(outcome);
            // The report of a single file follows at once.
            progress.done(outcome.result, files.length > 1 ? waivers.unexcused(outcome.findings) : []);
          },
        },
      );
      progress.stop();
      const report = { ...assembleReport('run', part, device, outcomes, waivers.results), seed: options.seed };
      await finishWithReport(incomplete ? markIncomplete(report, incomplete) : report, options);
    });
  } finally {
    progress.stop();
  }
}

export function define(command: Command): void {
  addRuleOptions(addBenchOptions(command.argument('<files...>', 'vector files')))
    .option('--source <file>', 'an HDL source to play them on; may be repeated', collect)
    .action(run);
}
