import { type Design, findNamed, type Port } from '../../dut/design';
import { type Cell, isNet, type NetBit, type Netlist, numberOf, outputPort, type Signal } from '../../netlist/netlist';

export type Level = 0 | 1;

/** Narrower counters are digits and bit counters. */
const DIVIDER_BITS = 9;
/** A reset sets at least this share of the register bits. */
const RESET_SHARE = 0.5;
/** How many more than the constant that it is compared with a counter takes to wrap. */
const CLOCKS_BEYOND: Readonly<Record<string, number>> = { $eq: 1, $ne: 1, $lt: 1, $ge: 1, $le: 2, $gt: 2 };

const valueOf = (bits: Signal): number | undefined =>
  bits.some(isNet) ? undefined : bits.reduce<number>((sum, bit, i) => sum + (bit === '1' ? 2 ** i : 0), 0);
const negated = (level: Level | undefined): Level | undefined => (level === undefined ? level : level ? 0 : 1);
const anyOf = (levels: readonly (Level | undefined)[]): Level | undefined =>
  levels.includes(1) ? 1 : levels.includes(undefined) ? undefined : 0;
const allOf = (levels: readonly (Level | undefined)[]): Level | undefined => negated(anyOf(levels.map(negated)));

/** What follows in the logic from the level of one net. */
class Assumption {
  private readonly levels: Map<number, Level | undefined> = new Map();

  constructor(
    private readonly drivers: ReadonlyMap<NetBit, { cell: Cell; index: number }>,
    given?: readonly [net: NetBit, level: Level],
  ) {
    if (given) this.levels.set(given[0] as number, given[1]);
  }

  levelOf(bit: NetBit | undefined): Level | undefined {
    if (!isNet(bit)) return bit === '1' ? 1 : bit === 'x' || bit === 'z' ? undefined : 0;
    if (!this.levels.has(bit)) this.levels.set(bit, undefined).set(bit, this.evaluate(bit));
    return this.levels.get(bit);
  }

  /** The nets and constants that multiplexers can pass on to a net. */
  sourcesOf(bit: NetBit): NetBit[] {
    const reached = new Set([bit]);
    const sources: NetBit[] = [];
    for (const net of reached) {
      const { cell, index = 0 } = this.drivers.get(net) ?? {};
      if (cell?.type !== '$mux' && cell?.type !== '$pmux') {
        sources.push(net);
        continue;
      }
      const { A, B, S } = cell.connections;
      const selects = S.map((select) => this.levelOf(select));
      if (!selects.includes(1)) reached.add(A[index]);
      for (const [i, level] of selects.entries()) if (level !== 0) reached.add(B[i * A.length + index]);
    }
    return sources;
  }

  private evaluate(bit: number): Level | undefined {
    const { cell, index = 0 } = this.drivers.get(bit) ?? {};
    if (!cell) return undefined;
    const { A = [], B = [] } = cell.connections;
    const levels = (signal: Signal): (Level | undefined)[] => signal.map((each) => this.levelOf(each));
    if (cell.type === '$not') return negated(this.levelOf(A[index]));
    if (cell.type === '$and') return allOf(levels([A[index], B[index]]));
    if (cell.type === '$or') return anyOf(levels([A[index], B[index]]));
    if (index > 0) return undefined;
    if (cell.type === '$logic_not') return negated(anyOf(levels(A)));
    if (cell.type === '$reduce_or' || cell.type === '$reduce_bool') return anyOf(levels(A));
    if (cell.type === '$logic_and') return allOf([anyOf(levels(A)), anyOf(levels(B))]);
    if (cell.type === '$logic_or') return anyOf(levels([...A, ...B]));
    if (cell.type !== '$eq' && cell.type !== '$ne') return undefined;
    const differences = (A.length > B.length ? A : B).map((_, i) => {
      const [a, b] = levels([A[i], B[i]]);
      return a === undefined || b === undefined ? undefined : a === b ? 0 : 1;
    });
    return cell.type === '$ne' ? anyOf(differences) : negated(anyOf(differences));
  }
}

/** What the netlist shows of the inputs' roles, whatever they are called. */
export class NetlistRoles {
  private readonly cells: readonly Cell[];
  private readonly registers: readonly Cell[];
  private readonly drivers: Map<NetBit, { cell: Cell; index: number }> = new Map();
  private readonly read: Set<NetBit> = new Set();
  /** Widest first. */
  private readonly counters: readonly Cell[];

  constructor(
    private readonly design: Design,
    private readonly netlist: Netlist,
  ) {
    this.cells = Object.values(netlist.cells);
    for (const cell of this.cells) {
      for (const [name, bits] of Object.entries(cell.connections))
        bits.forEach((bit, index) =>
          name === outputPort(cell) ? this.drivers.set(bit, { cell, index }) : this.read.add(bit),
        );
    }
    for (const { direction, bits } of Object.values(netlist.ports))
      if (direction === 'output') for (const bit of bits) this.read.add(bit);
    this.registers = this.cells.filter(({ connections }) => connections.Q && connections.CLK);
    const plain = new Assumption(this.drivers);
    this.counters = this.registers
      .filter((register) => this.counts(register, plain))
      .sort((a, b) => b.connections.Q.length - a.connections.Q.length);
  }

