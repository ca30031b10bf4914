import type { Action } from '../../model/kernel/event-queue';
import { allZ, gainsLevels, type Logic } from '../../model/kernel/logic';
import { Instant, nsBetween } from '../../model/kernel/time';
import { PINS } from '../../model/parts/pins';
import type { BusMaster, OnValue, Timing } from './bus-master';
import type { BusMode } from '../../model/parts/pins';
import type { HostTimeline } from './host-timeline';
import { type ParallelCycle, planCycle } from './parallel-cycle';
import { type FullTiming, timingAtLimits } from './timing';

const STROBES_HIGH = PINS.rd_n.bits | PINS.wr_n.bits;
const IDLE: Logic = PINS.cs0_n.bits | STROBES_HIGH | allZ(PINS.d.bits);

/**
 * The direct and the ALE-multiplexed bus. Address and data are valid for just the time that the timing
 * gives: outside it the address is inverted and the data floats, so a device that samples late is seen.
 */
export class ParallelMaster implements BusMaster {
  private timing: FullTiming;
  private multiplexed = false;
  private selected = true;
  private writeCycle!: ParallelCycle;
  private readCycle!: ParallelCycle;
  private readonly strobeRose: Instant = Instant.never();
  private lastWasRead = false;
  private lastSampler: { onValue: OnValue; action: Action } | undefined;

  constructor(private readonly host: HostTimeline) {
    this.timing = timingAtLimits(host.board.part);
    this.planCycles();
    host.drive(0, IDLE | PINS.cs1.bits | PINS.ale.bits | allZ(PINS.stdp.bits));
  }

  setTiming(timing: Timing): void {
    this.timing = { ...this.timing, ...timing };
    this.planCycles();
  }

  setMode(mode: BusMode): void {
    if (this.multiplexed === (mode === 'ale')) return;
    this.multiplexed = mode === 'ale';
    this.planCycles();
    this.host.advanceNs(Math.max(this.timing.tWAL, this.timing.tRAL));
    this.host.setPin('ale', this.multiplexed ? 0 : 1);
    this.host.advanceNs(this.timing['tAW-ALE']);
  }

  setSelected(selected: boolean): void {
    this.selected = selected;
  }

  write(address: number, values: readonly number[]): void {
    for (let i = 0; i < values.length; i++) this.play(this.writeCycle, (address + i) & 0xf, values[i]);
  }

  read(address: number, count: number, onValue: OnValue): void {
    for (let i = 0; i < count; i++) this.play(this.readCycle, (address + i) & 0xf, 0, onValue);
  }

  private planCycles(): void {
    this.writeCycle = planCycle(this.timing, true, this.multiplexed);
    this.readCycle = planCycle(this.timing, false, this.multiplexed);
  }

  private play(cycle: ParallelCycle, address: number, data: number, onValue?: OnValue): void {
    const { host, timing } = this;
    const idleNs = Math.min(nsBetween(this.strobeRose, host.cursor), 1e9) | 0;
    let startNs = Math.max(0, timing.tRCV - idleNs - cycle.strobeFallsNs);
    if (this.lastWasRead && !onValue) startNs = Math.max(startNs, timing.tDR - idleNs - cycle.dataDrivenNs);
    if (this.multiplexed) {
      const aleNs = Math.max(0, (this.lastWasRead ? timing.tRAL : timing.tWAL) - idleNs);
      startNs = Math.max(startNs, aleNs - cycle.aleRisesNs);
      // Recovery time is spent with ALE high, so that tWAL and tRAL are met exactly too.
      if (aleNs < startNs) host.setPin('ale', 1, aleNs);
    }

    const active = (address << PINS.a.offset) | data | PINS.ale.bits | (this.selected ? 0 : PINS.cs0_n.bits);
    const idle = IDLE | ((address ^ 0xf) << PINS.a.offset);
    for (const { offsetNs, activeMask, idleMask } of cycle.edges) {
      const pins = (host.pins & ~(activeMask | idleMask)) | (active & activeMask) | (idle & idleMask);
      host.drive(
        startNs + offsetNs,
        pins,
        onValue && offsetNs === cycle.strobeRisesNs ? this.sampler(onValue) : undefined,
      );
    }
    this.strobeRose.set(host.cursor).addNs(startNs + cycle.strobeRisesNs);
    this.lastWasRead = onValue !== undefined;
    host.advanceNs(startNs + cycle.lengthNs);
  }

  /** Raises /RD and takes the data. Data that becomes valid at that very moment is in time. */
  private sampler(onValue: OnValue): Action {
    if (this.lastSampler?.onValue !== onValue) {
      const { pins, host } = this.host.board;
      const action: Action = (pinsAfterEdge) => {
        const before = PINS.d.of(pins.value);
        host.drive(pinsAfterEdge);
        const after = PINS.d.of(pins.value);
        onValue(gainsLevels(before, after) ? after : before);
      };
      this.lastSampler = { onValue, action };
    }
    return this.lastSampler.action;
  }
}
