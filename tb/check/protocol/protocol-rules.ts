import { highBits, type Logic, lowBits, unknownBits } from '../../../model/kernel/logic';
import { formatDuration, fromNs, Instant, nsBetween, type Time, toNsText } from '../../../model/kernel/time';
import type { Part } from '../../../model/parts/part';
import * as R from '../../../model/parts/registers';
import type { FindingLog } from '../finding-log';
import type { Knowledge } from '../scoreboard/knowledge';
import { AccessRules } from './access-rules';
import { HourModeRules } from './hour-mode-rules';

/** Judges how a host uses the registers. It hears of each access before the scoreboard takes it in. */
export class ProtocolRules {
  private readonly access: AccessRules;
  private readonly hourMode: HourModeRules;
  private held: boolean | undefined;
  private busySeen = false;
  private retrying = false;
  /** The IRQ flag in the host's last read of CD, if it has not written CD since. */
  private flagSeen: boolean | undefined;
  private readonly holdChanged: Instant = Instant.never();
  private readonly adjustStarted: Instant = Instant.never();
  /** When t0, t1 or ITRPT/STND changed, if the flag has not been cleared since. */
  private readonly periodChanged: Instant = Instant.never();

  constructor(
    private readonly part: Part,
    private readonly now: Time,
    private readonly log: FindingLog,
    private readonly known: Knowledge,
  ) {
    this.access = new AccessRules(now, log, known);
    this.hourMode = new HourModeRules(part, now, log);
  }

  /** Call before the scoreboard catches up. */
  accessBegins(): void {
    if (!this.access.endIfIdle()) return;
    this.hourMode.endAccess();
    this.checkStaleFlag();
  }

  read(address: number, value: Logic): void {
    this.access.read(address, value);
    if (address < R.CD) {
      this.checkDigitAccess(address, 'read');
      this.hourMode.readDigit(address);
    } else if (address === R.CD) {
      if (lowBits(value) & R.ADJ) this.adjustStarted.forget();
      this.busySeen =
        this.part.behaviour.hasBusy &&
        this.held === true &&
        (highBits(value) & (R.BUSY | R.HOLD)) === (R.BUSY | R.HOLD);
      if (this.part.behaviour.irqClearedBy === 'reading-CD') this.periodChanged.forget();
      this.flagSeen = (highBits(value) & R.IRQ) !== 0;
    } else if (address === R.CF && unknownBits(value) === 0) {
      this.hourMode.readF(value);
    }
  }

  write(address: number, value: Logic): void {
    this.access.write(address, value);
    if (address < R.CD) {
      this.checkDigitAccess(address, 'written');
      this.checkRace(address);
      this.hourMode.writeDigit(address);
    } else if (address === R.CD && unknownBits(value) === 0) {
      this.writeD(value);
    } else if (address === R.CE && unknownBits(value) === 0) {
      const before = this.known.stdp.control;
      if (before !== undefined && (before ^ value) & ~R.MASK) this.periodChanged.set(this.now);
    } else if (address === R.CF && unknownBits(value) === 0) {
      this.hourMode.writeF(value);
      if (value & R.RESET && this.part.behaviour.resetCancelsAdjust) this.adjustStarted.forget();
      if (value & R.TEST)
        this.log.report('test-mode', () => ({
          message: "TEST is set; it is the maker's test mode and leaves the time undefined",
        }));
    }
  }

  select(high: boolean): void {
    if (high) return;
    this.access.frameClosed();
    if (this.part.behaviour.deselectClears.cd & R.HOLD) this.setHold(false);
  }

  finish(): void {
    this.access.end(true);
    this.hourMode.endAccess();
    this.hourMode.finish();
    this.checkStaleFlag();
    this.setHold(false);
  }

