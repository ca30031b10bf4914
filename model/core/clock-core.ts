import { allX, type Logic, X } from '../kernel/logic';
import { Random } from '../kernel/random';
import type { Scheduler, Timer } from '../kernel/scheduler';
import { Instant, nsBetween } from '../kernel/time';
import { HOLD_SAMPLE_NS, HOLD_SAMPLE_TICKS } from '../parts/family';
import type { Behaviour, Part } from '../parts/part';
import * as R from '../parts/registers';
import { DigitRegisters } from './digit-registers';
import type { Freedoms } from './freedoms';
import { HourMode } from './hour-mode';
import { Timebase } from './timebase';

/** The sixteen registers of any part, behind whichever bus. */
export class ClockCore {
  readonly behaviour: Behaviour;
  readonly timebase: Timebase;
  readonly digits: DigitRegisters;
  readonly hourMode: HourMode;
  /** TEST, STOP and RESET as written. */
  controlF = 0;
  adjusting = false;
  onOutputChange: () => void = () => undefined;
  private holdIsFromPowerOn = true;
  private undefinedD = 0;
  private undefinedE = 0;
  private undefinedF = 0;
  private readonly random: Random | undefined;
  private readonly releasedAt: Instant = Instant.never();
  private sampleAtRelease = 0;
  private readonly adjustTimer: Timer;
  private readonly stopTimer: Timer;

  constructor(
    part: Part,
    private readonly scheduler: Scheduler,
    readonly freedoms: Freedoms,
  ) {
    this.behaviour = part.behaviour;
    this.timebase = new Timebase(scheduler, freedoms, () => this.onOutputChange());
    this.digits = new DigitRegisters(part.behaviour, this.timebase);
    this.hourMode = new HourMode(part.behaviour.hourModeTaken);
    this.random = freedoms.contentsSeed === undefined ? undefined : new Random(freedoms.contentsSeed);
    this.adjustTimer = scheduler.timer(() => this.timebase.change(() => this.finishAdjust()));
    this.stopTimer = scheduler.timer(() => this.timebase.change(() => this.applyStop()));
    this.loseContents();
  }

  get stdp(): Logic {
    return this.undefinedE ? X : this.timebase.periodic.pin();
  }

  read(address: number): Logic {
    this.timebase.catchUp();
    if (address < R.CD) return this.digits.read(address);
    if (address === R.CD) return this.readD() | allX(this.undefinedD | (this.undefinedE && R.IRQ));
    if (address === R.CE) return this.timebase.periodic.control | allX(this.undefinedE);
    return this.controlF | (this.hourMode.bit ? R.HOURS_24 : 0) | allX(this.undefinedF);
  }

  /** All four bits of a read have been taken; the RTC-4513 then clears a flag that it has shown. */
  finishRead(address: number, shown: Logic): void {
    if (address !== R.CD || this.behaviour.irqClearedBy !== 'reading-CD' || !(shown & R.IRQ)) return;
    this.timebase.change(() => this.timebase.periodic.acknowledgeByRead());
  }

  write(address: number, value: number): void {
    this.timebase.catchUp();
    if (address < R.CD) this.writeDigit(address, value);
    else if (address === R.CD) this.writeD(value);
    else if (address === R.CE) this.writeE(value);
    else this.writeF(value);
    this.timebase.plan();
  }

  /** CS1 or CE changed. */
  select(high: boolean): void {
    this.timebase.change(() => {
      this.timebase.secondsStepped = false;
      if (high) return;
      const { cd, cf } = this.behaviour.deselectClears;
      const cleared = cf | (this.freedoms.deselectClearsReset ? R.RESET : 0);
      if (cd & R.HOLD) this.setHold(false);
      if (this.controlF & cleared) this.writeF((this.controlF & ~cleared) | (this.hourMode.bit ? R.HOURS_24 : 0));
      this.undefinedF &= ~cf;
    });
  }

  /** What a timing violation does to a register: it reads X until it is written again. */
  spoil(address: number): void {
    if (address < R.CD) this.digits.undefinedBits[address] = 0xf;
    else if (address === R.CD) this.undefinedD = 0xf;
    else if (address === R.CE) this.undefinedE = 0xf;
    else this.undefinedF = 0xf;
    this.onOutputChange();
  }

  /** The state after power-on. With X contents the clock runs underneath. */
  loseContents(): void {
    const { random, timebase } = this;
    const contents = (bits: number): number => (random ? random.integer(0, 15) & bits : 0);
    const mode = random ? contents(R.HOURS_24) : R.HOURS_24;
    this.cancelAdjust();
    this.hourMode.bit = this.hourMode.hours24 = timebase.calendar.hours24 = mode !== 0;
    this.write(R.CF, mode | contents(R.STOP | R.RESET));
    this.write(R.CE, random ? contents(0xf) : R.MASK);
    this.write(R.CD, random ? contents(R.HOLD | R.CAL) : R.CAL);
    for (let address = 0; address < R.DIGIT_COUNT; address++) this.write(address, contents(0xf));
    if (!random) for (let address = 0; address <= R.CF; address++) this.spoil(address);
    timebase.periodic.flagSet = timebase.periodic.low = random ? contents(1) === 1 : true;
    timebase.periodic.stateUndefined = !random;
    this.holdIsFromPowerOn = true;
    this.applyStop();
    timebase.plan();
  }

  /** Zero while the oscillator stands still. */
  setFrequency(hertz: number): void {
    const wasRunning = this.timebase.oscillator.running;
    this.timebase.setFrequency(hertz);
    if (hertz === 0 && wasRunning) {
      this.digits.noteOscillatorStop();
      this.adjustTimer.cancel();
    } else if (hertz > 0 && !wasRunning && this.adjusting) {
      this.adjustTimer.startAfter(this.freedoms.adjustNs);
    }
  }

