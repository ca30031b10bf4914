import { apply, type Expression, type Operator, POWERS } from './expression';

const isConstant = ({ op }: Expression): boolean => op === 'constant';
const bitLength = (value: number): number => (value === 0 ? 0 : value.toString(2).length);

/** Makes expressions, and folds what is constant or trivial. */
export class Builder {
  private readonly made: Map<string, Expression> = new Map();
  readonly zero: Expression = this.constant(0);
  readonly one: Expression = this.constant(1);

  get size(): number {
    return this.made.size;
  }

  constant(value: number): Expression {
    return this.intern('constant', bitLength(value), [], value);
  }

  field(index: number, width: number): Expression {
    return this.intern('field', width, [], index);
  }

  slice(of: Expression, low: number, wanted: number): Expression {
    const width = Math.min(wanted, of.width - low);
    if (width <= 0) return this.zero;
    if (width === of.width) return of;
    const [first, second, third] = of.args;
    if (of.op === 'slice') return this.slice(first, of.value + low, width);
    if (of.op === 'concat') {
      if (low >= of.value) return this.slice(first, low - of.value, width);
      const lowWidth = Math.min(width, of.value - low);
      return this.concat(this.slice(first, 0, width - lowWidth), this.slice(second, low, lowWidth), lowWidth);
    }
    if (of.op === 'mux' && this.isTable(of)) {
      return this.mux(first, this.slice(second, low, width), this.slice(third, low, width));
    }
    return this.make('slice', width, [of], low);
  }

  concat(high: Expression, low: Expression, lowWidth: number): Expression {
    if (high === this.zero) return low;
    return lowWidth === 0 ? high : this.make('concat', high.width + lowWidth, [high, low], lowWidth);
  }

  not(of: Expression, width: number = 1): Expression {
    return of.op === 'not' && of.width === width ? of.args[0] : this.make('not', width, [of]);
  }

  and(a: Expression, b: Expression): Expression {
    if (a === b || this.covers(b, a)) return a;
    return this.covers(a, b) ? b : this.make('and', Math.min(a.width, b.width), [a, b]);
  }

  or(a: Expression, b: Expression): Expression {
    if (a === b || this.covers(a, b)) return a;
    return this.covers(b, a) ? b : this.make('or', Math.max(a.width, b.width), [a, b]);
  }

  xor(a: Expression, b: Expression): Expression {
    if (this.covers(a, b)) return a === this.zero ? b : b === this.zero ? a : this.not(b, a.width);
    if (this.covers(b, a)) return a === this.zero ? b : this.not(a, b.width);
    return b === this.zero ? a : this.make('xor', Math.max(a.width, b.width), [a, b]);
  }

  add(a: Expression, b: Expression): Expression {
    if (a === this.zero || b === this.zero) return a === this.zero ? b : a;
    return this.make('add', Math.max(a.width, b.width) + 1, [a, b]);
  }

  mul(a: Expression, b: Expression): Expression {
    return a === this.zero || b === this.zero ? this.zero : this.make('mul', a.width + b.width, [a, b]);
  }

  div(a: Expression, b: Expression): Expression {
    return this.make('div', a.width, [a, b]);
  }

  mod(a: Expression, b: Expression): Expression {
    return this.make('mod', Math.min(a.width, b.width), [a, b]);
  }

  eq(a: Expression, b: Expression): Expression {
    if (a === b) return this.one;
    if (isConstant(a) && !isConstant(b)) return this.eq(b, a);
    if (isConstant(b) && b.width > a.width) return this.zero;
    if (isConstant(b) && a.width === 1) return b.value ? a : this.not(a);
    return this.make('eq', 1, [a, b]);
  }

  lt(a: Expression, b: Expression): Expression {
    if (a === b || b === this.zero) return this.zero;
    return isConstant(b) && b.width > a.width ? this.one : this.make('lt', 1, [a, b]);
  }

  mux(select: Expression, ifHigh: Expression, ifLow: Expression): Expression {
    if (isConstant(select)) return select.value ? ifHigh : ifLow;
    if (ifHigh === ifLow) return ifHigh;
    if (select.op === 'not') return this.mux(select.args[0], ifLow, ifHigh);
    if (ifHigh === this.one && ifLow === this.zero) return select;
    if (ifHigh === this.zero && ifLow === this.one) return this.not(select);
    return this.make('mux', Math.max(ifHigh.width, ifLow.width), [select, ifHigh, ifLow]);
  }

  /** Rewrites expressions with some of their parts replaced. */
  substitution(replacements: ReadonlyMap<Expression, Expression>): (expression: Expression) => Expression {
    const done = new Map(replacements);
    const rewrite = (expression: Expression): Expression => {
      const { op, args, value, width } = expression;
      if (done.has(expression)) return done.get(expression)!;
      if (op === 'constant' || op === 'field') return expression;
      const [a, b, c] = args.map(rewrite);
      let result: Expression;
      if (op === 'slice') result = this.slice(a, value, width);
      else if (op === 'concat') result = this.concat(a, b, value);
      else if (op === 'not') result = this.not(a, width);
      else result = op === 'mux' ? this.mux(a, b, c) : this[op](a, b);
      done.set(expression, result);
      return result;
    };
    return rewrite;
  }

  /** Whether `mask` has a 1 wherever `other` may have one. */
  private covers(mask: Expression, other: Expression): boolean {
    if (other === this.zero) return true;
    return isConstant(mask) && mask.width >= other.width && mask.value === POWERS[mask.width] - 1;
  }

  /** A short chain of choices among constants, such as a memory's write enables. */
  private isTable(expression: Expression, depth: number = 0): boolean {
    const { op, args } = expression;
    return (
      op === 'constant' ||
      (op === 'mux' &&
        depth < 24 &&
        isConstant(args[args[1].op === 'mux' ? 2 : 1]) &&
        this.isTable(args[args[1].op === 'mux' ? 1 : 2], depth + 1))
    );
  }

  private make(op: Operator, width: number, args: readonly Expression[], value: number = 0): Expression {
    if (width === 0) return this.zero;
    if (!args.every(isConstant)) return this.intern(op, width, args, value);
    return this.constant(apply({ op, width, value }, args[0].value, args[1]?.value, args[2]?.value));
  }

  private intern(op: Expression['op'], width: number, args: readonly Expression[], value: number): Expression {
    const key = `${op} ${width} ${value} ${args[0]?.id} ${args[1]?.id} ${args[2]?.id}`;
    let expression = this.made.get(key);
    if (!expression) this.made.set(key, (expression = { id: this.made.size, op, width, args, value }));
    return expression;
  }
}
