import { highBits, type Logic, lowBits, toNibbleText, unknownBits } from '../../model/kernel/logic';
import { formatTime, fromBigNs, Instant, isBefore, nsBetween, type Time } from '../../model/kernel/time';
import type { Part } from '../../model/parts/part';
import * as R from '../../model/parts/registers';
import type { ChipView, Watcher } from '../verdict/watcher';
import type { Finding } from '../verdict/report';

type Kind = 'read' | 'write';

/** Digits further apart than this are not one reading or setting of the clock. */
const LONGEST_PAUSE_NS = 50e6;
const DATE = [R.Y10, R.Y1, R.MO10, R.MO1, R.D10, R.D1];
const TIME = [R.H10, R.H1, R.MI10, R.MI1, R.S10, R.S1];
/** The chips keep no century. Years from 70 on are shown as 19xx. */
const FIRST_DECADE_OF_1900S = 7;

function describeControl(part: Part, address: number, value: Logic): string {
  if (unknownBits(value) !== 0) return '';
  const flags = (names: Record<string, number>): string[] => Object.keys(names).filter((name) => value & names[name]);
  const words = {
    [R.CD]: () => flags({ ADJ: R.ADJ, IRQ: R.IRQ, [part.behaviour.hasBusy ? 'BUSY' : 'CAL']: R.BUSY, HOLD: R.HOLD }),
    [R.CE]: () => [`${value & R.ITRPT ? 'interrupt' : 'pulse'} each ${R.periodOf(value)}`, ...flags({ MASK: R.MASK })],
    [R.CF]: () => [
      value & R.HOURS_24 ? '24-hour' : '12-hour',
      ...flags({ TEST: R.TEST, STOP: R.STOP, RESET: R.RESET }),
    ],
  }[address]();
  return words.length === 0 ? '' : ` (${words.join(', ')})`;
}

/** A line for each control access, and one for each run of digit accesses. */
export class DecodedLog implements Watcher {
  /** The present run, by address. */
  private readonly digits: Map<number, Logic> = new Map();
  private readonly began: Instant = new Instant();
  private readonly lastAccess: Instant = new Instant();
  private kind: Kind = 'read';
  private lastAddress = 0;
  private underHold = false;
  private cf: Logic = 0;
  /** Findings wait for the run that they interrupt, which began before them. */
  private readonly heldLines: string[] = [];
  /** A finding is made just before the access that it is about is announced, and should follow it. */
  private readonly freshLines: string[] = [];
  private readonly freshAt: Instant = new Instant();

  constructor(
    private readonly part: Part,
    private readonly now: Time,
    private readonly writeText: (text: string) => void,
  ) {}

  transaction(kind: Kind, address: number, value: Logic, chip: ChipView): void {
    const aboutThis = isBefore(this.freshAt, this.now) ? [] : this.freshLines.splice(0);
    this.access(kind, address, value, chip);
    this.heldLines.push(...this.freshLines.splice(0), ...aboutThis);
  }

  select(high: boolean): void {
    this.flush();
    if (this.part.bus === 'parallel') this.writeText(this.line(this.now, 'pin', `CS1 ${high ? 'high' : 'low'}`));
  }

  finding({ timeNs, severity, side, rule, message }: Finding): void {
    if (isBefore(this.freshAt, this.now)) this.heldLines.push(...this.freshLines.splice(0));
    this.freshAt.set(this.now);
    this.freshLines.push(this.line(fromBigNs(BigInt(timeNs)), severity, `${side} ${rule}: ${message}`));
  }

  /** Writes the present run and the findings that wait. Call it at the end too. */
  flush(): void {
    const lines = [...this.heldLines.splice(0), ...this.freshLines.splice(0)];
    if (this.digits.size > 0) {
      lines.unshift(this.line(this.began, this.kind, this.describeDigits() + (this.underHold ? ', under HOLD' : '')));
      this.digits.clear();
    }
    if (lines.length > 0) this.writeText(lines.join(''));
  }

  private access(kind: Kind, address: number, value: Logic, chip: ChipView): void {
    const { digits, now } = this;
    // Some boards pulse /WR twice for each write.
    const isRewrite = kind === 'write' && address === this.lastAddress;
    const paused = nsBetween(this.lastAccess, now) > LONGEST_PAUSE_NS;
    if (address >= R.CD || kind !== this.kind || paused || (digits.has(address) && !isRewrite)) this.flush();
    if (address >= R.CD) {
      const text = `${R.REGISTER_NAMES[address]}=${toNibbleText(value)}${describeControl(this.part, address, value)}`;
      return this.writeText(this.line(now, kind, text));
    }
    if (digits.size === 0) {
      this.began.set(now);
      this.kind = kind;
      this.underHold = (highBits(chip.register(R.CD)) & R.HOLD) !== 0;
      this.cf = chip.register(R.CF);
    }
    digits.set(address, value);
    this.lastAddress = address;
    this.lastAccess.set(now);
  }

  private line(time: Time, label: string, text: string): string {
    return `${formatTime(time).padStart(18)}  ${label.padEnd(5)} ${text}\n`;
  }

  private describeDigits(): string {
    const rest = new Map(this.digits);
    const take = (addresses: readonly number[]): number[] | undefined => {
      const values = addresses.map((address) => rest.get(address));
      if (!values.every((value): value is number => value !== undefined && unknownBits(value) === 0)) return undefined;
      for (const address of addresses) rest.delete(address);
      return values.map((value, i) => value & R.COUNTING_BITS[addresses[i]]);
    };
    const pairs = (values: readonly number[], mark: string): string =>
      values.map((value, i) => (i === 2 || i === 4 ? mark : '') + toNibbleText(value)).join('');

    const words: string[] = [];
    const date = take(DATE);
    if (date) words.push((date[0] >= FIRST_DECADE_OF_1900S ? '19' : '20') + pairs(date, '-'));
    const time = take(TIME);
    if (time) {
      const [h10, ...others] = time;
      words.push(pairs([h10 & ~R.PM, ...others], ':'));
      if (h10 & R.PM || lowBits(this.cf) & R.HOURS_24) words.push(h10 & R.PM ? 'PM' : 'AM');
    }
    const weekday = words.length > 0 ? take([R.W]) : undefined;
    if (weekday) words.push(`W${weekday[0]}`);
    for (const [address, value] of rest) words.push(`${R.REGISTER_NAMES[address]}=${toNibbleText(value)}`);
    return words.join(' ');
  }
}
