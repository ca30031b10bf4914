import { allX, type Logic, unknownBits } from '../../../model/kernel/logic';
import { Instant, nsBetween } from '../../../model/kernel/time';
import { BUSY_MAX_NS } from '../../../model/parts/family';
import type { Condition } from '../../../model/parts/pins';
import * as R from '../../../model/parts/registers';
import { IN_RESET } from './candidate';
import { ControlWrites } from './control-writes';
import { Knowledge, type ScoreboardOptions } from './knowledge';
import { ReadJudge } from './read-judge';
import { only, type ValueSet } from './value-set';

/** Judges reads and STD.P against every state that the datasheet allows; see docs/architecture.md. */
export class Scoreboard {
  readonly known: Knowledge;
  private readonly controls: ControlWrites;
  private readonly reads: ReadJudge;
  private reading = false;
  /** The open read is one that clears the IRQ flag. */
  private readClearsFlag = false;
  private openedDuringRead = false;
  private readonly readStart: Instant = new Instant();
  /** When the present serial frame began to read. */
  private firstRead: Instant | undefined;

  constructor(private readonly options: ScoreboardOptions) {
    this.known = new Knowledge(options);
    this.controls = new ControlWrites(this.known);
    this.reads = new ReadJudge(this.known);
  }

  catchUp(): void {
    const { known, firstRead } = this;
    if (firstRead && nsBetween(firstRead, this.options.now) > BUSY_MAX_NS) known.states.transitions.inLongRead = true;
    known.catchUp(this.readSpanNs);
  }

  select(high: boolean): void {
    this.catchUp();
    this.firstRead = undefined;
    this.controls.select(high);
  }

  readBegan(address: number): void {
    this.reading = true;
    this.readClearsFlag = address === R.CD && this.clearsByReading;
    this.openedDuringRead = false;
    this.readStart.set(this.options.now);
    if (this.options.part.bus === 'serial') this.firstRead ??= new Instant(this.options.now);
  }

  mayHold(address: number, value: Logic): boolean {
    this.catchUp();
    return this.reads.mayHold(address, value);
  }

  read(address: number, value: Logic): void {
    this.catchUp();
    this.reads.judge(address, value, this.readSpanNs);
    this.reading = false;
    if (address !== R.CD || !this.clearsByReading) return;
    // An event that came while the bits were on their way may or may not be cleared with the old one.
    if (this.readClearsFlag && !this.openedDuringRead && (value & R.IRQ) !== 0 && unknownBits(value) === 0)
      this.known.stdp.clearFlag();
    else this.known.stdp.mayHaveClearedFlag();
  }

  /** A read that proves nothing. One bit of the next register always follows a serial burst, and reads nothing. */
  skipRead(address: number, bitsShown: number): void {
    this.catchUp();
    this.reading = false;
    if (address === R.CD && this.clearsByReading && bitsShown > 1) this.known.stdp.mayHaveClearedFlag();
  }

  write(address: number, value: Logic): void {
    this.catchUp();
    if (unknownBits(value) !== 0) return this.forget();
    this.known.writtenSet |= only(address);
    if (address < R.CD) this.writeDigit(address, value);
    else if (address === R.CD) this.controls.writeD(value);
    else if (address === R.CF) this.controls.writeF(value);
    else if (!this.known.test && !this.known.ignoredBits[R.CE]) this.known.stdp.setControl(value);
  }

  /**
   * No datasheet says what a load does, so it may clear the seconds, and may restart the second or not.
   * A clock without writable controls runs, in 24-hour mode.
   */
  load(digits: readonly number[], readOnly: boolean): void {
    const { known } = this;
    this.catchUp();
    if (readOnly) {
      for (const value of [R.RESET, 0]) this.controls.writeF(R.HOURS_24 | value);
      this.controls.writeD(R.CAL | R.IRQ);
    }
    known.forgetTime();
    known.spare.forget();
    for (const [address, digit] of digits.entries()) {
      known.writtenSet |= only(address);
      known.impossible.written(address, digit);
      known.states.write(address, only(digit) | (address <= R.S10 ? only(0) : 0));
    }
    if (known.rules.hours24 !== true) known.states.forgetDigits(R.H1);
    this.forgetPhase();
  }

  forgetPhase(): void {
    const { states, stdp } = this.known;
    this.catchUp();
    stdp.disturb(states.transitions.carryWindowNs);
    states.forgetPhase();
    stdp.remark();
  }

  stdp(level: Logic): void {
    this.catchUp();
    // The chip cannot know when the host will take the last bit, so it clears the flag before the read is over.
    if (this.reading && this.readClearsFlag && level !== 0) {
      this.openedDuringRead = true;
      this.known.stdp.mayHaveClearedFlag();
    }
    this.known.stdp.pinChanges(level);
  }

  condition(name: Condition, value: number): void {
    const { known } = this;
    this.catchUp();
    if (name === 'crystal' || name === 'xt') known.stdp.disturb(known.states.transitions.carryWindowNs);
    const wasPowered = known.oscillator.powered;
    if (known.oscillator.set(name, value)) known.spare.forgetFo();
    if (known.adjustLeftNs > 0 && !known.oscillator.normal) this.controls.doubtAdjust();
    if (!wasPowered || !known.oscillator.powered) known.forgetAll();
  }

  forget(): void {
    const { test } = this.known;
    this.catchUp();
    this.known.forgetAll();
    // Unknown would be taken for 0.
    if (test) this.known.test = true;
  }

  finish(): void {
    this.catchUp();
    this.known.stdp.checkOverdue();
  }

  private get readSpanNs(): number {
    return this.reading ? nsBetween(this.readStart, this.options.now) : 0;
  }

  private get clearsByReading(): boolean {
    return this.options.part.behaviour.irqClearedBy === 'reading-CD';
  }

  private writeDigit(address: number, value: number): void {
    const { known } = this;
    if (known.adjustLeftNs > 0) {
      known.spare.store(address, allX(0xf));
      return this.controls.doubtAdjust();
    }
    if (known.test) return;
    // A new value can move the next minute or hour event, also that of a carry which is owed.
    if (address < R.H1 && known.stdp.enabled) known.stdp.remark();
    if (address <= R.H10) known.stdp.timeWritten();
    known.impossible.written(address, value & R.COUNTING_BITS[address]);
    if (address === R.H1 || address === R.H10) known.rules.hoursSuitMode = false;
    known.states.write(address, this.storedAs(address, value & R.COUNTING_BITS[address]));
    known.spare.store(address, value);
    if (address === R.S10 && !known.oscillator.normal) known.spare.forgetFo();
  }

  private storedAs(address: number, value: number): ValueSet {
    const { behaviour } = this.options.part;
    const { rules, states } = this.known;
    if (address <= R.S10 && behaviour.resetZeroesSeconds && states.controls().any & IN_RESET)
      return only(value) | only(0);
    if (address !== R.H10) return only(value);
    // The RTC-72421's manual says both that h20 can be written in 12-hour mode and that it cannot.
    const in12Hours = only(value & ~R.H20) | (behaviour.h20WritableIn12Hour ? only(value) : 0);
    return (rules.hours24 === false ? 0 : only(value & ~R.PM)) | (rules.hours24 === true ? 0 : in12Hours);
  }
}
