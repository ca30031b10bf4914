import type { Part } from '../../../model/parts/part';
import type { Device } from '../../bench/device';
import { isError } from '../../bench/outcome';
import type { Rtc } from '../rtc';
import type { ScenarioTraits } from '../scenario';

/** Plays `body` on a fresh device, with the checkers as its judge. An error ends the sweep. */
export type Trial = (story: string | (() => string), body: (rtc: Rtc) => Promise<void>, on?: Device) => Promise<void>;

export interface SweepContext {
  readonly part: Part;
  readonly device: Device;
  readonly seed: number;
  readonly trial: Trial;
  /** Takes the combinations that a search has seen. */
  readonly combinations: Set<number>;
}

/** Many short runs that together try every case of one kind. What it does depends on nothing but its context. */
export interface Sweep extends Omit<ScenarioTraits, 'covers' | 'level'> {
  readonly name: string;
  /** Groups of requirements, such as `HOLD`. It is not worth running while one of them fails. */
  readonly reliesOn: readonly string[];
  explore(context: SweepContext): Promise<void>;
}

/** What every sweep does: set the time, let it count, and read it. */
const BASICS = ['BUS', 'SER', 'REG', 'CNT', 'OSC', 'STOP'];

export function sweep(
  name: string,
  traits: Partial<Omit<Sweep, 'name' | 'explore'>>,
  explore: Sweep['explore'],
): Sweep {
  return {
    name: `deep/${name}`,
    grainNs: 500_000,
    ...traits,
    reliesOn: [...BASICS, ...(traits.reliesOn ?? [])],
    explore,
  };
}

/** A long trial can then stop early. */
export const hasFailed = (rtc: Rtc): boolean => rtc.bench.judge.log.findings.some(isError);

/** Plays cases a few to a device, which saves setting one up and keeps a replay short. */
export async function inBatches<T>(
  trial: Trial,
  cases: readonly T[],
  describe: (item: T) => string,
  play: (rtc: Rtc, item: T) => Promise<void>,
): Promise<void> {
  const size = 16;
  for (let first = 0; first < cases.length; first += size) {
    let present = cases[first];
    await trial(
      () => describe(present),
      async (rtc) => {
        for (const item of cases.slice(first, first + size)) if (!hasFailed(rtc)) await play(rtc, (present = item));
      },
    );
  }
}
