import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const ROOT = resolve(__dirname, '../..');
export const rtcTb = (...words: string[]): string[] => [process.execPath, join(ROOT, 'dist/scripts/cli.js'), ...words];

export interface Measurement {
  readonly seconds: number;
  readonly megabytes: number;
}

/** Runs whole processes in a scratch folder. */
export class Stopwatch {
  constructor(
    readonly dir: string,
    private readonly rounds: number,
  ) {}

  /** Throws unless it succeeds, so that a failed run is never timed. */
  run([command, ...words]: readonly string[]): string {
    const { status, stdout, stderr, error } = spawnSync(command, words, {
      cwd: this.dir,
      encoding: 'utf8',
      maxBuffer: 1 << 28,
    });
    if (status !== 0)
      throw new Error(`${[command, ...words].join(' ')} failed: ${error?.message ?? stderr + stdout.slice(-2000)}`);
    return stdout;
  }

  /** The median time and the peak memory of each command. They take turns, so that a busy moment hits them alike. */
  compare(...commands: (readonly string[])[]): Measurement[] {
    const samples = commands.map((): Measurement[] => []);
    for (let round = 0; round < this.rounds; round++)
      commands.forEach((command, i) => samples[i].push(this.once(command)));
    return samples.map((list) => ({
      seconds: list.map(({ seconds }) => seconds).sort((a, b) => a - b)[list.length >> 1],
      megabytes: Math.max(...list.map(({ megabytes }) => megabytes)),
    }));
  }

  private once(command: readonly string[]): Measurement {
    const started = performance.now();
    this.run(['time', '-f', '%M', '-o', 'peak.txt', ...command]);
    const seconds = (performance.now() - started) / 1000;
    return { seconds, megabytes: Number(readFileSync(join(this.dir, 'peak.txt'), 'utf8')) / 1024 };
  }
}

export interface Row {
  readonly work: string;
  readonly ours: Measurement;
  readonly peer: string;
  readonly theirs: Measurement;
  /** The goal, as our speed over the peer's or as our time over the peer's. */
  readonly goal: { readonly faster: number } | { readonly atMost: number };
}

/** For work that has no peer. */
export const withinBudget = (work: string, ours: Measurement, seconds: number): Row => ({
  work,
  ours,
  peer: 'Its budget',
  theirs: { seconds, megabytes: 0 },
  goal: { atMost: 1 },
});

export function formatRow({ work, ours, peer, theirs, goal }: Row): string {
  const [ratio, wanted, met] =
    'faster' in goal
      ? [
          `${(theirs.seconds / ours.seconds).toFixed(2)}x as fast`,
          `${goal.faster}x`,
          theirs.seconds / ours.seconds >= goal.faster,
        ]
      : [
          `${(ours.seconds / theirs.seconds).toFixed(2)}x the time`,
          `at most ${goal.atMost}x`,
          ours.seconds / theirs.seconds <= goal.atMost,
        ];
  const time = ({ seconds }: Measurement): string => `${seconds.toFixed(seconds < 1 ? 3 : 2)} s`;
  return `| ${work} | ${time(ours)}, ${Math.round(ours.megabytes)} MB | ${peer} | ${time(theirs)} | ${ratio} | ${wanted}${met ? '' : ', missed'} |`;
}
