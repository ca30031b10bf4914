import { basename } from 'node:path';
import { type Cell, isNet, type NetBit, type Netlist, netNames, rangesOf, type Signal, Unsupported } from '../netlist';
import { Builder } from './builder';
import { BITWISE_CELLS, isSigned, MEMORY_CELLS, REGISTER_CELLS, SILENT_CELLS, WORD_CELLS } from './cell-types';
import { findCuts, outputOf } from './cuts';
import { type Expression, MAX_WIDTH } from './expression';
import { Memory, memoryName } from './memories';
import { nextOfRegister, type StateContext } from './registers';
import { CONFLICT_CELL, type TwoStateNetlist } from './tri-state';
import { runs, type Word, type WordBit, Words } from './words';

export const UNNAMED = 'an unnamed net';

/** A piece of state: a register or part of one, an input, or what a clock was in the last round. */
export interface Field {
  readonly name: string;
  readonly self: Expression;
  initial: number;
  /** The bits that the sources give no initial value. */
  readonly unset: number;
  /** Missing for what is set from outside. */
  next?: Expression;
}

/** A net depends on itself. If only a word does, cutting `cells` into single bits opens the loop. */
export class Loop extends Unsupported {
  constructor(
    names: readonly string[],
    readonly cells: readonly Cell[],
  ) {
    super(`there is a combinational loop through ${names.join(', ') || 'unnamed nets'}`);
  }
}

const MAX_EXPRESSIONS = 500_000;
const sumOf = (bits: readonly unknown[]): number => bits.reduceRight((sum: number, bit) => 2 * sum + (bit ? 1 : 0), 0);

/** Turns nets into expressions over fields, on demand, so that logic which reaches no pin costs nothing. */
export class Lowering implements StateContext {
  readonly builder: Builder = new Builder();
  readonly words: Words = new Words(this.builder);
  readonly fields: Field[] = [];
  readonly triggers: Set<Expression> = new Set();
  /** For each clock but the main one, the field with its last level. */
  readonly lastLevels: Map<Expression, Field> = new Map();
  readonly clock: Expression = this.addInput('clock');
  /** High in the round of the main clock's edge. Each program replaces them with constants. */
  readonly rising: Expression = this.addInput('rising');
  readonly falling: Expression = this.addInput('falling');
  private readonly known: Map<NetBit, WordBit> = new Map();
  private readonly drivers: Map<NetBit, Cell> = new Map();
  private readonly cuts: Set<NetBit>;
  private readonly names: Map<number, string>;
  private readonly memories: Map<string, Memory> = new Map();
  private readonly pending: (() => void)[] = [];
  private readonly underWay: Set<NetBit> = new Set();

  constructor(
    private readonly netlist: Netlist,
    private readonly plain: TwoStateNetlist,
    singleBits: ReadonlySet<Cell>,
  ) {
    this.names = netNames(netlist);
    this.cuts = findCuts(plain.cells);
    for (const cell of plain.cells) {
      this.mustKnow(cell);
      for (const bit of outputOf(cell)) if (isNet(bit)) this.drivers.set(bit, cell);
      if (singleBits.has(cell)) for (const bit of outputOf(cell)) this.cuts.add(bit);
    }
  }

  addInput(name: string, width: number = 1): Expression {
    const self = this.builder.field(this.fields.length, width);
    this.fields.push({ name, self, initial: 0, unset: 0 });
    return self;
  }

  addField = (name: string, initial: readonly (0 | 1 | undefined)[], next: (self: Word) => Word): Word => {
    const self = this.builder.field(this.fields.length, initial.length);
    const field: Field = { name, self, initial: sumOf(initial), unset: sumOf(initial.map((bit) => bit === undefined)) };
    const word = this.words.unpack(self, initial.length);
    this.fields.push(field);
    this.pending.push(() => (field.next = this.words.pack(next(word))));
    return word;
  };

  drive(net: NetBit, level: Expression): void {
    if (isNet(net) && !this.drivers.has(net)) this.known.set(net, this.words.unpack(level, 1)[0]);
  }

  word = (signal: Signal): Word => signal.map((net) => this.bit(net));

  trigger = (expression: Expression): Expression => {
    this.triggers.add(expression);
    return expression;
  };

  rises = (level: Expression): Expression => {
    const { builder } = this;
    if (level.op === 'constant') return builder.zero;
    if (level === this.clock) return this.rising;
    if (level === builder.not(this.clock)) return this.falling;
    if (!this.lastLevels.has(level)) {
      const field = this.fields[this.addInput('last level of a clock').value];
      field.next = this.trigger(level);
      this.lastLevels.set(level, field);
    }
    return builder.and(level, builder.not(this.lastLevels.get(level)!.self));
  };

