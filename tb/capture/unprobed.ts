import { allX, type Logic } from '../../model/kernel/logic';
import type { Part, TimingRule } from '../../model/parts/part';
import { BUS_PINS, DATA_PIN, type PinName, PINS } from '../../model/parts/pins';
import { ADJ, BUSY, HOLD, RESET, TEST } from '../../model/parts/registers';
import { rulesOf } from '../check/rule-results';
import { type Rule, type RuleName, RULES } from '../check/rules';
import type { RuleResult } from '../verdict/report';
import type { Watcher } from '../verdict/watcher';
import type { Wiring } from './wiring';

const ASSUMPTIONS: Partial<Record<PinName, string>> = {
  cs1: 'CS1 was not probed and is taken as high.',
  cs0_n: "/CS0 was not probed, so every bus cycle is taken as the chip's.",
  ale: 'ALE was not probed and is taken as tied high.',
  stdp: 'STD.P was not probed.',
};

/** The pins that decoding an access needs, with the limits that are measured on them. */
const LIMITS_OF_PIN = {
  a: ['tAW', 'tWA', 'tAR', 'tRA', 'tAS', 'tAH'],
  d: ['tDS', 'tDH', 'tRD device', 'tDR'],
  rd_n: ['tAR', 'tRA', 'tRD', 'tDR', 'tALR', 'tRAL', 'tRCV', 'rd-wr-overlap'],
  wr_n: ['tAW', 'tWA', 'tWW', 'tDS', 'tDH', 'tALW', 'tWAL', 'tRCV', 'rd-wr-overlap'],
} as const satisfies Partial<Record<PinName, readonly (TimingRule | RuleName | 'tRD device')[]>>;
const ACCESS_PINS = Object.keys(LIMITS_OF_PIN) as (keyof typeof LIMITS_OF_PIN)[];

/** The rules on registers that need only the address, the strobes and these data bits. */
const DATA_BITS_OF_RULE: Partial<Record<RuleName, number>> = {
  'test-mode': TEST,
  'hold-too-long': HOLD,
  'hold-retry': HOLD | BUSY,
  'access-while-busy': HOLD | BUSY,
  'access-during-adjust': ADJ | RESET,
};

/** What a capture does not show, and what cannot be judged for that. */
export class Unprobed {
  readonly pins: PinName[];
  /** Of the address, the data and the strobes. With any of them missing, register values are not judged. */
  readonly accessBits: number = 0;
  private readonly names: Map<PinName, string[]> = new Map();

  constructor(
    private readonly part: Part,
    { logic, conditions }: Wiring,
  ) {
    const isDerived = (pin: PinName): boolean =>
      (pin === 'cs1' && conditions.has('cs1')) || (pin === DATA_PIN[part.bus] && logic.has('din'));
    this.pins = BUS_PINS[part.bus].filter((pin) => !logic.has(pin) && !isDerived(pin));
    for (const pin of ACCESS_PINS) {
      const connection = pin === 'd' ? (logic.get('d') ?? logic.get('din')) : logic.get(pin);
      const bits = connection?.flatMap(([source], bit) => (source === 'none' ? bit : [])) ?? [];
      const isWhole = this.pins.includes(pin);
      if (isWhole || bits.length > 0) this.names.set(pin, isWhole ? [pin] : bits.map((bit) => pin + bit));
      this.accessBits |= bits.reduce((all, bit) => all | (1 << (PINS[pin].offset + bit)), isWhole ? PINS[pin].bits : 0);
    }
  }

  get notes(): string[] {
    const partial = `${this.reason()}, so timing is judged on the probed pins, and values are not checked.`;
    return [...(this.accessBits ? [partial] : []), ...this.pins.flatMap((pin) => ASSUMPTIONS[pin] ?? [])];
  }

  /** The rules that the judge must not apply. */
  get blindRules(): RuleName[] {
    return rulesOf(this.part).filter((name) => {
      const { side, protocol }: Rule = RULES[name];
      const unneeded = PINS.d.bits & ~(DATA_BITS_OF_RULE[name] ?? PINS.d.bits);
      return (side === 'device' || protocol) && (this.accessBits & ~unneeded) !== 0;
    });
  }

  reason(pins: readonly PinName[] = ACCESS_PINS): string {
    const names = pins.flatMap((pin) => this.names.get(pin) ?? []);
    return `${names.join(', ')} ${names.length > 1 ? 'were' : 'was'} not probed`;
  }

  /** A rule's result, given what it could not see. */
  qualify(result: RuleResult): RuleResult {
    const { rule, side, status } = result;
    if (status === 'off' && this.blindRules.includes(rule as RuleName)) {
      return { ...result, status: 'not checked', reason: this.reason() };
    }
    const needs = (limits: readonly string[]): boolean => limits.includes(rule) || limits.includes(`${rule} ${side}`);
    const lacking = ACCESS_PINS.filter((pin) => this.names.has(pin) && needs(LIMITS_OF_PIN[pin]));
    if (lacking.length === 0 || (status !== 'passed' && status !== 'not checked')) return result;
    const reason = this.reason(lacking);
    const isPartial = rule === 'tRCV' || !lacking.some((pin) => this.pins.includes(pin));
    if (!isPartial) return { ...result, status: 'not checked', reason, marginNs: undefined };
    return status === 'passed' ? { ...result, status: 'partly checked', reason } : result;
  }

  /** The judge takes a missing bit as 0. A watcher gets it as X, and no access whose register is unknown. */
  shield(watcher: Watcher): Watcher {
    if (this.accessBits === 0) return watcher;
    const unknown: Logic = allX(this.accessBits & (PINS.a.bits | PINS.d.bits));
    return {
      pins: watcher.pins && ((pins) => watcher.pins?.(pins | unknown)),
      condition: (name, value) => watcher.condition?.(name, value),
      select: (high) => watcher.select?.(high),
      finding: (finding) => watcher.finding?.(finding),
      transaction: (kind, address, value) => {
        if (PINS.a.of(unknown) !== 0) return;
        watcher.transaction?.(kind, address, value | PINS.d.of(unknown), { register: () => allX(0xf) });
      },
    };
  }
}
