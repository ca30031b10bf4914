import { type Command, InvalidArgumentError, Option } from 'commander';
import { availableParallelism } from 'node:os';
import { estimateRunTime, type Task } from '../../tb/dut/slow-clock';
import type { Report } from '../../tb/verdict/report';
import { type Job, jobOf, runSuite, selectScenarios } from '../../tb/suite/run-suite';
import { addBenchOptions, artifactOptions } from '../bench-options';
import { chooseDevice, type DeviceOptions, requirePart } from '../device';
import { untilInterrupted } from '../interruption';
import { collect, integerFrom } from '../options';
import { createProgress, finishWithReport, type OutputOptions } from '../output';

interface VerifyOptions extends DeviceOptions, OutputOptions {
  level: 'quick' | 'full';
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

async function verify(sources: string[], options: VerifyOptions): Promise<void> {
  const { level, seed, shard, keepAll } = options;
  const chosen = await chooseDevice(sources, options);
  const part = requirePart(chosen.part);
  const onlyRandom = options.random && options.only?.every((glob) => /^random(\/\*)?$/i.test(glob));
  const all = [...(onlyRandom ? [] : selectScenarios(part, options).map(jobOf)), ...randomJobs(options)];
  const jobs = all.filter((_, index) => !shard || index % shard.count === shard.index - 1);
  const progress = createProgress(options, jobs.length);
  const atOnce = options.jobs ?? Math.min(availableParallelism(), MOST_DEFAULT_JOBS);
  try {
    const device = await chosen.build(part, progress.note);
    if (chosen.slowNote) {
      const tasks = jobs.map(
        (job): Task =>
          (standIn) =>
            job({ part, device: standIn }),
      );
      const estimate = await estimateRunTime(device, part, tasks, atOnce);
      progress.note(`${estimate}${chosen.slowNote}${level === 'full' ? ', or use --level quick' : ''}.`);
    }
    await untilInterrupted(async (stop) => {
      const report = await runSuite(jobs, {
        part,
        device,
        keepAll,
        jobs: atOnce,
        artifacts: artifactOptions(options),
        onResult: progress.done,
        stop,
      });
      progress.stop();
      await finishWithReport({ ...report, seed, level, only: options.only, shard }, options);
    });
  } finally {
    progress.stop();
  }
}

export function define(command: Command): void {
  addBenchOptions(command.argument('[sources...]', 'Verilog, SystemVerilog or VHDL files'))
    .addOption(
      new Option('--level <level>', 'quick needs at most 60 RTC seconds, full 300')
        .choices(['quick', 'full'])
        .default('full'),
    )
    .option('--only <glob>', 'run only the scenarios with such a name or requirement; may be repeated', collect)
    .option('--random <n>', 'also play this many random sequences; with --only random, nothing else', integerFrom(0))
    .option('--jobs <n>', 'how many simulators run at once (default: one a core)', integerFrom(1))
    .option('--shard <i/n>', 'run the i-th of n equal parts of the suite', parseShard)
    .option('--keep-all', 'keep the waveform and the vector file of passing scenarios too')
    .action(verify);
}
