import { type Logic, toNibbleText, unknownBits } from '../../model/kernel/logic';
import type { Part } from '../../model/parts/part';
import * as R from '../../model/parts/registers';
import type { CoverageGroup, RuleResult } from '../verdict/report';
import { HELD, IN_RESET, STOPPED } from './scoreboard/candidate';
import type { Knowledge } from './scoreboard/knowledge';

const NIBBLES = [...Array(16).keys()];
const DIGITS = NIBBLES.slice(0, R.DIGIT_COUNT);
const CONTROLS = NIBBLES.slice(0, 8);

/** By direction, address and value, as `accesses` is. */
const ACCESS_BINS = ['read', 'write'].flatMap((kind) =>
  R.REGISTER_NAMES.flatMap((name) => NIBBLES.map((value) => `${kind} ${name} ${toNibbleText(value)}`)),
);
const WRITES = 256;
const carryBin = (address: number, hours24: boolean): string =>
  `into ${R.REGISTER_NAMES[address]}, ${hours24 ? 24 : 12}-hour`;
const controlBin = (kind: string, control: number): string =>
  `${kind} with HOLD=${Number(!!(control & HELD))} STOP=${Number(!!(control & STOPPED))} RESET=${Number(!!(control & IN_RESET))}`;
const eventBin = (ce: number): string => `${ce & R.ITRPT ? 'interrupt' : 'pulse'} each ${R.periodOf(ce)}`;

/** The values that a read of a legal chip can be made to give. BUSY and ADJ may be too brief to be seen as 1. */
function readable(part: Part, address: number, value: number): boolean {
  const { hasBusy, hasRamAndFlags } = part.behaviour;
  if (address === R.CD) return !(value & R.ADJ) && (!hasBusy || !(value & R.HOLD) === !!(value & R.BUSY));
  if (address === R.CF) return !(value & R.TEST) && !(hasRamAndFlags && value & R.RESET);
  if (address === R.CE) return true;
  // h20 with PM is no hour of either mode.
  if (address === R.H10 && value & R.H20 && value & R.PM) return false;
  return (value & ~R.COUNTING_BITS[address]) === 0;
}

/** Functional coverage, from the traffic alone, so that it works on a capture too. */
export class Coverage {
  private readonly accesses: Uint8Array = new Uint8Array(ACCESS_BINS.length);
  private readonly controls: Uint8Array = new Uint8Array(16);
  private readonly others: Set<string> = new Set();
  /** Each digit as last read or written; -1 if unknown. */
  private readonly last: Int8Array = new Int8Array(R.DIGIT_COUNT).fill(-1);

  /** Stands in where the mode in force cannot be known, as in a device that leaves out RESET. */
  private writtenHours24: boolean | undefined;

  constructor(
    private readonly part: Part,
    private readonly known: Knowledge,
  ) {}

  access(write: boolean, address: number, value: Logic): void {
    if (unknownBits(value) !== 0) return;
    this.accesses[(write ? WRITES : 0) | (address << 4) | value] = 1;
    if (address >= R.CD) {
      if (write && address === R.CF) {
        this.last[R.H10] = -1;
        this.writtenHours24 = (value & R.HOURS_24) !== 0;
      } else if (!write && address === R.CD && value & R.IRQ && this.known.stdp.low === undefined) {
        // Without the pin, the flag shows the event.
        this.stdpFell();
      }
      return;
    }
    const digit = value & R.COUNTING_BITS[address];
    const hours24 = this.known.rules.hours24 ?? this.writtenHours24;
    if (!write && digit !== this.last[address] && this.last[address] >= 0 && hours24 !== undefined)
      this.others.add(carryBin(address, hours24));
    // A write to H10 may not be stored as it is.
    this.last[address] = write && address === R.H10 && digit & (hours24 ? R.PM : R.H20) ? -1 : digit;
    this.controls[(write ? 8 : 0) | (this.known.states.controls().any & 7)] = 1;
  }

  stdpFell(): void {
    const { stdp } = this.known;
    if (stdp.enabled) this.others.add(eventBin(stdp.control as number));
  }

  /** `rules` gives the limits that apply, and their margins. */
  groups(rules: readonly RuleResult[]): CoverageGroup[] {
    const group = (name: string, bins: (readonly [string, boolean | number])[]): CoverageGroup => ({
      name,
      bins: bins.length,
      missed: bins.filter(([, hit]) => !hit).map(([bin]) => bin),
    });
    const seen = (bin: string): [string, boolean] => [bin, this.others.has(bin)];
    const accesses = (name: string, reachable: (index: number) => boolean): CoverageGroup => ({
      name,
      bins: ACCESS_BINS.filter((_, index) => reachable(index)).length,
      missed: ACCESS_BINS.filter((_, index) => !this.accesses[index] && reachable(index)),
    });
    // tRF needs an X on an input, which no clone can be asked to bear.
    const limits = rules.filter(
      (rule) =>
        rule.side === 'host' && rule.limitNs !== undefined && rule.rule !== 'tRF' && rule.status !== 'not applicable',
    );
    return [
      accesses('register writes', (index) => index >= WRITES),
      accesses('register reads', (index) => index < WRITES && readable(this.part, index >> 4, index & 0xf)),
      group(
        'carries',
        DIGITS.flatMap((address) => [seen(carryBin(address, true)), seen(carryBin(address, false))]),
      ),
      group(
        'control bits',
        CONTROLS.flatMap((control) => [
          [controlBin('read', control), this.controls[control]] as const,
          [controlBin('write', control), this.controls[8 | control]] as const,
        ]),
      ),
      group(
        'STD.P events',
        NIBBLES.filter((ce) => !(ce & R.MASK)).map((ce) => seen(eventBin(ce))),
      ),
      group(
        'limits met exactly',
        limits.map((rule) => [rule.rule, rule.marginNs === 0]),
      ),
    ];
  }
}