  get hasState(): boolean {
    return this.cells.some(({ type, connections }) => connections.Q || type.startsWith('$memwr'));
  }

  /** False for a stub. */
  get hasLogic(): boolean {
    return this.cells.length > 0;
  }

  /** False if nothing in it can divide a clock. */
  get mayCount(): boolean {
    const clocks = this.registers.map(({ connections }) => this.originOf(connections.CLK[0]));
    const isWide = this.registers.some(({ connections }) => connections.Q.length >= DIVIDER_BITS);
    return this.counters.length > 0 || isWide || clocks.some((bit) => this.drivers.has(bit));
  }

  /** The positions of the bits that anything reads. */
  usedBits(port: Port): number[] {
    return this.bitsOf(port).flatMap((bit, position) => (this.read.has(bit) ? [position] : []));
  }

  /** Whether its edge clocks a register or a memory. */
  isClock(port: Port): boolean {
    return this.cells.some((cell) => this.clocks(port, cell));
  }

  clocksDivider(port: Port): boolean {
    return this.divider !== undefined && this.clocks(port, this.divider);
  }

  /** The level at which it sets most registers to constants. */
  resetLevel(port: Port): Level | undefined {
    const bitsIn = (registers: readonly Cell[]): number =>
      registers.reduce((sum, { connections }) => sum + connections.Q.length, 0);
    // A block's own variables leave registers behind that nothing reads.
    const live = this.registers.filter(({ connections }) => connections.Q.some((bit) => this.read.has(bit)));
    return ([1, 0] as const).find((level) => {
      const given = this.assume(port, level);
      const forced = live.filter((cell) => {
        const { ARST, D } = cell.connections;
        if (ARST && given.levelOf(ARST[0]) === numberOf(cell, 'ARST_POLARITY')) return true;
        return D.every((bit) => !given.sourcesOf(bit).some(isNet));
      });
      return forced.length > 0 && bitsIn(forced) >= RESET_SHARE * bitsIn(live);
    });
  }

  /** The level that it must have for the divider to count. */
  countingLevel(port: Port): Level | undefined {
    const { divider } = this;
    if (!divider) return undefined;
    const stops = (level: Level): boolean => !this.counts(divider, this.assume(port, level));
    return stops(0) ? 1 : stops(1) ? 0 : undefined;
  }

  /** The addresses that comparisons with the port's upper bits select. */
  decodedAddresses(port: Port): number[] {
    const bits = this.bitsOf(port);
    const addresses = this.comparisons().flatMap(({ signal, constant }) => {
      const lowest = bits.indexOf(signal[0]);
      return lowest >= 4 && signal.every((bit, i) => bit === bits[lowest + i]) ? [constant * 2 ** lowest] : [];
    });
    return [...new Set(addresses)];
  }

  /** The period of the counter that is compared with the largest constant. */
  longestCount(): number | undefined {
    const periods = this.comparisons().flatMap(({ type, signal, constant }) => {
      const counts = this.counters.some(({ connections }) => connections.Q[0] === signal[0]);
      return counts ? [constant + CLOCKS_BEYOND[type]] : [];
    });
    return periods.length > 0 ? Math.max(...periods) : undefined;
  }

  private get divider(): Cell | undefined {
    return this.counters.find(({ connections }) => connections.Q.length >= DIVIDER_BITS);
  }

  private comparisons(): { type: string; signal: Signal; constant: number }[] {
    return this.cells.flatMap(({ type, connections: { A, B } }) => {
      const constant = type in CLOCKS_BEYOND ? valueOf(B) : undefined;
      return constant === undefined ? [] : [{ type, signal: A.filter(isNet), constant }];
    });
  }

  /** Whether a sum of the whole register can reach its input. */
  private counts({ connections: { D, Q } }: Cell, given: Assumption): boolean {
    const cells = given.sourcesOf(D[0]).flatMap((bit) => this.drivers.get(bit)?.cell ?? []);
    return cells.some(
      ({ type, connections: { A, B } }) =>
        (type === '$add' || type === '$sub') && [A, B].some((operand) => Q.every((bit, i) => operand[i] === bit)),
    );
  }

  private clocks(port: Port, { connections: { CLK } }: Cell): boolean {
    return CLK !== undefined && port.width === 1 && this.originOf(CLK[0]) === this.bitsOf(port)[0];
  }

  /** Looks through inverters. */
  private originOf(bit: NetBit): NetBit {
    const { cell, index = 0 } = this.drivers.get(bit) ?? {};
    return cell?.type === '$not' || cell?.type === '$logic_not' ? cell.connections.A[index] : bit;
  }

  private assume(port: Port, level: Level): Assumption {
    return new Assumption(this.drivers, [this.bitsOf(port)[0], level]);
  }

  /** `port` may be a struct's field. */
  private bitsOf(port: Port): Signal {
    const { ports, language } = this.design;
    const whole = ports.find(({ fields }) => fields?.some(({ name }) => name === port.name)) ?? port;
    const offset = whole.fields?.find(({ name }) => name === port.name)?.offset ?? 0;
    const named = Object.entries(this.netlist.ports).map(([name, { bits }]) => ({ name, bits }));
    return findNamed(named, whole.name, language)!.bits.slice(offset, offset + port.width);
  }
}
