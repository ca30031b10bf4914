import { isSigned } from '../circuit/cell-types';
import { memoryName } from '../circuit/memories';
import { numberOf } from '../netlist';
import { type Graph, isMultiplexer, type Node, numbered } from './graph';

/** The level of each net at one moment. */
export type Levels = Uint8Array;

/**
 * A set of observed bits, as a mask: those that would flip if this net did. Its lower half holds the ones that surely
 * would, and its upper half those that need some other net to flip too.
 */
export type Marks = number;
export const MARK_COUNT = 15;
export const SURE: Marks = (1 << MARK_COUNT) - 1;
/** Stands for all the bits that were right. It has no twin in the upper half. */
export const RIGHT: Marks = 1 << (MARK_COUNT - 1);

const weakened = (marks: Marks): Marks => (marks & ~SURE) | ((marks & SURE & ~RIGHT) << MARK_COUNT);

/** Passes the marks of a cell's outputs on to the inputs that decided them. */
export type Rule = (levels: Levels, marks: Int32Array) => void;

export function numberAt(levels: Levels, nets: readonly number[], signed: boolean = false): number {
  let value = signed ? -levels[nets[nets.length - 1]] : 0;
  for (let i = nets.length - 1; i >= 0; i--) value = 2 * value + levels[nets[i]];
  return value;
}

export const COMPARISONS: Readonly<Record<string, (a: number, b: number) => boolean>> = {
  $eq: (a, b) => a === b,
  $eqx: (a, b) => a === b,
  $ne: (a, b) => a !== b,
  $nex: (a, b) => a !== b,
  $lt: (a, b) => a < b,
  $le: (a, b) => a <= b,
  $gt: (a, b) => a > b,
  $ge: (a, b) => a >= b,
};

/** One input port of a cell. */
class Port {
  readonly nets: readonly number[];
  private readonly slot: number;

  constructor(node: Node, name: string) {
    this.nets = node.inputs[name] ?? [];
    this.slot = node.slots[name];
  }

  mark(marks: Int32Array, bit: number, given: Marks): void {
    if (bit >= this.nets.length) return;
    marks[this.slot + bit] |= given;
    marks[this.nets[bit]] |= given;
  }

  markAll(marks: Int32Array, given: Marks): void {
    for (let bit = 0; given !== 0 && bit < this.nets.length; bit++) this.mark(marks, bit, given);
  }

  /** The value that it would have with one bit flipped. */
  flipped(levels: Levels, value: number, bit: number): number {
    return value + (levels[this.nets[bit]] ? -1 : 1) * 2 ** bit;
  }

  /** For a port that counts as true if any bit is at `level`. */
  markAny(levels: Levels, marks: Int32Array, given: Marks, level: number = 1): void {
    let count = 0;
    for (const net of this.nets) count += Number(levels[net] === level);
    if (count === 0) this.markAll(marks, given);
    for (let bit = 0; count > 0 && bit < this.nets.length; bit++)
      if (levels[this.nets[bit]] === level) this.mark(marks, bit, count === 1 ? given : weakened(given));
  }
}

function union(marks: Int32Array, nets: readonly number[]): Marks {
  let all = 0;
  for (const net of nets) all |= marks[net];
  return all;
}

function multiplexer(node: Node, a: Port, b: Port, { drivers }: Graph): Rule {
  const { output, cell } = node;
  const select = new Port(node, 'S');
  const width = output.length;
  const isUndefined = (port: string, at: number): boolean => cell.connections[port][at] === 'x';
  const isNested = b.nets.map(
    (net) => select.nets.length === 1 && drivers.has(net) && isMultiplexer(drivers.get(net)!.cell),
  );
  return (levels, marks) => {
    const chosen = select.nets.findLastIndex((net) => levels[net] === 1);
    for (let i = 0; i < width; i++) {
      const given = marks[output[i]];
      if (given === 0) continue;
      if (chosen < 0) a.mark(marks, i, given);
      else b.mark(marks, chosen * width + i, given);
      // A constant that is assigned at every clock must not hide the first time, when it changed something.
      if (chosen >= 0 && b.nets[chosen * width + i] === levels[a.nets[i]]) a.mark(marks, i, given);
      // One signal may open both an `if` and another inside it.
      if (chosen < 0 && isNested[i] && levels[b.nets[i]] === levels[output[i]]) b.mark(marks, i, weakened(given));
      for (let arm = 0; arm < select.nets.length; arm++) {
        const other = arm === chosen ? a.nets[i] : b.nets[arm * width + i];
        const isMoot = arm === chosen ? isUndefined('A', i) : isUndefined('B', arm * width + i);
        if (levels[other] !== levels[output[i]] && !isMoot) select.mark(marks, arm, given);
        else if (arm === chosen && select.nets.length > 1) select.mark(marks, arm, weakened(given));
      }
    }
  };
}

