import { findNamed, sequence } from '../../dut/design';
import type { Dut } from '../../dut/dut';
import type { Bit } from '../../dut/wiring/bit';
import { append } from '../../support/group-by';
import { REGISTER_CELLS } from '../circuit/cell-types';
import { outputOf } from '../circuit/cuts';
import { memoryName } from '../circuit/memories';
import { resolveTriStates } from '../circuit/tri-state';
import { type Cell, isNet, type NetBit, type Netlist, outputPort } from '../netlist';

/** A cell that can reach a pin. Nets are numbers here: 0 and 1 are the constants, and X is 0. */
export interface Node {
  readonly cell: Cell;
  /** Its key in the netlist. The gates that resolve tri-state nets have none. */
  readonly name?: string;
  readonly inputs: Readonly<Record<string, readonly number[]>>;
  /** By input port, the slot of its lowest bit. Each net has a slot too, under its own number. */
  readonly slots: Readonly<Record<string, number>>;
  readonly output: readonly number[];
}

/** An array, with numbers for its bits as if they were nets. */
export interface Words {
  readonly words: ReadonlyMap<number, readonly number[]>;
  /** The one that wins comes first. */
  readonly writers: Node[];
}

export const numbered = (bit: NetBit): number => (isNet(bit) ? bit : Number(bit === '1'));
export const isRegister = ({ type }: Cell): boolean => REGISTER_CELLS.includes(type);
export const isWriter = ({ type }: Cell): boolean => type === '$memwr_v2';
export const isMultiplexer = ({ type }: Cell): boolean => type === '$mux' || type === '$pmux';
/** Yosys has made it from a statement, so it is no operator of the source. */
export const isProcessCell = ({ name = '' }: Pick<Node, 'name'>): boolean => /\$proc|\$auto/.test(name);
export const canFloat = ({ cell }: Node): boolean =>
  Object.values(cell.connections).some((signal) => signal.includes('z'));
export const inputPorts = (cell: Cell): string[] =>
  Object.keys(cell.connections).filter((port) => port !== outputPort(cell));

/** The cells behind the socket's outputs. */
export class Graph {
  /** The combinational cells, each after those that drive it. */
  readonly logic: Node[] = [];
  readonly registers: Node[] = [];
  readonly arrays: Map<string, Words> = new Map();
  readonly drivers: Map<number, Node> = new Map();
  readonly readers: Map<number, Node[]> = new Map();
  /** For each of the socket's outputs, the design's nets that it is made from. */
  readonly outputs: readonly (readonly number[])[];
  readonly inputs: readonly number[];
  /** The reset inputs, and their inverses. */
  readonly resets: Set<number>;
  readonly netCount: number;
  readonly slotCount: number;

  /** `extra` nets are included even if they reach no pin. */
  constructor(netlist: Netlist, { wiring, design }: Dut, extra: readonly number[] = []) {
    const { cells, pads } = resolveTriStates(netlist);
    const names = Object.keys(netlist.cells);
    const named = [...pads].map(([name, pad]) => ({ name, ...pad }));
    const netsOf = (bit: Bit): number[] => {
      if (typeof bit === 'string') return [];
      if (bit.op !== 'net') return [bit.of].flat().flatMap(netsOf);
      const [, kind, id] = /^(level|driven)_(\d+)$/.exec(bit.name) ?? [];
      const pad = kind && findNamed(named, wiring.connections[Number(id)].port.name, design.language);
      return pad ? [pad[kind === 'level' ? 'levels' : 'driven'][bit.index ?? 0]].filter(isNet) : [];
    };
    this.outputs = wiring.outputs.map(netsOf);
    const isReset = (bit: Bit | undefined): boolean =>
      typeof bit === 'object' &&
      (bit.op === 'net'
        ? bit.name === 'inputs' && wiring.resets.some(({ field }) => field.offset === bit.index)
        : bit.op === 'not' && isReset(bit.of));
    const inputs = wiring.connections.flatMap(({ port, levels }) =>
      findNamed(named, port.name, design.language)!.outside.flatMap((net, i) =>
        levels[i] && isNet(net) ? { net, level: levels[i] } : [],
      ),
    );
    this.inputs = inputs.map(({ net }) => net);
    this.resets = new Set(inputs.flatMap(({ net, level }) => (isReset(level) ? net : [])));

    const signals = [...cells.map(({ connections }) => connections), netlist.ports].flatMap(Object.values);
    let next =
      1 + [...signals.flatMap((signal) => signal.bits ?? signal)].map(numbered).reduce((a, b) => Math.max(a, b), 1);
    for (const [name, { start_offset: first, size, width }] of Object.entries(netlist.memories ?? {})) {
      const words = sequence(size).map((i) => [first + i, sequence(width).map(() => next++)] as const);
      this.arrays.set(name, { words: new Map(words), writers: [] });
    }
    this.netCount = next;

    const all = cells.map((cell, index): Node => {
      const ports = inputPorts(cell).map((port) => [port, cell.connections[port].map(numbered)] as const);
      const slots = Object.fromEntries(ports.map(([port, nets]) => [port, (next += nets.length) - nets.length]));
      return {
        cell,
        name: names[index],
        inputs: Object.fromEntries(ports),
        slots,
        output: outputOf(cell).map(numbered),
      };
    });
    this.slotCount = next;
    for (const node of all) for (const net of node.output) if (net > 1) this.drivers.set(net, node);
    for (const net of extra) if (!this.drivers.has(net)) this.readers.set(net, []);
    this.gather([...this.outputs.flat(), ...extra], all.filter(({ cell }) => isWriter(cell)).reverse());
    for (const { cell, inputs, output } of this.logic)
      if (/^\$(?:logic_)?not$/.test(cell.type) && this.resets.has(inputs.A[0])) this.resets.add(output[0]);
  }

  get nodes(): Node[] {
    return [...this.logic, ...this.registers, ...[...this.arrays.values()].flatMap(({ writers }) => writers)];
  }

  /** The nets that follow from these before any register changes. */
  downstream(nets: readonly number[]): Set<number> {
    const reached = new Set(nets);
    for (const net of reached)
      for (const { cell, output } of this.readers.get(net) ?? [])
        if (!isRegister(cell)) for (const other of output) reached.add(other);
    return reached;
  }

  private gather(roots: readonly number[], writers: readonly Node[]): void {
    const seen = new Set<Node>();
    const later: Node[] = [];
    const visitInputs = (node: Node): void => {
      for (const net of new Set(Object.values(node.inputs).flat())) {
        if (net > 1) append(this.readers, net, node);
        visit(this.drivers.get(net));
      }
    };
    const visit = (node: Node | undefined): void => {
      if (!node || seen.has(node)) return;
      seen.add(node);
      const { cell } = node;
      if (isRegister(cell) || isWriter(cell)) {
        (isWriter(cell) ? this.arrays.get(memoryName(cell))!.writers : this.registers).push(node);
        later.push(node);
        return;
      }
      if (cell.parameters.MEMID) {
        const own = writers.filter((writer) => memoryName(writer.cell) === memoryName(cell));
        const priority = (writer: Node): number => parseInt(writer.cell.parameters.PORTID, 2);
        own.sort((a, b) => priority(b) - priority(a)).forEach(visit);
      }
      visitInputs(node);
      this.logic.push(node);
    };
    for (const net of roots) visit(this.drivers.get(net));
    for (const node of later) visitInputs(node);
  }
}
