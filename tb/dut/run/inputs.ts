import { allZ, drivenBits, floatingBits, highBits, type Logic, unknownBits } from '../../../model/kernel/logic';
import type { Time } from '../../../model/kernel/time';
import { type Bus, DATA_PIN, PINS } from '../../../model/parts/pins';
import type { Dut } from '../dut';
import { type Field, INPUTS, widthOf } from '../wiring/layout';
import { ReadTracker } from './read-tracker';

export const COMMON_INPUT_BITS = widthOf(INPUTS);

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

/** The socket's `inputs` from some time on. */
export class InputChange {
  constructor(
    readonly time: Time,
    /** The bits of INPUTS that are high, and those that are X. */
    readonly high: number,
    readonly unknown: number,
    /** The bits above them, most significant first. */
    readonly own: string,
  ) {}

  /** All of them, most significant first. */
  get inputs(): string {
    let text = this.own;
    for (let bit = COMMON_INPUT_BITS - 1; bit >= 0; bit--)
      text += (this.unknown >> bit) & 1 ? 'x' : (this.high >> bit) & 1 ? '1' : '0';
    return text;
  }
}

/** What each part of the bench puts on the socket's `inputs`. */
export class Inputs {
  /** Set by each change. */
  changed = false;
  private high = 0;
  private unknown = 0;
  private own: string;
  private readonly reads: ReadTracker;
  private readonly dataBits: number;

  constructor(private readonly dut: Dut) {
    this.own = '0'.repeat(dut.wiring.inputWidth - COMMON_INPUT_BITS);
    this.reads = new ReadTracker(dut.part.bus, dut.traits.firstReadEdge);
    this.dataBits = PINS[DATA_PIN[dut.part.bus]].bits;
    this.setPins(IDLE_PINS[dut.part.bus]);
    this.setVdd(dut.part.supply.nominalVolts);
    this.set(INPUTS.crystal, 1);
    for (const field of Object.values(dut.wiring.master.inputs)) this.set(field, field.idle);
    this.changed = false;
  }

  at(time: Time): InputChange {
    return new InputChange(time, this.high, this.unknown, this.own);
  }

  set({ offset, width }: Field, value: number | boolean): void {
    const { high, own } = this;
    if (offset < COMMON_INPUT_BITS) {
      const mask = ((1 << width) - 1) << offset;
      this.high = (high & ~mask) | ((Number(value) << offset) & mask);
      this.changed ||= this.high !== high;
    } else {
      const end = own.length + COMMON_INPUT_BITS - offset;
      this.own = own.slice(0, end - width) + Number(value).toString(2).padStart(width, '0') + own.slice(end);
      this.changed ||= this.own !== own;
    }
  }

  setPins(pins: Logic): void {
    const levels = pins & ~allZ(floatingBits(pins) & this.dataBits);
    const unknown = unknownBits(levels) & ((1 << INPUTS.host.width) - 1);
    this.changed ||= unknown !== this.unknown;
    this.unknown = unknown;
    this.set(INPUTS.host, highBits(levels));
    this.set(INPUTS.hostDrives, drivenBits(pins) & this.dataBits);
    this.set(INPUTS.reading, this.reads.isReading(pins));
  }

  setVdd(volts: number): void {
    const { powerGoodVolts, backupVolts, resetOnLoss, millivolts } = this.dut.wiring.supply;
    this.set(INPUTS.powerGood, volts >= powerGoodVolts);
    this.set(INPUTS.backupGood, volts >= backupVolts);
    if (millivolts) this.set(millivolts, Math.min(Math.max(Math.round(volts * 1000), 0), 2 ** millivolts.width - 1));
    if (resetOnLoss) for (const { field } of this.dut.wiring.resets) this.set(field, volts < backupVolts);
  }
}