  /** Whether a net has its expression already, so that asking for it adds no field. */
  has(net: NetBit): boolean {
    return !this.drivers.has(net) || this.known.has(net);
  }

  /** Likewise for {@link rises}. */
  hasClock(level: Expression): boolean {
    return level === this.clock || level === this.builder.not(this.clock) || this.lastLevels.has(level);
  }

  /** Gives every field that has been used so far its next value. */
  complete(): void {
    while (this.pending.length > 0) this.pending.pop()!();
  }

  private mustKnow(cell: Cell): void {
    const { type, connections } = cell;
    const isKnown =
      type in BITWISE_CELLS ||
      type in WORD_CELLS ||
      [...REGISTER_CELLS, ...MEMORY_CELLS, ...SILENT_CELLS, CONFLICT_CELL].includes(type);
    if (!isKnown)
      throw this.refusal(cell, type === '$check' ? 'an assertion is not run' : `the cell type ${type} is not known`);
    if (
      ['$eqx', '$nex'].includes(type) &&
      [...connections.A, ...connections.B].some((bit) => bit === 'x' || bit === 'z')
    ) {
      throw this.refusal(cell, 'a comparison with X or Z needs four states');
    }
  }

  private refusal(cell: Cell, cause: string): Unsupported {
    const place = rangesOf(this.netlist, cell.attributes?.src).at(-1);
    return new Unsupported(place ? `${basename(place.file)}:${place.line}: ${cause}` : cause);
  }

  private bit(net: NetBit): WordBit {
    const { words } = this;
    if (!isNet(net)) return net === '1' ? words.high : words.low;
    if (this.known.has(net)) return this.known.get(net)!;
    const cell = this.drivers.get(net);
    if (!cell) return this.plain.initial.get(net) ? words.high : words.low;
    if (this.builder.size > MAX_EXPRESSIONS) throw new Unsupported(`it has over ${MAX_EXPRESSIONS} operations`);

    const output = outputOf(cell);
    const position = output.indexOf(net);
    const isDivisible = cell.type in BITWISE_CELLS || REGISTER_CELLS.includes(cell.type);
    const pieces = isDivisible ? runs(output.length, MAX_WIDTH, (at) => !this.cuts.has(output[at])) : [];
    const [start, end] = pieces.find(([, after]) => position < after) ?? [0, output.length];
    const first = output.slice(start).find(isNet)!;
    if (this.underWay.has(first)) throw this.loopFrom(first);
    this.underWay.add(first);
    const word = words.resize(this.lower(cell, start, end), end - start);
    this.underWay.delete(first);
    for (const [i, bit] of word.entries()) this.known.set(output[start + i], bit);
    return word[position - start];
  }

  private lower(cell: Cell, start: number, end: number): Word {
    const { words } = this;
    const { type, connections } = cell;
    if (type === CONFLICT_CELL) throw new Unsupported(`${this.nameOf(connections.A[0])} has two drivers`);
    if (MEMORY_CELLS.includes(type)) return this.memory(memoryName(cell)).read(cell);
    if (REGISTER_CELLS.includes(type)) {
      const initial = connections.Q.slice(start, end).map((net) => this.plain.initial.get(net as number));
      return this.addField(this.nameOf(connections.Q[start]), initial, (self) =>
        nextOfRegister(this, cell, start, end, self),
      );
    }
    const lane = (name: string, index: number = 0): Word => {
      const signal = connections[name];
      const base = index * connections.Y.length + start;
      return this.word(
        Array.from({ length: end - start }, (_, i) => signal[base + i] ?? (isSigned(cell) ? signal.at(-1)! : '0')),
      );
    };
    const port = (name: string): Word => this.word(connections[name]);
    const result = (BITWISE_CELLS[type] ?? WORD_CELLS[type])({ cell, words, width: end - start, port, lane });
    return 'op' in result ? words.unpack(result, 1) : result;
  }

  private memory(name: string): Memory {
    if (!this.memories.has(name))
      this.memories.set(name, new Memory(this, name, this.netlist.memories![name], this.plain.cells));
    return this.memories.get(name)!;
  }

  private nameOf(net: NetBit): string {
    return this.names.get(net as number) ?? UNNAMED;
  }

  private loopFrom(first: NetBit): Loop {
    const nets = [...this.underWay].slice([...this.underWay].indexOf(first));
    const names = new Set(nets.flatMap((net) => this.names.get(net as number) ?? []));
    return new Loop(
      [...names].slice(0, 6),
      nets.map((net) => this.drivers.get(net)!),
    );
  }
}