/** `decisive` is the level of an input that settles the output alone. */
function gate({ output }: Node, a: Port, b: Port, decisive?: number): Rule {
  const pass = (levels: Levels, marks: Int32Array, i: number, port: Port, other: Port): void => {
    const given = marks[output[i]];
    if (levels[other.nets[i] ?? 0] !== decisive) port.mark(marks, i, given);
    else if (levels[port.nets[i] ?? 0] === decisive) port.mark(marks, i, weakened(given));
  };
  return (levels, marks) => {
    for (let i = 0; i < output.length; i++) {
      pass(levels, marks, i, a, b);
      pass(levels, marks, i, b, a);
    }
  };
}

function logicGate({ output }: Node, a: Port, b: Port, decisive: boolean): Rule {
  return (levels, marks) => {
    const given = marks[output[0]];
    const aDecides = (numberAt(levels, a.nets) !== 0) === decisive;
    const bDecides = (numberAt(levels, b.nets) !== 0) === decisive;
    if (aDecides || !bDecides) a.markAny(levels, marks, bDecides ? weakened(given) : given);
    if (bDecides || !aDecides) b.markAny(levels, marks, aDecides ? weakened(given) : given);
  };
}

function comparison({ output, cell }: Node, a: Port, b: Port): Rule {
  const compare = COMPARISONS[cell.type];
  const isEquality = compare(0, 1) === compare(1, 0);
  return (levels, marks) => {
    const given = marks[output[0]];
    const [x, y] = [numberAt(levels, a.nets), numberAt(levels, b.nets)];
    const result = compare(x, y);
    for (let bit = 0; bit < Math.max(a.nets.length, b.nets.length); bit++) {
      const weak = isEquality && levels[a.nets[bit] ?? 0] === levels[b.nets[bit] ?? 0] ? 0 : weakened(given);
      a.mark(marks, bit, compare(a.flipped(levels, x, bit), y) === result ? weak : given);
      b.mark(marks, bit, compare(x, b.flipped(levels, y, bit)) === result ? weak : given);
    }
  };
}

/** A flipped bit of an operand flips its own bit of the result, and those that a carry or a borrow then reaches. */
function sum({ output, cell }: Node, a: Port, b: Port): Rule {
  const pass = (levels: Levels, marks: Int32Array, port: Port, isSubtracted: boolean): void => {
    for (let bit = 0; bit < Math.min(port.nets.length, output.length); bit++) {
      const carrying = Number((levels[port.nets[bit]] === 0) !== isSubtracted);
      let given = marks[output[bit]];
      for (let i = bit + 1; i < output.length && levels[output[i - 1]] === carrying; i++) given |= marks[output[i]];
      port.mark(marks, bit, given);
    }
  };
  return (levels, marks) => {
    pass(levels, marks, a, false);
    pass(levels, marks, b, cell.type === '$sub');
  };
}

/** For a shift or a read of an array. `netAt` names what output bit `i` shows when `index` has a value. */
function selection(
  { output }: Node,
  index: Port,
  netAt: (value: number, i: number) => number,
  markData: (marks: Int32Array, value: number, i: number) => void,
): Rule {
  return (levels, marks) => {
    const value = numberAt(levels, index.nets);
    for (let i = 0; i < output.length; i++) {
      const given = marks[output[i]];
      if (given === 0) continue;
      markData(marks, value, i);
      for (let bit = 0; bit < Math.min(index.nets.length, 8); bit++) {
        const differs = levels[netAt(index.flipped(levels, value, bit), i)] !== levels[output[i]];
        index.mark(marks, bit, differs ? given : weakened(given));
      }
    }
  };
}

function shift(node: Node, a: Port, b: Port): Rule {
  const { cell, output } = node;
  const half = numberOf(cell, 'B_SIGNED') ? 2 ** (b.nets.length - 1) : Infinity;
  const direction = /shl/.test(cell.type) ? -1 : 1;
  const source = (value: number, i: number): number => i + direction * (value >= half ? value - 2 * half : value);
  return selection(
    node,
    b,
    (value, i) => a.nets[source(value, i)] ?? 0,
    (marks, value, i) => source(value, i) >= 0 && a.mark(marks, source(value, i), marks[output[i]]),
  );
}

