import { sequence } from '../../dut/design';
import type { Builder } from './builder';
import { type Expression, INTEGER_WIDTH, MAX_WIDTH, POWERS } from './expression';

export interface WordBit {
  readonly of: Expression;
  readonly index: number;
}

/** Least significant bit first, and of any width. */
export type Word = readonly WordBit[];

/** Half of what a product can hold. */
const FACTOR_WIDTH = MAX_WIDTH / 2;

/** `[start, end)` pieces of `0..length`, each as long as `joins` and `longest` allow. */
export function runs(
  length: number,
  longest: number,
  joins: (index: number) => boolean = () => true,
): [number, number][] {
  const found: [number, number][] = [];
  for (let start = 0, end = 1; start < length; end++) {
    if (end < length && end - start < longest && joins(end)) continue;
    found.push([start, end]);
    start = end;
  }
  return found;
}

/** Arithmetic on words of any width, in terms of expressions. Operands have equal widths, and results wrap. */
export class Words {
  readonly low: WordBit;
  readonly high: WordBit;

  constructor(readonly builder: Builder) {
    this.low = { of: builder.zero, index: 0 };
    this.high = { of: builder.one, index: 0 };
  }

  unpack(of: Expression, width: number): Word {
    return sequence(width).map((index) => {
      if (of.op === 'constant') return Math.floor(of.value / POWERS[index]) % 2 ? this.high : this.low;
      return index < of.width ? { of, index } : this.low;
    });
  }

  /** For at most MAX_WIDTH bits. */
  pack(word: Word): Expression {
    const { builder } = this;
    const isConstant = (at: number): boolean => word[at].of.op === 'constant';
    const follows = (at: number): boolean =>
      isConstant(at)
        ? isConstant(at - 1)
        : word[at].of === word[at - 1].of && word[at].index === word[at - 1].index + 1;
    return runs(word.length, MAX_WIDTH, follows).reduce((lower, [start, end]) => {
      const piece = isConstant(start)
        ? builder.constant(word.slice(start, end).reduceRight((sum, { of }) => 2 * sum + of.value, 0))
        : builder.slice(word[start].of, word[start].index, end - start);
      return builder.concat(piece, lower, start);
    }, builder.zero);
  }

  resize(word: Word, width: number, signed: boolean = false): Word {
    const fill = signed ? (word.at(-1) ?? this.low) : this.low;
    return sequence(width).map((index) => word[index] ?? fill);
  }

  not(word: Word): Word {
    return this.bitwise('xor', word, this.resize([this.high], word.length, true));
  }

  /** Split where a constant operand changes, so that a mask becomes slices. */
  bitwise(op: 'and' | 'or' | 'xor', a: Word, b: Word): Word {
    const kind = ({ of }: WordBit): number => (of.op === 'constant' ? of.value : 2);
    const alike = (at: number): boolean => kind(a[at]) === kind(a[at - 1]) && kind(b[at]) === kind(b[at - 1]);
    return this.piecewise(a, b, runs(a.length, INTEGER_WIDTH, alike), (x, y) => this.builder[op](x, y));
  }

  mux(select: Expression, ifHigh: Word, ifLow: Word): Word {
    return this.piecewise(ifHigh, ifLow, runs(ifHigh.length, MAX_WIDTH), (x, y) => this.builder.mux(select, x, y));
  }

  add(a: Word, b: Word, carryIn: Expression = this.builder.zero): Word {
    const { builder } = this;
    let carry = carryIn;
    return this.piecewise(a, b, runs(a.length, MAX_WIDTH), (x, y, width) => {
      const sum = builder.add(x, builder.add(y, carry));
      carry = builder.slice(sum, width, 1);
      return sum;
    });
  }

  subtract(a: Word, b: Word): Word {
    return this.add(a, this.not(b), this.builder.one);
  }

  negateIf(condition: Expression, word: Word): Word {
    return this.mux(condition, this.subtract(this.resize([], word.length), word), word);
  }

  multiply(a: Word, b: Word): Word {
    const { builder } = this;
    const [x, y] = [this.trimmed(a), this.trimmed(b)];
    const most = x.length + y.length <= MAX_WIDTH ? MAX_WIDTH : FACTOR_WIDTH;
    let sum = this.resize([], a.length);
    for (const [i, iEnd] of runs(x.length, most)) {
      for (const [j, jEnd] of runs(y.length, most).filter(([start]) => i + start < a.length)) {
        const product = builder.mul(this.pack(x.slice(i, iEnd)), this.pack(y.slice(j, jEnd)));
        sum = this.add(sum, this.resize([...this.resize([], i + j), ...this.unpack(product, MAX_WIDTH)], a.length));
      }
    }
    return sum;
  }

