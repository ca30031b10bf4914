import { sequence } from '../../dut/design';
import { type Cell, numberOf, Unsupported } from '../netlist';
import type { Expression } from './expression';
import type { Word, Words } from './words';

/** A cell's inputs. For a cell that works bit by bit, they are just the bits for the piece of Y that is wanted. */
export interface Operands {
  readonly cell: Cell;
  readonly words: Words;
  /** Of the result. */
  readonly width: number;
  port(name: string): Word;
  /** The `index`-th word of a port that lines up with Y, extended as the cell says. */
  lane(name: string, index?: number): Word;
}

/** A result that is too narrow is extended with zeros. */
type Meaning = (operands: Operands) => Word | Expression;

export const isSigned = (cell: Cell): boolean =>
  numberOf(cell, 'A_SIGNED') === 1 && (!('B' in cell.connections) || numberOf(cell, 'B_SIGNED') === 1);

/** Verilog first extends both operands to the width of the widest of them and the result. */
function binary(
  meaning: (words: Words, a: Word, b: Word, signed: boolean) => Word | Expression,
  wraps: boolean = false,
): Meaning {
  return ({ cell, words, width, port }) => {
    const [a, b, signed] = [port('A'), port('B'), isSigned(cell)];
    const common = wraps ? width : Math.max(a.length, b.length, width);
    return meaning(words, words.resize(a, common, signed), words.resize(b, common, signed), signed);
  };
}

const signOf = (words: Words, word: Word, signed: boolean): Expression => words.pack(signed ? word.slice(-1) : []);

function division(result: 'quotient' | 'remainder'): Meaning {
  return binary((words, a, b, signed) => {
    const [x, y] = [signOf(words, a, signed), signOf(words, b, signed)];
    const magnitude = words.divide(words.negateIf(x, a), words.negateIf(y, b))[result];
    return words.negateIf(result === 'quotient' ? words.builder.xor(x, y) : x, magnitude);
  });
}

function shift(meaning: (words: Words, a: Word, amount: Word, cell: Cell) => Word): Meaning {
  return ({ cell, words, width, port }) => {
    const a = port('A');
    return meaning(
      words,
      words.resize(a, Math.max(a.length, width), numberOf(cell, 'A_SIGNED') === 1),
      port('B'),
      cell,
    );
  };
}

const eitherWay = shift((words, a, amount, cell) => {
  const negative = signOf(words, amount, numberOf(cell, 'B_SIGNED') === 1);
  if (negative === words.builder.zero) return words.shiftRight(a, amount);
  return words.mux(
    negative,
    words.shiftLeft(a, words.negateIf(words.builder.one, amount)),
    words.shiftRight(a, amount),
  );
});

const power = shift((words, a, exponent, cell) => {
  if (signOf(words, exponent, numberOf(cell, 'B_SIGNED') === 1) !== words.builder.zero) {
    throw new Unsupported('a power may have a negative exponent');
  }
  let [result, square] = [words.resize([words.high], a.length), a];
  for (const bit of exponent.slice(0, exponent.findLastIndex((other) => other !== words.low) + 1)) {
    result = words.mux(words.pack([bit]), words.multiply(result, square), result);
    square = words.multiply(square, square);
  }
  return result;
});

const inverted =
  (meaning: Meaning): Meaning =>
  (operands) =>
    operands.words.builder.not(meaning(operands) as Expression);
const equal = binary((words, a, b) => words.equal(a, b));
const less = binary((words, a, b, signed) => words.less(a, b, signed));
const greater = binary((words, a, b, signed) => words.less(b, a, signed));
const any: Meaning = ({ words, port }) => words.any(port('A'));
const parity: Meaning = ({ words, port }) => words.parity(port('A'));
const left = shift((words, a, amount) => words.shiftLeft(a, amount));

/** Yosys's cells in which bit i of Y depends on bit i of each lane alone. */
export const BITWISE_CELLS: Readonly<Record<string, Meaning>> = {
  $pos: ({ lane }) => lane('A'),
  $buf: ({ lane }) => lane('A'),
  $not: ({ words, lane }) => words.not(lane('A')),
  $and: ({ words, lane }) => words.bitwise('and', lane('A'), lane('B')),
  $or: ({ words, lane }) => words.bitwise('or', lane('A'), lane('B')),
  $xor: ({ words, lane }) => words.bitwise('xor', lane('A'), lane('B')),
  $xnor: ({ words, lane }) => words.not(words.bitwise('xor', lane('A'), lane('B'))),
  $bwmux: ({ words, lane }) =>
    words.bitwise(
      'or',
      words.bitwise('and', lane('S'), lane('B')),
      words.bitwise('and', words.not(lane('S')), lane('A')),
    ),
  $mux: ({ words, port, lane }) => words.mux(words.pack(port('S')), lane('B'), lane('A')),
  $pmux: ({ words, port, lane }) =>
    port('S').reduce((rest, select, index) => words.mux(words.pack([select]), lane('B', index), rest), lane('A')),
  $bmux: ({ words, port, lane, width }) =>
    words.select(port('S'), 2 ** port('S').length, width, (index) => lane('A', index)),
};

/** The rest of its combinational cells. */
export const WORD_CELLS: Readonly<Record<string, Meaning>> = {
  $neg: ({ cell, words, width, port }) =>
    words.negateIf(words.builder.one, words.resize(port('A'), width, isSigned(cell))),
  $add: binary((words, a, b) => words.add(a, b), true),
  $sub: binary((words, a, b) => words.subtract(a, b), true),
  $mul: binary((words, a, b) => words.multiply(a, b), true),
  $div: division('quotient'),
  $mod: division('remainder'),
  $pow: power,
  $eq: equal,
  $eqx: equal,
  $ne: inverted(equal),
  $nex: inverted(equal),
  $lt: less,
  $ge: inverted(less),
  $gt: greater,
  $le: inverted(greater),
  $reduce_and: ({ words, port }) => words.equal(port('A'), words.resize([words.high], port('A').length, true)),
  $reduce_or: any,
  $reduce_bool: any,
  $reduce_xor: parity,
  $reduce_xnor: inverted(parity),
  $logic_not: inverted(any),
  $logic_and: ({ words, port }) => words.builder.and(words.any(port('A')), words.any(port('B'))),
  $logic_or: ({ words, port }) => words.builder.or(words.any(port('A')), words.any(port('B'))),
  $shl: left,
  $sshl: left,
  $shr: shift((words, a, amount) => words.shiftRight(a, amount)),
  $sshr: shift((words, a, amount, cell) =>
    words.shiftRight(a, amount, numberOf(cell, 'A_SIGNED') ? a.at(-1) : words.low),
  ),
  $shift: eitherWay,
  $shiftx: eitherWay,
  $demux: ({ words, port }) => {
    const [a, select] = [port('A'), port('S')];
    const chosen = (index: number): Expression => words.builder.eq(words.pack(select), words.builder.constant(index));
    return sequence(2 ** select.length).flatMap((index) => words.mux(chosen(index), a, words.resize([], a.length)));
  },
};

/** Flip-flops and latches: see registers.ts. */
export const REGISTER_CELLS: readonly string[] = [
  '$dff',
  '$dffe',
  '$adff',
  '$adffe',
  '$aldff',
  '$aldffe',
  '$dffsr',
  '$dffsre',
  '$dlatch',
];
/** See memories.ts. */
export const MEMORY_CELLS: readonly string[] = ['$memrd', '$memrd_v2', '$memwr_v2', '$meminit_v2'];
/** They cannot change a pin. */
export const SILENT_CELLS: readonly string[] = ['$print', '$scopeinfo'];
