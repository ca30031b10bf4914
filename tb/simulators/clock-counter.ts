import { nsBetween, type Time, ZERO } from '../../model/kernel/time';
import type { Clocking } from '../dut/clocking';
import { fieldText, INPUTS } from '../dut/wiring/layout';

/**
 * Works out from the inputs how many clocks a simulator has run, so that the harness need not count.
 * It can be off by a few clocks for each burst of bus activity.
 */
export class ClockCounter {
  clocks = 0;
  private since: Time = ZERO;
  private hz = 0;

  constructor(
    private readonly clocking: Clocking,
    inputs: string,
  ) {
    this.advance(ZERO, inputs);
  }

  advance(time: Time, inputs?: string): void {
    this.clocks += (nsBetween(this.since, time) * this.hz) / 1e9;
    this.since = time;
    if (inputs !== undefined) this.hz = this.rateWith(inputs);
  }

  private rateWith(inputs: string): number {
    const { clocking } = this;
    if (clocking.kind === 'none') return 0;
    const beats = fieldText(inputs, INPUTS.crystal) === '1' ? clocking.metronome.hz : 0;
    if (clocking.kind === 'uniform') return clocking.stoppable ? beats : clocking.metronome.hz;
    const isFast = fieldText(inputs, INPUTS.fast) === '1';
    return isFast ? 1e12 / (clocking.lowPs + clocking.highPs) : beats * clocking.clocksPerBeat;
  }
}