  /** Unsigned. Both are 0 where the divisor is. */
  divide(a: Word, b: Word): { quotient: Word; remainder: Word } {
    const { builder } = this;
    const [x, y] = [this.trimmed(a), this.trimmed(b)];
    const fit = (quotient: Word, remainder: Word): { quotient: Word; remainder: Word } => ({
      quotient: this.resize(quotient, a.length),
      remainder: this.resize(remainder, a.length),
    });
    const isPowerOfTwo = y.at(-1) === this.high && y.slice(0, -1).every((bit) => bit === this.low);
    if (isPowerOfTwo) return fit(a.slice(y.length - 1), a.slice(0, y.length - 1));
    if (Math.max(x.length, y.length) <= MAX_WIDTH) {
      const [dividend, divisor] = [this.pack(x), this.pack(y)];
      return fit(
        this.unpack(builder.div(dividend, divisor), x.length),
        this.unpack(builder.mod(dividend, divisor), x.length),
      );
    }
    const divisor = [...y, this.low];
    let rest = this.resize([], divisor.length);
    const quotient = x.toReversed().map((bit) => {
      const shifted = [bit, ...rest.slice(0, -1)];
      const fits = builder.not(this.less(shifted, divisor));
      rest = this.mux(fits, this.subtract(shifted, divisor), shifted);
      return this.unpack(fits, 1)[0];
    });
    const defined = (word: Word): Word => this.mux(this.any(y), word, this.resize([], word.length));
    return fit(defined(quotient.reverse()), defined(rest));
  }

  equal(a: Word, b: Word): Expression {
    const { builder } = this;
    return this.pieces(a, b).reduce((lower, [x, y]) => builder.and(builder.eq(x, y), lower), builder.one);
  }

  less(a: Word, b: Word, signed: boolean = false): Expression {
    const { builder } = this;
    if (signed) {
      const [x, y] = [a, b].map((word) => this.pack(word.slice(-1)));
      return builder.mux(builder.xor(x, y), x, this.less(a.slice(0, -1), b.slice(0, -1)));
    }
    const compare = (lower: Expression, [x, y]: Expression[]): Expression =>
      builder.or(builder.lt(x, y), builder.and(builder.eq(x, y), lower));
    return this.pieces(a, b).reduce(compare, builder.zero);
  }

  any(word: Word): Expression {
    return this.builder.not(this.equal(word, this.resize([], word.length)));
  }

  parity(word: Word): Expression {
    return word.reduce((sum, bit) => this.builder.xor(sum, this.pack([bit])), this.builder.zero);
  }

  shiftRight(word: Word, amount: Word, fill: WordBit = this.low): Word {
    return this.shift(word, amount, fill, 1);
  }

  shiftLeft(word: Word, amount: Word): Word {
    return this.shift(word, amount, this.low, -1);
  }

  /** `entry(address)`, for addresses below `size`, or else 0. */
  select(address: Word, size: number, width: number, entry: (address: number) => Word): Word {
    const none = this.resize([], width);
    const tree = (bits: number, base: number): Word => {
      if (base >= size) return none;
      if (bits === 0) return entry(base);
      const select = this.pack([address[bits - 1]]);
      const half = (upper: number): Word => tree(bits - 1, base + upper * 2 ** (bits - 1));
      return select.op === 'constant' ? half(select.value) : this.mux(select, half(1), half(0));
    };
    const bits = Math.min(address.length, Math.ceil(Math.log2(size)));
    return this.mux(this.any(address.slice(bits)), none, tree(bits, 0));
  }

  private shift(word: Word, amount: Word, fill: WordBit, direction: 1 | -1): Word {
    const stages = amount.slice(0, Math.ceil(Math.log2(word.length + 1)));
    const stage = (value: Word, bit: WordBit, power: number): Word => {
      const [select, moved] = [this.pack([bit]), value.map((_, at) => value[at + direction * 2 ** power] ?? fill)];
      return select.op === 'constant' ? (select.value ? moved : value) : this.mux(select, moved, value);
    };
    const [tooFar, shifted] = [this.any(amount.slice(stages.length)), stages.reduce(stage, word)];
    return tooFar === this.builder.zero ? shifted : this.mux(tooFar, this.resize([fill], word.length, true), shifted);
  }

  private trimmed(word: Word): Word {
    return word.slice(0, word.findLastIndex((bit) => bit !== this.low) + 1);
  }

  private pieces(a: Word, b: Word): Expression[][] {
    return runs(a.length, MAX_WIDTH).map((range) => [this.pack(a.slice(...range)), this.pack(b.slice(...range))]);
  }

  private piecewise(
    a: Word,
    b: Word,
    ranges: readonly [number, number][],
    combine: (a: Expression, b: Expression, width: number) => Expression,
  ): Word {
    return ranges.flatMap(([start, end]) =>
      this.unpack(combine(this.pack(a.slice(start, end)), this.pack(b.slice(start, end)), end - start), end - start),
    );
  }
}
