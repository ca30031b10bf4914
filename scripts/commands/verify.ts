import { type Command, InvalidArgumentError, Option } from 'commander';
import { availableParallelism } from 'node:os';
import type { Part } from '../../model/parts/part';
import { estimateRunTime, type Task } from '../../tb/dut/slow-clock';
import type { Report } from '../../tb/verdict/report';
import { atLevel, defaultLevel, selectJobs } from '../../tb/suite/levels';
import { type Job, runSuite } from '../../tb/suite/run-suite';
import type { Level } from '../../tb/suite/select';
import { addBenchOptions, artifactOptions } from '../bench-options';
import { chooseDevice, type DeviceOptions, requirePart } from '../device';
import { untilInterrupted } from '../interruption';
import { collect, integerFrom } from '../options';
import { createProgress, finishWithReport, type OutputOptions } from '../output';

interface VerifyOptions extends DeviceOptions, OutputOptions {
  level?: Level;
  only?: string[];
  random?: number;
  jobs?: number;
  shard?: Report['shard'];
  keepAll?: boolean;
}

/** More simulators than this at once gain little, and each takes memory. */
const MOST_DEFAULT_JOBS = 8;

function parseShard(text: string): Report['shard'] {
  const [index, count] = /^\d{1,6}\/\d{1,6}$/.test(text) ? text.split('/').map(Number) : [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('It must be I/N with I from 1 to N, as in 2/4.');
}

function randomJobs({ random, seed }: VerifyOptions): Job[] {
  if (!random) return [];
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- fast-check is slow to load, and `import()` cannot load TypeScript under ts-node
  return (require('../../tb/suite/random/jobs') as typeof import('../../tb/suite/random/jobs')).randomJobs(
    random,
    seed,
  );
}

function jobsOf(part: Part, level: Level, options: VerifyOptions): Job[] {
  const { only, seed, shard } = options;
  const onlyRandom = options.random && only?.every((glob) => /^random(\/\*)?$/i.test(glob));
  const all = [...(onlyRandom ? [] : selectJobs(part, { level, only }, seed).values()), ...randomJobs(options)];
  return all.filter((_, index) => !shard || index % shard.count === shard.index - 1);
}

async function verify(sources: string[], options: VerifyOptions): Promise<void> {
  const { seed, shard, keepAll } = options;
  const chosen = await chooseDevice(sources, options);
  const part = requirePart(chosen.part);
  // The level follows from the device where that is quick to build. Elsewhere a bad --only is refused first.
  const early = chosen.isBuiltin ? await chosen.build(part, () => undefined) : undefined;
  const level = options.level ?? (early ? await defaultLevel(early) : 'full');
  const jobs = jobsOf(part, level, options);
  const progress = createProgress(options, jobs.length);
  const atOnce = options.jobs ?? Math.min(availableParallelism(), MOST_DEFAULT_JOBS);
  try {
    const device = early ?? (await chosen.build(part, progress.note));
    const slowNote = await chosen.slowNote?.(device);
    if (slowNote) {
      const tasks = jobs.map(
        (job): Task =>
          (standIn) =>
            job({ part, device: standIn }),
      );
      const estimate = await estimateRunTime(device, part, tasks, device.logic ? 1 : atOnce);
      progress.note(`${estimate}${slowNote}${level === 'quick' ? '' : ', or use --level quick'}.`);
    }
    await untilInterrupted(async (stop) => {
      const artifacts = artifactOptions(options);
      const report = await atLevel(device, level, options.level !== undefined, () =>
        runSuite(jobs, { part, device, keepAll, jobs: atOnce, artifacts, onResult: progress.done, stop }),
      );
      progress.stop();
      await finishWithReport({ ...report, seed, only: options.only, shard }, options);
    });
  } finally {
    progress.stop();
  }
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
    .action(verify);
}
