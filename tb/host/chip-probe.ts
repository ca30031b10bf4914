import type { Chip } from '../../model/chip';
import { drivenBits, highBits, type Logic, unknownBits } from '../../model/kernel/logic';
import { nsBetween, ZERO } from '../../model/kernel/time';
import { CRYSTAL_HZ } from '../../model/parts/family';
import { DATA_PIN, PINS } from '../../model/parts/pins';
import * as R from '../../model/parts/registers';
import { formatClockTime } from '../bfm/clock-time';
import type { Watcher } from '../verdict/watcher';
import { secondsBetween, secondsOfDigits, weekdayOfDigits } from './calendar-time';

/** What the chip holds at one moment. */
export interface ChipState {
  /** Since 00-01-01; unset if the digits are undefined or impossible. */
  readonly seconds: number | undefined;
  readonly weekday: number | undefined;
  readonly hours24: boolean;
  readonly registers: readonly Logic[];
  /** In seconds: the divider's count, and a carry that HOLD keeps back. */
  readonly fraction: number;
  /** In seconds, as the oscillator has counted them since power-on. */
  readonly elapsed: number;
}

export const stateText = ({ registers, hours24 }: ChipState): string =>
  formatClockTime(registers.slice(0, R.W), hours24);

/** What happened inside the chip during one call. Times are in ns since power-on. */
export interface CallEvents {
  readonly accesses: { readonly ns: number; readonly writesControl: boolean }[];
  /** The first access to a digit while a carry was changing the digits. */
  duringCarry?: { readonly ns: number; readonly text: string };
  lostInterruptNs?: number;
  wroteReset: boolean;
  /** 24/12 was changed, even if only for a moment. */
  changedMode: boolean;
}

const noEvents = (): CallEvents => ({ accesses: [], wroteReset: false, changedMode: false });

/** Looks into the reference model. A driver is judged by what really happened, which the pins alone do not show. */
export class ChipProbe implements Watcher {
  /** Whether a serial host still drove DATA at a rise of CLK that followed the chip's first bit. */
  drivesIntoRead = false;
  private chip!: Chip;
  private events: CallEvents = noEvents();
  private inCall = false;
  private driverEnabledInterrupt = false;
  private before: Logic = 0;

  attach(chip: Chip): void {
    const { core } = chip;
    const write = core.write.bind(core);
    this.chip = chip;
    core.write = (address, value) => {
      core.timebase.catchUp();
      const { held, periodic, calendar } = core.timebase;
      const [pending, hours24] = [periodic.interrupts && periodic.flag() === 1, calendar.hours24];
      write(address, value);
      if (address === R.CE) this.driverEnabledInterrupt = this.inCall && this.interruptIsEnabled;
      this.events.wroteReset ||= address === R.CF && (value & R.RESET) !== 0;
      this.events.changedMode ||= calendar.hours24 !== hours24;
      const clearsByTheWay = address === R.CD && !(value & R.IRQ) && held !== ((value & R.HOLD) !== 0);
      if (clearsByTheWay && pending && this.driverEnabledInterrupt && core.behaviour.irqClearedBy === 'writing-0')
        this.events.lostInterruptNs ??= this.nowNs;
    };
  }

  /** The events fill in until {@link endCall}. */
  beginCall(): CallEvents {
    this.inCall = true;
    return (this.events = noEvents());
  }

  endCall(): void {
    this.inCall = false;
    this.events = noEvents();
  }

  transaction(kind: 'read' | 'write', address: number): void {
    const { timebase, behaviour, controlF } = this.chip.core;
    this.events.accesses.push({ ns: this.nowNs, writesControl: kind === 'write' && address >= R.CD });
    if (address >= R.CD || !behaviour.hasBusy || !timebase.oscillator.running) return;
    timebase.catchUp();
    // Without HOLD the datasheets allow a read, which is then repeated.
    const forbidden = timebase.held ? timebase.busyLatched : kind === 'write' && !(controlF & R.STOP);
    if (!forbidden || !timebase.isBusy()) return;
    const text = `${kind}s ${R.REGISTER_NAMES[address]} during BUSY, while a carry changes the digits`;
    this.events.duringCarry ??= { ns: this.nowNs, text };
  }

  pins(pins: Logic): void {
    const { host, device, part } = this.chip.board;
    const rises = highBits(pins) & ~highBits(this.before) & PINS.clk.bits;
    if (part.bus === 'serial' && rises && drivenBits(host.value) & drivenBits(device.value) & PINS.data.bits)
      this.drivesIntoRead = true;
    this.before = pins;
  }

  state(): ChipState {
    const { timebase, digits } = this.chip.core;
    timebase.catchUp();
    const registers = Array.from({ length: R.DIGIT_COUNT }, (_, address) => digits.read(address));
    const { hours24 } = timebase.calendar;
    return {
      seconds: secondsOfDigits(registers, hours24),
      weekday: weekdayOfDigits(registers),
      hours24,
      registers,
      fraction: timebase.keptCarries + timebase.divider.count / CRYSTAL_HZ,
      elapsed: timebase.oscillator.ticks / CRYSTAL_HZ,
    };
  }

  /** When a running chip will count on from this second, or has done so. */
  endOfSecondNs(seconds: number): number | undefined {
    const state = this.state();
    if (state.seconds === undefined) return undefined;
    const ahead = secondsBetween(state.seconds, seconds) + 1 - state.fraction;
    return nsBetween(ZERO, this.chip.core.timebase.oscillator.timeOf((state.elapsed + ahead) * CRYSTAL_HZ));
  }

  /** What keeps the chip from counting, or from taking the next frame: `HOLD set`. */
  controlsLeft(): string[] {
    const { core, board } = this.chip;
    const left = {
      'HOLD set': core.timebase.held,
      'STOP set': core.controlF & R.STOP,
      'RESET set': core.controlF & R.RESET,
      'CAL/HW clear': !core.timebase.calendar.dateCounts,
      'CE high': board.part.bus === 'serial' && PINS.ce.of(board.pins.value) === 1,
    };
    return Object.entries(left).flatMap(([name, is]) => (is ? [name] : []));
  }

  get controlE(): number {
    return this.chip.core.timebase.periodic.control;
  }

  get interruptIsEnabled(): boolean {
    return (this.controlE & (R.ITRPT | R.MASK)) === R.ITRPT;
  }

  /** The data pins for a host that knows no X or Z: where they have no level, the opposite of the chip's data. */
  dataLevels(): number {
    const { board, frontEnd } = this.chip;
    const slice = PINS[DATA_PIN[board.part.bus]];
    const shown = slice.of(board.pins.value);
    const invalid = unknownBits(shown);
    return invalid === 0 ? shown : (shown & ~invalid & slice.bits) | (~frontEnd.dueData & invalid);
  }

  private get nowNs(): number {
    return nsBetween(ZERO, this.chip.board.scheduler.now);
  }
}
