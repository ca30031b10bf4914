import { basename, extname } from 'node:path';
import type { RuleSwitches } from '../check/finding-log';
import type { VectorFile } from '../vector/vector-file';
import { type ArtifactOptions, RunFiles } from './artifacts';
import { Bench } from './bench';
import type { Device } from './device';
import { type Outcome, runOnBench } from './outcome';
import { StepPlayer } from './step-player';

export interface VectorRunOptions extends RuleSwitches {
  readonly device: Device;
  readonly artifacts?: ArtifactOptions;
  /** The base name of its waveform, if not the file's own. */
  readonly name?: string;
  readonly stop?: AbortSignal;
}

export const vectorName = (path: string): string => basename(path, extname(path));

export async function runVector(file: VectorFile, options: VectorRunOptions): Promise<Outcome> {
  const { part, path } = file;
  const { device, artifacts } = options;
  const files = artifacts && new RunFiles(artifacts, part, device, options.name ?? vectorName(path), 'always');
  const bench = new Bench({
    ...options,
    part,
    watch: files && ((now) => files.watch(now)),
    internalsPath: files?.internalsPath,
  });
  const player = new StepPlayer(bench);
  try {
    const outcome = await runOnBench(bench, path, () => player.play(file.batches(), path), options.stop);
    const { result } = outcome;
    result.artifacts = files?.save({ path });
    if (player.checks > 0) {
      result.checks = { expect: player.checks };
      for (const rule of outcome.rules)
        if (rule.rule === 'expect' && rule.status === 'not checked')
          Object.assign(rule, { status: 'passed', reason: undefined });
    } else if (result.transactions === 0 && result.status === 'pass') {
      Object.assign(result, {
        status: 'error',
        reason: 'it accesses no register and states no value, so nothing was checked',
      });
    }
    return outcome;
  } catch (error) {
    files?.discard();
    throw error;
  }
}
