import { allZ, drivenBits, floatingBits, type Logic, toBitText } from '../../../model/kernel/logic';
import { fromNs, Instant, isBefore, nsBetween, type Time, ZERO } from '../../../model/kernel/time';
import { type Bus, type Condition, DATA_PIN, PINS } from '../../../model/parts/pins';
import type { HostTap } from '../../bfm/host-timeline';
import { type Field, INPUTS } from '../wiring/layout';
import type { Dut } from '../dut';
import { ReadTracker } from './read-tracker';

/** The host's pins between accesses. */
const IDLE_PINS: Readonly<Record<Bus, Logic>> = {
  parallel:
    PINS.cs1.bits |
    PINS.cs0_n.bits |
    PINS.ale.bits |
    PINS.rd_n.bits |
    PINS.wr_n.bits |
    allZ(PINS.d.bits | PINS.stdp.bits),
  serial: allZ(PINS.data.bits | PINS.stdp.bits),
};

/** The socket's `inputs` as text, most significant bit first, and what each part of the bench puts there. */
class Inputs {
  text: string;
  private readonly reads: ReadTracker;

  constructor(private readonly dut: Dut) {
    this.text = '0'.repeat(dut.wiring.inputWidth);
    this.reads = new ReadTracker(dut.part.bus, dut.traits.firstReadEdge);
    this.setPins(IDLE_PINS[dut.part.bus]);
    this.setVdd(dut.part.supply.nominalVolts);
    this.set(INPUTS.crystal, 1);
    for (const field of Object.values(dut.wiring.master.inputs)) this.set(field, field.idle);
  }

  set(field: Field, value: number | boolean): void {
    this.setText(field, Number(value).toString(2).padStart(field.width, '0'));
  }

  setPins(pins: Logic): void {
    const data = PINS[DATA_PIN[this.dut.part.bus]];
    const levels = pins & ~allZ(floatingBits(pins) & data.bits);
    this.setText(INPUTS.host, toBitText(levels, INPUTS.host.width).replaceAll('z', 'x'));
    this.set(INPUTS.hostDrives, drivenBits(pins) & data.bits);
    this.set(INPUTS.reading, this.reads.isReading(pins));
  }

  setVdd(volts: number): void {
    const { powerGoodVolts, backupVolts, resetOnLoss, millivolts } = this.dut.wiring.supply;
    this.set(INPUTS.powerGood, volts >= powerGoodVolts);
    this.set(INPUTS.backupGood, volts >= backupVolts);
    if (millivolts) this.set(millivolts, Math.min(Math.max(Math.round(volts * 1000), 0), 2 ** millivolts.width - 1));
    if (resetOnLoss) for (const { field } of this.dut.wiring.resets) this.set(field, volts < backupVolts);
  }

  private setText({ offset, width }: Field, bits: string): void {
    const end = this.text.length - offset;
    this.text = this.text.slice(0, end - width) + bits + this.text.slice(end);
  }
}

/** Before time 0. The resets are still inactive, so that asserting them makes an edge. */
export const initialInputs = (dut: Dut): string => new Inputs(dut).text;

export interface InputChange {
  readonly time: Time;
  inputs: string;
}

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
    this.change(time, 0, () => this.inputs.setPins(pins));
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
    if (this.taken * 2 > this.changes.length) {
      this.changes = this.changes.slice(this.taken);
      this.taken = 0;
    }
    return change;
  }

  private change(at: Time, busyNs: number, update: () => void): void {
    const time = new Instant(isBefore(at, this.latest) ? this.latest : at);
    if (this.fastUntil && isBefore(this.fastUntil, time)) this.slowDown();
    const before = this.inputs.text;
    update();
    if (this.tailNs !== undefined) {
      const until = new Instant(time).addNs(busyNs + this.tailNs);
      if (!this.fastUntil || isBefore(this.fastUntil, until)) this.fastUntil = until;
      this.inputs.set(INPUTS.fast, 1);
    }
    if (this.inputs.text !== before) this.record(time);
  }

  private slowDown(): void {
    this.inputs.set(INPUTS.fast, 0);
    this.record(this.fastUntil!);
    this.fastUntil = undefined;
  }

  private record(time: Time): void {
    const last = this.changes.length > this.taken ? this.changes.at(-1) : undefined;
    if (last && nsBetween(last.time, time) === 0) last.inputs = this.inputs.text;
    else this.changes.push({ time, inputs: this.inputs.text });
    this.latest = time;
  }
}