  writeDigit(address: number, value: number): void {
    this.digits.write(address, this.freedoms.clampsDigits ? this.digits.clamped(address, value) : value);
    // The counters belong to the adjustment until it is over.
    if (this.adjusting) this.undefine(address, address);
  }

  readD(): Logic {
    const { held, busyLatched, calendar, periodic } = this.timebase;
    const bit1 = this.behaviour.hasBusy ? !held || busyLatched : calendar.dateCounts;
    return (held ? R.HOLD : 0) | (bit1 ? R.BUSY : 0) | (periodic.flag() << 2) | (this.adjusting ? R.ADJ : 0);
  }

  writeD(value: number): void {
    this.undefinedD = 0;
    this.holdIsFromPowerOn = false;
    if (!this.behaviour.hasBusy) this.timebase.calendar.dateCounts = (value & R.CAL) !== 0;
    if (this.behaviour.irqClearedBy === 'writing-0' && !(value & R.IRQ)) this.timebase.periodic.clear();
    this.setHold((value & R.HOLD) !== 0);
    if (value & R.ADJ) this.startAdjust();
  }

  setHold(on: boolean): void {
    const { timebase, behaviour } = this;
    this.undefinedD &= behaviour.hasBusy ? ~(R.HOLD | R.BUSY) : ~R.HOLD;
    if (on === timebase.held) return;
    if (on) {
      const unnoticed = timebase.busyLatched && !this.releaseWasSeen();
      timebase.hold(behaviour.hasBusy);
      timebase.busyLatched ||= unnoticed;
    } else {
      this.releasedAt.set(this.scheduler.now);
      this.sampleAtRelease = this.holdSamples;
      timebase.release();
    }
  }

  /** A release that falls between two samples of HOLD leaves BUSY as it was. */
  releaseWasSeen(): boolean {
    if (!this.freedoms.holdIsSampled || this.holdSamples !== this.sampleAtRelease) return true;
    return nsBetween(this.releasedAt, this.scheduler.now) >= (this.behaviour.holdRetryNs ?? HOLD_SAMPLE_NS);
  }

  startAdjust(): void {
    if (this.adjusting || (this.behaviour.resetCancelsAdjust && this.controlF & R.RESET)) return;
    this.adjusting = true;
    if (this.timebase.oscillator.running) this.adjustTimer.startAfter(this.freedoms.adjustNs);
  }

  finishAdjust(): void {
    this.adjusting = false;
    this.timebase.divider.clear();
    const reached = this.timebase.calendar.roundToMinute();
    if (this.freedoms.adjustRaisesEvent) this.timebase.announce(reached);
    this.digits.define(R.S1);
    this.digits.define(R.S10);
  }

  cancelAdjust(): void {
    this.adjusting = false;
    this.adjustTimer.cancel();
  }

  writeE(value: number): void {
    this.undefinedE = 0;
    this.timebase.periodic.write(value);
  }

  writeF(value: number): void {
    const before = this.controlF;
    const isReset = (value & R.RESET) !== 0;
    this.controlF = value & ~R.HOURS_24 & ~(isReset && this.behaviour.resetClearsTest ? R.TEST : 0);
    this.undefinedF &= R.HOURS_24;
    this.writeHourMode(value, (before & R.RESET) !== 0);
    this.setReset(isReset);
    if ((before ^ value) & R.STOP) this.setStop((value & R.STOP) !== 0);
    if ((before | this.controlF) & R.TEST) this.undefine(R.S1, R.W);
  }

  writeHourMode(value: number, wasReset: boolean): void {
    const { calendar } = this.timebase;
    const outcome = this.hourMode.write(value, wasReset);
    if (outcome === 'nothing') return;
    if (outcome === 'indefinite' || this.undefinedF || calendar.hours24 !== this.hourMode.hours24)
      this.undefine(R.H1, R.W);
    calendar.hours24 = this.hourMode.hours24;
    this.undefinedF = outcome === 'indefinite' && !this.random ? R.HOURS_24 : 0;
  }

  setReset(on: boolean): void {
    this.timebase.divider.setReset(on);
    if (!on) return;
    // On a board, CS1 has cleared the HOLD that a chip wakes up with before it can keep a carry.
    if (this.holdIsFromPowerOn) this.timebase.keptCarries = 0;
    this.applyStop();
    if (this.behaviour.resetCancelsAdjust) this.cancelAdjust();
    if (this.behaviour.resetZeroesSeconds) this.zeroSeconds();
  }

  zeroSeconds(): void {
    this.timebase.calendar.setPair(R.S1, 0);
    this.digits.define(R.S1);
    this.digits.define(R.S10);
  }

  setStop(on: boolean): void {
    const lagNs = on ? this.freedoms.stopLagNs : this.freedoms.restartLagNs;
    this.stopTimer.cancel();
    // The lag is a wait for the divider's next step, and under RESET it makes none.
    if (lagNs > 0 && !(this.controlF & R.RESET)) this.stopTimer.startAfter(lagNs);
    else this.applyStop();
  }

  applyStop(): void {
    this.timebase.divider.stopped = (this.controlF & R.STOP) !== 0;
  }

  private get holdSamples(): number {
    return Math.floor(this.timebase.oscillator.ticks / HOLD_SAMPLE_TICKS);
  }

  private undefine(first: number, last: number): void {
    for (let address = first; address <= last; address++) {
      if (this.random) this.timebase.calendar.digits[address] = this.random.integer(0, 15) & R.COUNTING_BITS[address];
      else this.digits.undefinedBits[address] |= R.COUNTING_BITS[address];
    }
  }
}
