import { floatingBits, highBits, type Logic, unknownBits } from '../../../model/kernel/logic';
import { SimulationError } from '../../../model/kernel/simulation-error';
import { nsBetween, ZERO } from '../../../model/kernel/time';
import { PINS } from '../../../model/parts/pins';
import { Bench, expectedOf, matches } from '../../bench/bench';
import type { Device } from '../../bench/device';
import type { RtlDevice } from '../../dut/rtl-device';
import type { Pattern, Step } from '../../vector/step';
import type { Finding } from '../../verdict/report';

const STEPS_AT_ONCE = 12;

/** A nibble, or the level of STD.P, that a step looked at. */
export interface Sample {
  readonly ns: number;
  readonly step: number;
  readonly pattern: Pattern;
  readonly value: Logic;
  /** The last period of a serial bus's clock. */
  readonly bitNs: number;
}

export interface Replay {
  readonly samples: Sample[];
  /** By time: the stated values that were not seen, and what the checkers hold against the device. */
  readonly errors: Map<number, Sample | Finding>;
  readonly stdpChanges: number[];
  /** When each step that was played had ended. */
  readonly ends: number[];
  /** False if it was stopped, or the simulation was lost. */
  isWhole: boolean;
}

/** The bits of a sample that differ from what its step states. */
export function wrongBits({ pattern, value }: Pick<Sample, 'pattern' | 'value'>): number {
  const compared = 0xf & ~(unknownBits(pattern) & pattern);
  return ((highBits(pattern) ^ highBits(value)) | (floatingBits(pattern) ^ floatingBits(value))) & compared;
}

/** Plays steps until `isDecided`, which is asked every few steps, with the time reached. */
export async function replay(
  device: RtlDevice,
  steps: readonly Step[],
  isDecided: (run: Replay, ns: number, stepsPlayed: number) => boolean = () => false,
  standIn: Device = device,
): Promise<Replay> {
  const run: Replay = { samples: [], errors: new Map(), stdpChanges: [], ends: [], isWhole: false };
  const { part } = device.dut;
  let [lastPins, roseNs, bitNs] = [0, 0, 0];
  const nowNs = (): number => nsBetween(ZERO, bench.now);
  const pins = (levels: Logic): void => {
    if ((levels ^ lastPins) & PINS.stdp.mask) run.stdpChanges.push(nowNs());
    if (highBits(levels) & ~lastPins & PINS.clk.bits) [bitNs, roseNs] = [nowNs() - roseNs, nowNs()];
    lastPins = levels;
  };
  const finding = (found: Finding): void => {
    const ns = Number(found.timeNs);
    if (found.side === 'device' && found.severity === 'error' && !run.errors.has(ns)) run.errors.set(ns, found);
  };
  const bench = new Bench({ part, device: standIn, watch: () => [{ pins, finding }] });
  try {
    await bench.plug();
    for (const [index, step] of steps.entries()) {
      const patterns = expectedOf(step);
      let count = 0;
      const pending = bench.play(step, (value) => {
        const sample = { ns: nowNs(), step: index, pattern: patterns[count++], value, bitNs };
        run.samples.push(sample);
        if (!step.warns && !matches(sample.pattern, value)) run.errors.set(sample.ns, sample);
      });
      if (pending) await pending;
      run.ends.push(nsBetween(ZERO, bench.host.cursor));
      const next = steps[index + 1];
      const isLongWait = next?.kind === 'wait' && next.duration.s > 0;
      if (index % STEPS_AT_ONCE > 0 && patterns.length < 2 && !isLongWait) continue;
      await bench.settle();
      if (isDecided(run, nowNs(), index + 1)) return run;
    }
    await bench.drain();
    run.isWhole = true;
  } catch (error) {
    if (!(error instanceof SimulationError)) throw error;
  } finally {
    await bench.close();
  }
  return run;
}
