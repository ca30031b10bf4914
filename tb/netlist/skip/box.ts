import { POWERS } from '../circuit/expression';
import type { State } from '../run/generate';

export interface Term {
  readonly field: number;
  readonly factor: number;
}

/** A value all over a box: `value` at the state that the box was grown from, and linear in the fields around it. */
export interface Linear {
  readonly value: number;
  readonly terms: readonly Term[];
}

export const fixed = (value: number): Linear => ({ value, terms: [] });

/** `a + factor * b`. */
export function sum(a: Linear, b: Linear, factor: number = 1): Linear {
  const terms = [...a.terms];
  for (const term of b.terms) {
    const place = terms.findIndex(({ field }) => field === term.field);
    const total = factor * term.factor + (place < 0 ? 0 : terms.splice(place, 1)[0].factor);
    if (total !== 0) terms.push({ field: term.field, factor: total });
  }
  return { value: a.value + factor * b.value, terms };
}

/** A range for each field around one state. It starts as every state there is, and only shrinks. */
export class Box {
  /** How far each field may go down and up. */
  private readonly down: Float64Array;
  private readonly up: Float64Array;
  /** In the order in which they were first narrowed. */
  readonly narrowed: Set<number> = new Set();

  /** `moving` fields get room before the others, since only they can use it at once. */
  constructor(
    readonly centre: State,
    widths: readonly number[],
    readonly moving: ReadonlySet<number>,
  ) {
    this.down = centre.slice();
    this.up = centre.map((value, field) => POWERS[widths[field]] - 1 - value);
  }

  isFree(field: number): boolean {
    return this.down[field] + this.up[field] > 0;
  }

  /** Shrinks until the value stays from `lowest` to `highest`. */
  bound({ value, terms }: Linear, lowest: number, highest: number): void {
    if (terms.length === 0) return;
    const rank = ({ field }: Term): number => Number(!this.moving.has(field));
    const sorted =
      terms.length > 1 ? terms.toSorted((a, b) => rank(a) - rank(b) || Math.abs(a.factor) - Math.abs(b.factor)) : terms;
    this.share(sorted, highest - value, 1);
    this.share(sorted, value - lowest, -1);
  }

  /** Shrinks until the value is the same everywhere. */
  pin(linear: Linear): number {
    this.bound(linear, linear.value, linear.value);
    return linear.value;
  }

  /** Rounds down. The terms that `divisor` does not divide must not carry into the quotient. */
  divide({ value, terms }: Linear, divisor: number): { quotient: Linear; remainder: Linear } {
    const free = terms.filter(({ field }) => this.isFree(field));
    const remainder = { value: value % divisor, terms: free.filter(({ factor }) => factor % divisor !== 0) };
    this.bound(remainder, 0, divisor - 1);
    const whole = free
      .filter(({ factor }) => factor % divisor === 0)
      .map(({ field, factor }) => ({ field, factor: factor / divisor }));
    return { quotient: { value: Math.floor(value / divisor), terms: whole }, remainder };
  }

  /** As in {@link Transition.box}. */
  toTriples(): number[] {
    return [...this.narrowed].flatMap((field) => [
      field,
      this.centre[field] - this.down[field],
      this.centre[field] + this.up[field],
    ]);
  }

  private share(terms: readonly Term[], total: number, direction: 1 | -1): void {
    let slack = total;
    for (const [i, { field, factor }] of terms.entries()) {
      const size = Math.abs(factor);
      const room = factor * direction > 0 ? this.up : this.down;
      // Two counters that run towards each other get half each.
      const rival = terms[i + 1];
      const sharers = rival && this.moving.has(rival.field) && Math.abs(rival.factor) === size ? 2 : 1;
      const allowed = Math.floor(slack / size / sharers);
      if (allowed < room[field]) {
        room[field] = allowed;
        this.narrowed.add(field);
      }
      slack -= room[field] * size;
    }
  }
}
