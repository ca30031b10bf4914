import { apply, evaluator, type Expression, fieldsIn, POWERS } from '../circuit/expression';
import { type Box, fixed, type Linear, sum } from './box';

const SUPPORTS = new WeakMap<Expression, readonly number[]>();

function supportOf(expression: Expression): readonly number[] {
  if (!SUPPORTS.has(expression)) SUPPORTS.set(expression, fieldsIn([expression]));
  return SUPPORTS.get(expression)!;
}

/** The level that a clock had in an earlier round. It is not derived, and so bounds nothing, until someone asks. */
export interface LastLevel {
  readonly round: Round;
  readonly level: Expression;
}

/**
 * Evaluates expressions on fields that are linear all over a box. Whatever would not stay linear shrinks the box: a
 * sum up to where it wraps, a comparison up to where it flips, anything else to a point.
 */
export class Round {
  private readonly known: Map<Expression, Linear> = new Map();
  readonly plainValue: (expression: Expression) => number;

  constructor(
    private readonly box: Box,
    private readonly values: readonly Linear[],
    private readonly lastLevels: ReadonlyMap<number, LastLevel>,
  ) {
    const state = values.map(({ value }) => value);
    for (const [field, { round, level }] of lastLevels) state[field] = round.plainValue(level);
    this.plainValue = evaluator(state);
  }

  linear(expression: Expression): Linear {
    if (expression.op === 'field') {
      const last = this.lastLevels.get(expression.value);
      return last ? last.round.linear(last.level) : this.values[expression.value];
    }
    let result = this.known.get(expression);
    if (!result) this.known.set(expression, (result = this.derive(expression)));
    return result;
  }

  /** A field's next value. One that is put together from its own pieces is kept whole, with no bound on them. */
  next(field: number, width: number, expression: Expression): Linear {
    const selects: Expression[] = [];
    const keeps = (part: Expression, low: number, bits: number): boolean => {
      const { op, args, value } = part;
      if (op === 'mux') return selects.push(args[0]) > 0 && keeps(args[this.plainValue(args[0]) ? 1 : 2], low, bits);
      if (op === 'concat') return keeps(args[1], low, value) && keeps(args[0], low + value, bits - value);
      const [of, from] = op === 'slice' ? [args[0], value] : [part, 0];
      if (of.op === 'mux') return keeps(of, low - from, of.width) && part.width === bits;
      return of.op === 'field' && of.value === field && from === low && part.width === bits;
    };
    if (!keeps(expression, 0, width)) return this.linear(expression);
    for (const select of selects) this.box.pin(this.linear(select));
    return this.values[field];
  }

  private derive(expression: Expression): Linear {
    const { box } = this;
    const { op, args, width, value } = expression;
    if (op === 'constant') return fixed(value);
    if (op === 'and' && this.isIdleClock(args)) return fixed(0);
    if (op === 'mux') return this.linear(args[box.pin(this.linear(args[0])) ? 1 : 2]);
    if (op === 'and' || op === 'or' || op === 'xor') return this.gate(expression);
    const a = this.linear(args[0]);
    if (op === 'slice') return box.divide(box.divide(a, POWERS[value]).quotient, POWERS[width]).remainder;
    if (op === 'not') return sum(fixed(POWERS[width] - 1), a, -1);
    const b = this.linear(args[1]);
    if (op === 'add') return sum(a, b);
    if (op === 'concat') return sum(b, a, POWERS[value]);
    if (op === 'mul') return this.moves(b) ? sum(fixed(0), b, box.pin(a)) : sum(fixed(0), a, box.pin(b));
    if ((op === 'div' || op === 'mod') && box.pin(b) !== 0)
      return box.divide(a, b.value)[op === 'div' ? 'quotient' : 'remainder'];
    if (op === 'div' || op === 'mod') return fixed(0);
    const difference = sum(a, b, -1);
    if (difference.value < 0) box.bound(difference, -Infinity, -1);
    else if (op === 'lt') box.bound(difference, 0, Infinity);
    else box.bound(difference, Math.min(difference.value, 1), difference.value === 0 ? 0 : Infinity);
    return fixed(apply(expression, a.value, b.value, 0));
  }

  /** Whether a gate looks for an edge of a clock in which nothing has changed, as in a ripple counter's upper stages. */
  private isIdleClock([level, wasLow]: readonly Expression[]): boolean {
    const last = wasLow.op === 'not' && wasLow.args[0].op === 'field' && this.lastLevels.get(wasLow.args[0].value);
    return (
      !!last &&
      last.level === level &&
      supportOf(level).every((field) => last.round.values[field] === this.values[field])
    );
  }

  private moves({ terms }: Linear): boolean {
    return terms.some(({ field }) => this.box.moving.has(field));
  }

  /** Pins one operand, if that decides the gate or lets the other one through. */
  private gate(expression: Expression): Linear {
    const { box } = this;
    const { op, args } = expression;
    const ones = POWERS[Math.max(args[0].width, args[1].width)] - 1;
    const deciders = this.withValue(args, op === 'and' ? 0 : op === 'or' ? ones : -1);
    const [passer] = this.withValue(args, op === 'and' ? ones : 0);
    const passes = passer && (deciders.length === 0 || (this.costOf(passer) === 0 && this.costOf(deciders[0]) > 0));
    if (!passes && deciders.length > 0) return fixed(box.pin(this.linear(deciders[0])));
    const [a, b] = args.map((arg) => this.linear(arg));
    if (!passes) return fixed(apply(expression, box.pin(a), box.pin(b), 0));
    const isFirst = a.value === b.value ? a.terms.length <= b.terms.length : passer === args[0];
    box.pin(isFirst ? a : b);
    return isFirst ? b : a;
  }

  /** The operands that have this value, the cheapest first. */
  private withValue(args: readonly Expression[], value: number): Expression[] {
    const found = args.filter((arg) => this.plainValue(arg) === value);
    return found.length === 2 && this.costOf(found[1]) < this.costOf(found[0]) ? found.reverse() : found;
  }

  /** About how many more fields the box must bound to fix an expression's value. */
  private costOf(expression: Expression, costs: Map<Expression, number> = new Map()): number {
    const { op, args, width } = expression;
    const { narrowed, moving } = this.box;
    const known = op === 'field' ? this.values[expression.value] : this.known.get(expression);
    if (known)
      return known.terms.reduce(
        (total, { field }) => total + (!narrowed.has(field) ? 1 : moving.has(field) ? 0.25 : 0),
        0,
      );
    if (!costs.has(expression)) {
      const deciding = op === 'and' ? 0 : op === 'or' ? POWERS[width] - 1 : -1;
      const deciders = deciding < 0 ? [] : args.filter((arg) => this.plainValue(arg) === deciding);
      const needed = op === 'mux' ? [args[0], args[this.plainValue(args[0]) ? 1 : 2]] : args;
      const each = (deciders.length > 0 ? deciders : needed).map((arg) => this.costOf(arg, costs));
      costs.set(expression, deciders.length > 0 ? Math.min(...each) : each.reduce((total, cost) => total + cost, 0));
    }
    return costs.get(expression)!;
  }
}