export function ruleOf(node: Node, graph: Graph): Rule {
  const { cell, output } = node;
  const { type } = cell;
  const [a, b] = [new Port(node, 'A'), new Port(node, 'B')];
  if (isMultiplexer(cell)) return multiplexer(node, a, b, graph);
  if (type in COMPARISONS && !(isSigned(cell) && /^\$[lg]/.test(type))) return comparison(node, a, b);
  if (type === '$and' || type === '$or') return gate(node, a, b, Number(type === '$or'));
  if (/^\$(?:xn?or|not|pos|buf)$/.test(type)) return gate(node, a, b);
  if (type === '$logic_and' || type === '$logic_or') return logicGate(node, a, b, type === '$logic_or');
  if (/^\$(?:logic_not|reduce_(?:or|bool|and))$/.test(type))
    return (levels, marks) => a.markAny(levels, marks, marks[output[0]], Number(type !== '$reduce_and'));
  if (type === '$add' || type === '$sub') return sum(node, a, b);
  if (/^\$(?:s?sh[lr]|shiftx?)$/.test(type)) return shift(node, a, b);
  if (type.startsWith('$memrd')) {
    const { words } = graph.arrays.get(memoryName(cell))!;
    const netAt = (address: number, i: number): number => words.get(address)?.[i] ?? 0;
    return selection(node, new Port(node, 'ADDR'), netAt, (marks, at, i) => (marks[netAt(at, i)] |= marks[output[i]]));
  }
  const ports = Object.keys(node.inputs).map((name) => new Port(node, name));
  return (_, marks) => {
    const given = union(marks, output);
    for (const port of ports) port.markAll(marks, weakened(given) | (given & RIGHT));
  };
}

/** Takes the marks that state bits had after a step, and marks what gave them their values in it. */
export type StateRule = (before: Levels, after: Levels, held: Int32Array, marks: Int32Array) => void;

function isActive({ cell, inputs }: Node, port: string, levels: Levels): boolean {
  return port in inputs && levels[inputs[port][0]] === numberOf(cell, `${port}_POLARITY`);
}

const isClocked = (node: Node, before: Levels, after: Levels): boolean =>
  isActive(node, 'CLK', after) && !isActive(node, 'CLK', before);

export function registerRule(node: Node): StateRule {
  const { output, inputs } = node;
  const data = new Port(node, 'D');
  const resets = ['ARST', 'ALOAD', 'SET', 'CLR'].filter((port) => port in inputs);
  const controls = ['CLK', 'EN'].map((port) => new Port(node, port));
  const overrides = [...resets, 'AD'].map((port) => new Port(node, port));
  return (before, after, held, marks) => {
    const all = union(held, output);
    if (all === 0) return;
    const isReset = resets.some((port) => isActive(node, port, after));
    const isLoaded = (!inputs.CLK || isClocked(node, before, after)) && (!inputs.EN || isActive(node, 'EN', after));
    for (const port of overrides) port.markAll(marks, isReset ? all : weakened(all));
    for (let i = 0; i < output.length && !isReset; i++) {
      const given = held[output[i]];
      if (isLoaded) data.mark(marks, i, given);
      else marks[output[i]] |= given;
      if (before[data.nets[i]] !== before[output[i]]) for (const port of controls) port.mark(marks, 0, given);
    }
  };
}

/** Yosys makes the address and the data of a write undefined while it is disabled. This finds what they would be. */
function whenEnabled(graph: Graph, net: number): number {
  const node = graph.drivers.get(net);
  if (!node?.name?.includes('$procmux') || !isMultiplexer(node.cell)) return net;
  const { A, B } = node.cell.connections;
  const defined = [...A, ...B].filter((bit, i) => i % A.length === node.output.indexOf(net) && bit !== 'x');
  return defined.length === 1 ? whenEnabled(graph, numbered(defined[0])) : net;
}

/** It takes the marks of the bits that it writes out of `held`, so the writers of an array go in their order. */
export function writerRule(node: Node, graph: Graph): StateRule {
  const { words } = graph.arrays.get(memoryName(node.cell))!;
  const [address, data, enable] = ['ADDR', 'DATA', 'EN'].map((port) => new Port(node, port));
  const [wouldAddress, wouldWrite] = [address, data].map(({ nets }) => nets.map((net) => whenEnabled(graph, net)));
  return (before, after, held, marks) => {
    if (!isClocked(node, before, after)) return;
    const word = words.get(numberAt(before, wouldAddress));
    if (before[enable.nets[0]] && address.nets.some((net) => net > 1)) {
      // The write that a word lacks may have gone elsewhere, or have been due next.
      const missed = weakened([...words.values()].reduce((all, other) => all | union(held, other), 0));
      for (const port of [address, enable]) port.markAll(marks, missed);
    }
    for (let i = 0; word && i < word.length; i++) {
      const given = held[word[i]];
      if (given === 0) continue;
      const changes = before[wouldWrite[i]] !== before[word[i]];
      if (changes) enable.mark(marks, i, given);
      if (!before[enable.nets[i]]) continue;
      data.mark(marks, i, given);
      if (changes) address.markAll(marks, given);
      if (changes || wouldWrite[i] > 1) held[word[i]] = 0;
    }
  };
}
