import { type Condition, isCompared, type Moment } from './evidence';
import { COMPARISONS, type Levels, MARK_COUNT, type Marks, numberAt, RIGHT, SURE } from './sensitivity';
import type { Site } from './site';

/** One bit of a site as a function of a few nets: bit n of `table` is its level when they spell n, the first lowest. */
export interface NewBit {
  readonly position: number;
  readonly inputs: readonly number[];
  readonly table: number;
}

export const [SAME, INVERSE] = [0b10, 0b01];
export const spell = (value: number): string => (value > 9 ? `0x${value.toString(16).toUpperCase()}` : String(value));
export const levelAt = (value: number, position: number): number => Math.floor(value / 2 ** position) % 2;
export const fixed = (position: number, level: number): NewBit => ({ position, inputs: [], table: level });
export const copy = (position: number, net: number, table: number = SAME): NewBit => ({
  position,
  inputs: [net],
  table,
});

/** A small change that might undo a slip of the pen. */
export interface Edit {
  readonly site: Site;
  readonly bits: readonly NewBit[];
  /** If set, the bits change only while this holds. */
  readonly only?: Condition;
  readonly kind: 'constant' | 'logic' | 'signal' | 'guard' | 'label' | 'operator' | 'store' | 'value' | 'width';
  /** The signal that it brings in. */
  readonly guard?: number;
  /** How likely such a slip is, from 0 to 1. */
  readonly plausibility: number;
  /** Ends the sentence "the run passes ...". */
  readonly text: string;
}

export type Proposal = Omit<Edit, 'site'>;

/** What an edit is expected to do, from the slices alone. */
export interface Forecast {
  readonly edit: Edit;
  /** The same edit at the other sites of its origin, to be made together with it. */
  readonly twins: readonly Edit[];
  /** For each failing run, the share of its wrong bits that the edit reaches. */
  readonly reach: readonly number[];
  /** The passing runs in which it reaches a bit that was right. */
  readonly risks: readonly number[];
  readonly promise: number;
  /** The share of all runs in which its site, at any value, bears on a bit that was right. */
  readonly familiarity: number;
}

/** The marks of what an edit changes at one moment. */
export function marksChanged(
  { site, bits, only }: Pick<Edit, 'site' | 'bits' | 'only'>,
  { levels, marks }: Pick<Moment, 'levels' | 'marks'>,
): Marks {
  if (only && numberAt(levels, only.nets) !== only.value) return 0;
  const compared = isCompared(site);
  let [changed, delta] = [0, 0];
  for (const bit of bits) {
    const step = levelOf(bit, levels) - levels[site.nets[bit.position]];
    if (compared) delta += step * 2 ** site.uses[bit.position][0].index;
    else if (step !== 0) changed |= marks[bit.position];
  }
  if (delta === 0) return changed;
  const { cell, inputs } = site.node!;
  const [a, b] = [numberAt(levels, inputs.A), numberAt(levels, inputs.B)];
  const compare = COMPARISONS[cell.type];
  const after = site.uses[0][0].port === 'A' ? compare(a + delta, b) : compare(a, b + delta);
  return after === compare(a, b) ? 0 : marks[0];
}

const levelOf = ({ inputs, table }: NewBit, levels: Levels): number => (table >> numberAt(levels, inputs)) & 1;

function bitCount(mask: number): number {
  let count = 0;
  for (let left = mask; left !== 0; left &= left - 1) count++;
  return count;
}

/** Of `count` wrong bits. One that needs a second change as well counts for less. */
export function shareReached(marks: Marks, count: number): number {
  const sure = marks & SURE & ~RIGHT;
  return (bitCount(sure) + 0.2 * bitCount((marks >> MARK_COUNT) & ~sure)) / count;
}
