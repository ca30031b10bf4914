/** Values are unsigned, and narrow enough that a sum of two is exact in a double. */
export const MAX_WIDTH = 48;
/** The widest operand of `and`, `or` and `xor`. */
export const INTEGER_WIDTH = 31;

export type Operator =
  'slice' | 'concat' | 'not' | 'and' | 'or' | 'xor' | 'add' | 'mul' | 'div' | 'mod' | 'eq' | 'lt' | 'mux';

/** No operator wraps: only a slice drops bits. Equal expressions are the same object. */
export interface Expression {
  readonly id: number;
  readonly op: Operator | 'constant' | 'field';
  /** The value is below 2^width. */
  readonly width: number;
  readonly args: readonly Expression[];
  /** A constant's value, a field's index, a slice's lowest bit, or where a concatenation's first argument starts. */
  readonly value: number;
}

export const POWERS: readonly number[] = Array.from({ length: 54 }, (_, bits) => 2 ** bits);

/** What each operator means. `mux` takes the selector, then the value for 1, then that for 0. */
export function apply({ op, width, value }: Omit<Expression, 'id' | 'args'>, a: number, b: number, c: number): number {
  switch (op) {
    case 'slice':
      return Math.floor(a / POWERS[value]) % POWERS[width];
    case 'concat':
      return a * POWERS[value] + b;
    case 'not':
      return POWERS[width] - 1 - a;
    case 'and':
      return a & b;
    case 'or':
      return a | b;
    case 'xor':
      return a ^ b;
    case 'add':
      return a + b;
    case 'mul':
      return a * b;
    case 'div':
      return b === 0 ? 0 : Math.floor(a / b);
    case 'mod':
      return b === 0 ? 0 : a % b;
    case 'eq':
      return a === b ? 1 : 0;
    case 'lt':
      return a < b ? 1 : 0;
    case 'mux':
      return a ? b : c;
    default:
      return value;
  }
}

/** Evaluates expressions on one state, each at most once, and no more of a multiplexer than it selects. */
export function evaluator(state: ArrayLike<number>): (expression: Expression) => number {
  const known = new Map<Expression, number>();
  const valueOf = (expression: Expression): number => {
    const { op, args } = expression;
    if (args.length === 0) return op === 'field' ? state[expression.value] : expression.value;
    let value = known.get(expression);
    if (value !== undefined) return value;
    const first = valueOf(args[0]);
    if (op === 'mux') value = valueOf(args[first ? 1 : 2]);
    else value = op === 'and' && first === 0 ? 0 : apply(expression, first, args[1] ? valueOf(args[1]) : 0, 0);
    known.set(expression, value);
    return value;
  };
  return valueOf;
}

/** Every expression below `roots`, each after its arguments. */
export function inOrder(roots: readonly Expression[], seen: Set<Expression> = new Set()): Expression[] {
  const order: Expression[] = [];
  const visit = (expression: Expression): void => {
    if (seen.has(expression)) return;
    seen.add(expression);
    expression.args.forEach(visit);
    order.push(expression);
  };
  roots.forEach(visit);
  return order;
}

export const fieldsIn = (roots: readonly Expression[], seen?: Set<Expression>): number[] =>
  inOrder(roots, seen).flatMap(({ op, value }) => (op === 'field' ? [value] : []));
