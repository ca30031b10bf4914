import { fromNs, nsBetween, ZERO } from '../../model/kernel/time';
import { CRYSTAL_HZ } from '../../model/parts/family';
import type { Part } from '../../model/parts/part';
import { Bench } from '../bench/bench';
import type { Device } from '../bench/device';
import { modelDevice } from '../bench/model-device';
import { type Outcome, runOnBench } from '../bench/outcome';
import { count } from '../support/phrases';
import type { EngineName } from './request';
import type { Clocking } from './clocking';

/** Slow enough to be cheap, and fast enough for an access to fit inside the chip's own delays. */
export const DIVIDED_HZ = 8 * CRYSTAL_HZ;

/** Roughly where the few hundred simulated seconds of a suite begin to take minutes. */
const SLOW_FROM_HZ: Readonly<Record<EngineName, number>> = {
  builtin: 4e6,
  icarus: 1e6,
  ghdl: 1e6,
  verilator: 8e6,
};
const SAMPLE_MS = 400;

/** What to tell the user before a long run; it has no full stop, so that a command can add its own advice. */
export function slowClockNote(clocking: Clocking, simulator: EngineName): string | undefined {
  if (clocking.kind !== 'uniform' || clocking.metronome.hz < SLOW_FROM_HZ[simulator]) return undefined;
  return (
    `Note: the clone runs ${count(clocking.metronome.hz, 'clock')} a simulated second. ` +
    `For a faster run, lower its divider in "params" or "overrides", together with "clocksPerSecond" (${DIVIDED_HZ})`
  );
}

/** Wall seconds for one RTC second on an idle bus. Unset if the device fails. */
async function measurePace(device: Device, part: Part): Promise<number | undefined> {
  const bench = new Bench({ part, device });
  let pace: number | undefined;
  await runOnBench(bench, 'pace', async () => {
    // The simulator's start is not part of its pace.
    await bench.drain();
    const [began, from] = [performance.now(), nsBetween(ZERO, bench.now)];
    for (let ns = 10_000; performance.now() - began < SAMPLE_MS; ns *= 2) {
      await bench.play({ kind: 'wait', duration: fromNs(ns) }, () => undefined);
      await bench.settle();
    }
    pace = ((performance.now() - began) * 1e6) / (nsBetween(ZERO, bench.now) - from);
  });
  return pace;
}

export function roughDuration(seconds: number): string {
  const units = [
    ['day', 86_400],
    ['hour', 3600],
    ['minute', 60],
  ] as const;
  const [unit, length] = units.find(([, size]) => seconds >= 2 * size) ?? ['second', 1];
  return count(Number(Math.max(1, Math.round(seconds / length)).toPrecision(2)), unit);
}

/** One scenario or vector file. */
export type Task = (device: Device) => Promise<Outcome>;

/**
 * A line for the user, or nothing if the device fails. The tasks are rehearsed on the model, which tells their RTC
 * time, and the device's own pace is sampled.
 */
export async function estimateRunTime(
  device: Device,
  part: Part,
  tasks: readonly Task[],
  atOnce: number,
): Promise<string> {
  const model = modelDevice(part);
  const { has, omits } = device.traits;
  const standIn = { ...model, traits: { ...model.traits, has, omits } };
  const lanes = new Array<number>(atOnce).fill(0);
  for (const task of tasks) {
    const { result } = await task(standIn);
    lanes[lanes.indexOf(Math.min(...lanes))] += Number(result.simulatedNs) / 1e9;
  }
  const pace = await measurePace(device, part);
  if (pace === undefined) return '';
  const rtcSeconds = lanes.reduce((sum, seconds) => sum + seconds);
  return `Estimate: about ${roughDuration(pace * Math.max(...lanes))}, for ${roughDuration(rtcSeconds)} of RTC time.\n`;
}
