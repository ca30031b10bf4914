import { allX, type Logic } from '../../../model/kernel/logic';
import { matches } from '../../bench/bench';
import type { Step } from '../../vector/step';

/** What a scenario has learnt of a failure, beyond the values. */
export interface Wording {
  subject?: string;
  title?: string;
  context?: string;
  hint?: string;
  /** See `Symptom`. */
  spoils?: string[];
}

/** The first check of one requirement that failed in a scenario. */
export interface Miss extends Wording {
  readonly step: Step;
  readonly values: readonly Logic[];
  /** For a check of a carry or of ADJ: the time before it. */
  from?: string;
  /** By register, the bits that were wrong in this check or a later one. */
  readonly everWrong: Map<number, number>;
}

/** What is kept of a scenario's run, to say afterwards what its errors mean. */
export interface Trace {
  /** When each step began. */
  readonly startsNs: readonly number[];
  /** By requirement. */
  readonly misses: ReadonlyMap<string, Miss>;
  /** The features that the scenario says it relies on. */
  readonly uses: readonly string[];
}

/** For each register that a read found wrong, its wrong bits. */
export function wrongBits({ step, values }: Pick<Miss, 'step' | 'values'>): Map<number, number> {
  if (step.kind !== 'read') return new Map();
  const entries = step.expected.map((pattern, i): [number, number] => [
    (step.address + i) & 0xf,
    [1, 2, 4, 8].reduce((bits, bit) => (matches(pattern | allX(0xf & ~bit), values[i]) ? bits : bits | bit), 0),
  ]);
  return new Map(entries.filter(([, bits]) => bits !== 0));
}

/** `2.02 s`, `0.512 ms`, `61 us` */
export function roughly(ns: number): string {
  const [size, unit] = ns >= 0.9995e9 ? [1e9, 's'] : ns >= 1e5 ? [1e6, 'ms'] : [1e3, 'us'];
  return `${ns < 1e12 ? (ns / size).toPrecision(3) : Math.round(ns / size)} ${unit}`;
}
