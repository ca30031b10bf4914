import { sequence } from '../../dut/design';
import { type Cell, type NetBit, type Netlist, numberOf, Unsupported } from '../netlist';
import { MAX_WIDTH } from './expression';
import { activeLevel, type StateContext } from './registers';
import { runs, type Word } from './words';

export const memoryName = (cell: Cell): string => cell.parameters.MEMID.replace(/^\\/, '');

/** An array, as one register for each word that can be read. */
export class Memory {
  private readonly writers: readonly Cell[];
  private readonly initial: Map<number, (0 | 1 | undefined)[]> = new Map();
  private readonly contents: Map<number, Word> = new Map();

  constructor(
    private readonly context: StateContext,
    private readonly name: string,
    private readonly shape: NonNullable<Netlist['memories']>[string],
    cells: readonly Cell[],
  ) {
    const ports = (type: string, order: string): Cell[] =>
      cells
        .filter((cell) => cell.type === type && memoryName(cell) === name)
        .sort((a, b) => numberOf(a, order) - numberOf(b, order));
    this.writers = ports('$memwr_v2', 'PORTID');
    if (shape.start_offset < 0) throw new Unsupported(`the array ${name} has negative indices`);
    for (const cell of ports('$meminit_v2', 'PRIORITY')) this.initialise(cell);
  }

  read(cell: Cell): Word {
    const { words, word } = this.context;
    const { start_offset: first, size, width } = this.shape;
    if (numberOf(cell, 'CLK_ENABLE')) throw new Unsupported(`the array ${this.name} has a clocked read port`);
    return words.select(word(cell.connections.ADDR), first + size, width, (address) =>
      address < first ? words.resize([], width) : this.at(address),
    );
  }

  private initialise({ connections: { ADDR, DATA, EN } }: Cell): void {
    const { width } = this.shape;
    if ([...ADDR, ...DATA, ...EN].some((bit: NetBit) => typeof bit === 'number')) {
      throw new Unsupported(`the initial contents of ${this.name} are not constant`);
    }
    const base = parseInt(ADDR.toReversed().join(''), 2);
    for (const [i, bit] of DATA.entries()) {
      const address = base + Math.floor(i / width);
      if (!this.initial.has(address)) this.initial.set(address, []);
      if (EN[i % width] === '1' && bit !== 'x') this.initial.get(address)![i % width] = bit === '1' ? 1 : 0;
    }
  }

  private at(address: number): Word {
    const { context } = this;
    const initial = sequence(this.shape.width).map((i) => this.initial.get(address)?.[i]);
    if (this.writers.length === 0) return context.word(initial.map((bit) => (bit ? '1' : '0')));
    if (!this.contents.has(address)) {
      const pieces = runs(initial.length, MAX_WIDTH).map(([start, end]) =>
        context.addField(`${this.name}[${address}]`, initial.slice(start, end), (self) =>
          this.writers.reduce((value, cell) => this.written(cell, address, start, value), self),
        ),
      );
      this.contents.set(address, pieces.flat());
    }
    return this.contents.get(address)!;
  }

  private written(cell: Cell, address: number, start: number, before: Word): Word {
    const { words, word, rises } = this.context;
    const { builder } = words;
    if (!numberOf(cell, 'CLK_ENABLE')) throw new Unsupported(`the array ${this.name} is written without a clock`);
    const [data, enables] = [cell.connections.DATA, cell.connections.EN].map((signal) =>
      word(signal.slice(start, start + before.length)),
    );
    const given = word(cell.connections.ADDR);
    const width = Math.max(given.length, MAX_WIDTH);
    const hit = words.equal(
      words.resize(given, width),
      words.resize(words.unpack(builder.constant(address), MAX_WIDTH), width),
    );
    const edge = rises(activeLevel(this.context, cell, 'CLK'));
    const enable = enables.map((bit) => words.pack([bit]));
    return runs(before.length, MAX_WIDTH, (at) => enable[at] === enable[at - 1]).flatMap(([from, to]) =>
      words.mux(builder.and(edge, builder.and(enable[from], hit)), data.slice(from, to), before.slice(from, to)),
    );
  }
}
