import type { Logic } from '../../../model/kernel/logic';
import { fromNs, Instant, isBefore, nsBetween, type Time, ZERO } from '../../../model/kernel/time';
import type { Condition } from '../../../model/parts/pins';
import type { HostTap } from '../../bfm/host-timeline';
import type { Dut } from '../dut';
import { type Field, INPUTS } from '../wiring/layout';
import { type InputChange, Inputs } from './inputs';

/** Before time 0. The resets are still inactive, so that asserting them makes an edge. */
export const initialInputs = (dut: Dut): string => new Inputs(dut).at(ZERO).inputs;

/** Turns the reset sequence and the host's plans into timed values of the socket's `inputs`. Calls come in time order. */
export class InputPlan implements HostTap {
  private readonly inputs: Inputs;
  private readonly tailNs: number | undefined;
  private changes: InputChange[] = [];
  private taken = 0;
  private latest: Time = ZERO;
  private fastUntil: Time | undefined;

  constructor(dut: Dut) {
    this.inputs = new Inputs(dut);
    this.tailNs = dut.clocking.kind === 'ticked' ? dut.clocking.tailNs : undefined;
    const resets = dut.wiring.resets.toSorted((a, b) => a.ns - b.ns);
    this.keepClocking(ZERO, dut.readyNs);
    for (const { field } of resets) this.set(ZERO, field, 1);
    for (const { field, ns } of resets) this.set(fromNs(ns), field, 0);
  }

  pins(time: Time, pins: Logic): void {
    const at = this.begin(time);
    this.inputs.setPins(pins);
    this.finish(at, 0);
  }

  condition(time: Time, name: Condition, value: number): void {
    if (name === 'vdd') this.change(time, 0, () => this.inputs.setVdd(value));
    if (name === 'crystal') this.set(time, INPUTS.crystal, value === 0 ? 0 : 1);
  }

  set(time: Time, field: Field, value: number): void {
    this.change(time, 0, () => this.inputs.set(field, value));
  }

  /** Makes sure that a clone which counts ticks gets every clock for a while. */
  keepClocking(time: Time, ns: number): void {
    this.change(time, ns, () => undefined);
  }

  get nextTime(): Time | undefined {
    return this.changes[this.taken]?.time ?? this.fastUntil;
  }

  /** The change at {@link nextTime}. */
  take(): InputChange {
    if (this.taken === this.changes.length) this.slowDown();
    const change = this.changes[this.taken++];
    if (this.taken > 256 && this.taken * 2 > this.changes.length) {
      this.changes = this.changes.slice(this.taken);
      this.taken = 0;
    }
    return change;
  }

  private change(at: Time, busyNs: number, update: () => void): void {
    const time = this.begin(at);
    update();
    this.finish(time, busyNs);
  }

  private begin(at: Time): Time {
    const time = new Instant(isBefore(at, this.latest) ? this.latest : at);
    if (this.fastUntil && isBefore(this.fastUntil, time)) this.slowDown();
    return time;
  }

  private finish(time: Time, busyNs: number): void {
    if (this.tailNs !== undefined) {
      const until = new Instant(time).addNs(busyNs + this.tailNs);
      if (!this.fastUntil || isBefore(this.fastUntil, until)) this.fastUntil = until;
      this.inputs.set(INPUTS.fast, 1);
    }
    if (this.inputs.changed) this.record(time);
  }

  private slowDown(): void {
    this.inputs.set(INPUTS.fast, 0);
    this.record(this.fastUntil!);
    this.fastUntil = undefined;
  }

  private record(time: Time): void {
    const { changes, inputs } = this;
    if (changes.length > this.taken && nsBetween(changes[changes.length - 1].time, time) === 0) changes.pop();
    changes.push(inputs.at(time));
    inputs.changed = false;
    this.latest = time;
  }
}
