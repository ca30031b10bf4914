import { type Logic, toNibbleText } from '../../model/kernel/logic';
import type { Time } from '../../model/kernel/time';
import type { Part } from '../../model/parts/part';
import { CD, REGISTER_NAMES } from '../../model/parts/registers';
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
  readonly protocol: ProtocolRules;
  readonly coverage: Coverage;
  readonly frequency: FrequencyMeter;
  private readonly scoreboard: Scoreboard;
  private supplied = true;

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
    return this.scoreboard.mayHold(address, value);
  }

  read(address: number, value: Logic): void {
    if (!this.supplied) return this.readUnreliably(address, value);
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

  corrupted(): void {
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