  private checkDigitAccess(address: number, verb: 'read' | 'written'): void {
    if (this.busySeen) {
      this.log.report('access-while-busy', () => ({
        message: `${R.REGISTER_NAMES[address]} is ${verb} although BUSY read 1; release HOLD and try again`,
      }));
    }
    if (!this.adjustStarted.happened) return;
    const ns = nsBetween(this.adjustStarted, this.now);
    const limitNs = this.part.behaviour.adjustMaxNs;
    if (ns >= limitNs) return this.adjustStarted.forget();
    const onlyRisky = verb === 'read' && !this.part.behaviour.adjustForbidsReads;
    this.log.report(onlyRisky ? 'read-during-adjust' : 'access-during-adjust', () => ({
      message: `${R.REGISTER_NAMES[address]} is ${verb} ${formatDuration(fromNs(ns))} after ADJ was set; wait ${formatDuration(fromNs(limitNs))} or until ADJ reads 0`,
      measuredNs: ns,
      limitNs,
      fromNs: toNsText(this.adjustStarted),
    }));
  }

  private checkRace(address: number): void {
    const { states } = this.known;
    const nearCarry = states.anySettling && states.phaseIsKnown;
    // RAM takes no part in a carry, and a write during ADJ has its own rule.
    const isRam = this.known.rules.dateCounts === false && address >= R.D1 && address <= R.Y10;
    const unguarded = states.controls().any === 0 && !isRam && !this.adjustStarted.happened;
    if (this.busySeen || !(nearCarry || unguarded)) return;
    const when = nearCarry ? 'while a carry may be under way' : 'while the clock runs without HOLD';
    this.log.report('unguarded-write', () => ({
      message: `${R.REGISTER_NAMES[address]} is written ${when}, so the write or a carry may be lost`,
    }));
  }

  private writeD(value: number): void {
    const hold = (value & R.HOLD) !== 0;
    if (!(value & R.IRQ) && this.part.behaviour.irqClearedBy === 'writing-0') {
      if (!this.periodChanged.happened) this.checkClearing(hold !== (this.held ?? false) || (value & R.ADJ) !== 0);
      this.periodChanged.forget();
    }
    this.flagSeen = undefined;
    if (value & R.ADJ) this.adjustStarted.set(this.now);
    this.setHold(hold);
  }

  /** A flag that a change of CE has set does harm only as an interrupt: a pulse ends by itself. */
  private checkStaleFlag(): void {
    const { stdp } = this.known;
    if (!this.periodChanged.happened || !stdp.enabled || !stdp.interrupts) return;
    this.log.report('irq-not-cleared', () => ({
      message: 't0, t1 or ITRPT/STND was changed and the IRQ flag not cleared; the change itself may set it',
      timeNs: toNsText(this.periodChanged),
    }));
    this.periodChanged.forget();
  }

  /** Writing IRQ=0 is deliberate if the host has seen the flag, or writes for no other reason. */
  private checkClearing(hasOtherPurpose: boolean): void {
    const { stdp } = this.known;
    const mayInterrupt =
      stdp.control === undefined ? this.flagSeen === false || stdp.low === true : stdp.enabled && stdp.interrupts;
    if (!hasOtherPurpose || !mayInterrupt || this.flagSeen) return;
    const effect = stdp.low
      ? 'clears a pending interrupt that the host has not seen'
      : 'would clear an interrupt that has just come';
    this.log.report('irq-cleared', () => ({
      message: `CD is written with IRQ=0 for HOLD or ADJ, which ${effect}; write IRQ=1`,
    }));
  }

  private setHold(hold: boolean): void {
    if (hold === this.held) return;
    const ns = nsBetween(this.holdChanged, this.now);
    const interval = { measuredNs: ns, fromNs: toNsText(this.holdChanged) };
    const retryNs = this.part.behaviour.holdRetryNs ?? 0;
    if (hold && this.retrying && ns < retryNs) {
      const message = `HOLD was 0 for only ${formatDuration(fromNs(ns))} before the retry; the chip is sure to notice only ${retryNs / 1000} us, so BUSY may read 1 again`;
      this.log.report('hold-retry', () => ({ message, ...interval, limitNs: retryNs }));
    } else if (this.held && ns > 1e9) {
      const message = `HOLD was kept for ${formatDuration(fromNs(ns))}; the chip keeps only one carry, so seconds may be lost`;
      this.log.report('hold-too-long', () => ({ message, ...interval, limitNs: 1e9 }));
    }
    this.retrying = this.busySeen;
    this.busySeen = false;
    this.held = hold;
    this.holdChanged.set(this.now);
  }
}
