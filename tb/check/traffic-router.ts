import { allX, type Logic, toNibbleText } from '../../model/kernel/logic';
import { Instant, nsBetween, type Time } from '../../model/kernel/time';
import { PULSE_NS } from '../../model/parts/family';
import { limitNs, type Part } from '../../model/parts/part';
import { ADJ, BUSY, CD, REGISTER_NAMES } from '../../model/parts/registers';
import { Coverage } from './coverage';
import type { FindingLog } from './finding-log';
import { FrequencyMeter } from './frequency-meter';
import type { MonitorObserver } from './monitor';
import { ProtocolRules } from './protocol/protocol-rules';
import type { Scoreboard } from './scoreboard/scoreboard';
import type { SupplyChecker } from './supply-checker';
import type { Watcher } from '../verdict/watcher';

export interface RouterContext {
  readonly part: Part;
  readonly now: Time;
  readonly log: FindingLog;
  readonly scoreboard: Scoreboard;
  readonly supply: SupplyChecker;
  readonly watchers: readonly Watcher[];
  readonly resolutionNs: number;
}

/** Hands each access to everything that judges, measures or shows it, in the order that they need. */
export class TrafficRouter implements MonitorObserver {
  transactions = 0;
  digitReads = 0;
  /** How often the chip's state was forgotten, and how many reads proved nothing. */
  corruptions = 0;
  readonly unjudgedReads = { digits: 0, controls: 0 };
  /** While a capture sets it, a read's value proves nothing. */
  distrustsReads = false;
  /** A capture sets it where it lacks some bits of the address or the data. */
  valuesUnseen = false;
  protocol: ProtocolRules;
  readonly coverage: Coverage;
  readonly frequency: FrequencyMeter;
  private readonly scoreboard: Scoreboard;
  private supplied = true;
  private readonly lateChanges = [Instant.never(), Instant.never(), Instant.never()];

  constructor(private readonly context: RouterContext) {
    const { part, now, log, scoreboard } = context;
    this.scoreboard = scoreboard;
    this.protocol = new ProtocolRules(part, now, log, scoreboard.known);
    this.coverage = new Coverage(part, scoreboard.known);
    this.frequency = new FrequencyMeter(now, context.resolutionNs);
  }

  accessed(): void {
    this.supplied = this.context.supply.allowsAccess();
  }

  select(high: boolean): void {
    if (high) this.protocol.accessBegins();
    if (this.context.part.bus === 'parallel') this.context.supply.select(high);
    this.protocol.select(high);
    this.scoreboard.select(high);
    for (const watcher of this.context.watchers) watcher.select?.(high);
  }

  readBegan(address: number): void {
    this.protocol.accessBegins();
    this.scoreboard.readBegan(address);
  }

  mayHold(address: number, value: Logic): boolean {
    return this.valuesUnseen || this.scoreboard.mayHold(address, value);
  }

  mayHaveCounted(address: number, value: Logic, ns: number): boolean {
    const { part, now, log, resolutionNs } = this.context;
    if (!this.mayHold(address, value)) return false;
    if (resolutionNs === 0 && !this.valuesUnseen) return true;
    // An analyser shows a floating bus as a value, which a register that is not known may always hold. But a carry
    // changes only a digit and a flag or two under the strobes, and nothing changes registers more often.
    this.lateChanges.push(new Instant(now));
    if (nsBetween(this.lateChanges.shift() as Instant, now) < PULSE_NS) return false;
    if (!this.valuesUnseen) return true;
    log.add('tRD', 'device?', () => ({
      side: 'device',
      severity: 'warning',
      uncertain: true,
      message: `the data changes ${Math.round(ns)} ns after /RD falls, and must be valid by ${limitNs(part, 'tRD')} ns; uncertain, as the probed pins do not show whether the register counted`,
    }));
    return true;
  }

  read(address: number, value: Logic): void {
    if (!this.supplied || this.distrustsReads) return this.readUnreliably(address, value);
    this.scoreboard.catchUp();
    this.protocol.read(address, value);
    this.scoreboard.read(address, value);
    this.frequency.read(address, value);
    if (address < CD) this.digitReads++;
    this.finishAccess(false, address, value);
  }

  readUnreliably(address: number, value: Logic, guesses?: readonly Logic[]): void {
    if (guesses && !guesses.some((guess) => this.mayHold(address, guess))) {
      const message = `${REGISTER_NAMES[address]} seems to read ${toNibbleText(value)}, which it cannot hold; uncertain, as the strobe is too short for the sample rate`;
      this.context.log.report('read-value', () => ({ message, severity: 'warning', uncertain: true }), '?');
    }
    this.scoreboard.skipRead(address, 4);
    this.unjudgedReads[address < CD ? 'digits' : 'controls']++;
    // It may have shown ADJ or BUSY at 0, after which the host is free to go on.
    if (address === CD && this.context.resolutionNs > 0) this.protocol.read(address, value & ~allX(ADJ | BUSY));
    this.finishAccess(false, address, value);
  }

  readAbandoned(address: number, bitsShown: number): void {
    this.scoreboard.skipRead(address, bitsShown);
  }

  write(address: number, value: Logic): void {
    this.protocol.accessBegins();
    this.scoreboard.catchUp();
    this.protocol.write(address, value);
    this.scoreboard.write(address, value);
    this.frequency.write(address, value);
    if (!this.supplied || !this.context.supply.allowsAccess()) this.corrupted();
    this.finishAccess(true, address, value);
  }

  loadBegan(digits: readonly number[], readOnly: boolean): void {
    this.scoreboard.load(digits, readOnly);
    this.frequency.interrupt();
  }

  loadEnded(): void {
    this.scoreboard.forgetPhase();
  }

  /** After a gap in a capture, in which the host may have finished whatever it was doing. */
  forgetHost(): void {
    const { part, now, log } = this.context;
    this.protocol = new ProtocolRules(part, now, log, this.scoreboard.known);
    this.scoreboard.skipRead(0, 0);
  }

  corrupted(): void {
    this.corruptions++;
    this.scoreboard.forget();
    this.frequency.interrupt();
  }

  stdp(level: Logic): void {
    this.scoreboard.stdp(level);
    if (level !== 0) return;
    this.coverage.stdpFell();
    this.frequency.edge(this.scoreboard.known.stdp.fellOnTime);
  }

  private finishAccess(write: boolean, address: number, value: Logic): void {
    this.transactions++;
    this.coverage.access(write, address, value);
    const { watchers } = this.context;
    for (let i = 0; i < watchers.length; i++)
      watchers[i].transaction?.(write ? 'write' : 'read', address, value, this.scoreboard.known);
  }
}
