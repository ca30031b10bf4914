import { append } from '../../support/group-by';
import { outputOf } from '../circuit/cuts';
import {
  type Cell,
  constantOf,
  isNet,
  type NetBit,
  type Netlist,
  outputPort,
  type Signal,
  type Wire,
} from '../netlist';
import { type Edit, type NewBit, SAME } from './edit';
import type { Condition } from './evidence';
import { type Graph, inputPorts, isRegister } from './graph';
import type { Site, Use } from './site';

const SWITCH_WIDTH = 8;
const binary = (value: number, width: number): Signal => constantOf(value.toString(2).padStart(width, '0'));

/** The register that turns an edit on when it holds `value`. It never changes by itself. */
export interface Switch {
  readonly register: string;
  readonly value: number;
}

/** A netlist that holds many edits, each behind a switch, so that it is compiled once for all of them. */
export class EditedNetlist {
  readonly netlist: Netlist;
  readonly switches: Map<Edit, Switch> = new Map();
  private readonly cells: Record<string, Cell>;
  private readonly netnames: Record<string, Wire>;
  private readonly unedited: Map<NetBit, NetBit> = new Map();
  private lastNet: number;

  constructor(
    private readonly original: Netlist,
    private readonly graph: Graph,
    edits: readonly Edit[],
  ) {
    this.cells = { ...original.cells };
    this.netnames = { ...original.netnames };
    this.lastNet = graph.slotCount;
    const bySite = new Map<Site, Edit[]>();
    for (const edit of edits) append(bySite, edit.site, edit);
    for (const [site, own] of bySite) this.insert(site, own);
    this.netlist = { ...original, cells: this.cells, netnames: this.netnames };
  }

  private insert(site: Site, edits: readonly Edit[]): void {
    const register = `rtc_tb_switch_${this.lastNet}`;
    const setting = this.nets(SWITCH_WIDTH);
    this.netnames[register] = { bits: setting, hide_name: 0, attributes: {} };
    this.cells[register] = { type: '$dff', parameters: {}, connections: { CLK: ['0'], D: setting, Q: setting } };
    const isOn = this.add('$reduce_or', { A: setting }, 1);
    const choices = edits.map((edit, i) => {
      this.switches.set(edit, { register, value: i + 1 });
      const isWord = this.isWord(edit);
      const levels = edit.bits.map((bit) => (isWord ? this.copyOf(bit.inputs[0]) : this.levelOf(bit)));
      const isSet = this.add('$eq', { A: setting, B: binary(i + 1, SWITCH_WIDTH) }, 1);
      const [isChosen] = edit.only ? this.add('$and', { A: isSet, B: this.holds(edit.only) }, 1) : isSet;
      return { edit, levels, isChosen };
    });
    /** Whole words go through, since a divider that is cut into bits is slow to skip. `positions` are the site's. */
    const switched = (word: Signal, positions: readonly number[], output?: Signal): Signal => {
      const lanes = choices.flatMap(({ edit, levels }) => {
        const fresh = positions.map((position) => levels[edit.bits.findIndex((bit) => bit.position === position)]);
        const kept = this.add('$and', { A: word, B: fresh.map((level) => (level ? '0' : '1')) }, word.length);
        return this.add('$or', { A: kept, B: fresh.map((level) => level ?? '0') }, word.length);
      });
      const edited = this.add('$pmux', { A: word, B: lanes, S: choices.map(({ isChosen }) => isChosen) }, word.length);
      return this.add('$mux', { A: word, B: edited, S: isOn }, output ?? word.length);
    };

    if (site.kind === 'result') {
      const { name, output, cell } = site.node!;
      const inner = this.nets(output.length);
      const outer = outputOf(this.cells[name!]);
      this.connect(name!, outputPort(cell)!, inner);
      switched(
        inner,
        output.map((net) => site.nets.indexOf(net)),
        outer,
      );
      return;
    }
    const byPort = new Map<string, (Use & { position: number })[]>();
    for (const [position, uses] of site.uses.entries())
      for (const use of uses) append(byPort, `${use.port} ${use.node.name}`, { ...use, position });
    for (const uses of byPort.values()) {
      const [{ node, port }] = uses;
      const signal = [...this.cells[node.name!].connections[port]];
      const word = switched(
        uses.map(({ index }) => signal[index]),
        uses.map(({ position }) => position),
      );
      for (const [i, { index }] of uses.entries()) signal[index] = word[i];
      this.connect(node.name!, port, signal);
    }
  }

  /** Whether an edit brings in all of one cell's output, or another operator's. That goes in whole. */
  private isWord({ bits, kind }: Edit): boolean {
    if (bits.length < 2 || bits.some(({ table, inputs }) => table !== SAME || inputs.length !== 1)) return false;
    return (
      kind === 'operator' ||
      String(this.graph.drivers.get(bits[0].inputs[0])?.output) === String(bits.map(({ inputs }) => inputs))
    );
  }

  private levelOf({ inputs, table }: NewBit): NetBit {
    if (inputs.length === 0) return binary(table, 1)[0];
    return this.add('$bmux', { A: binary(table, 2 ** inputs.length), S: inputs.map((net) => this.tap(net)) }, 1)[0];
  }

  private holds({ nets, value }: Condition): Signal {
    return this.add('$eq', { A: nets.map((net) => this.tap(net)), B: binary(value, nets.length) }, 1);
  }

  /** A net's level without any edit, so that two edits can never make a loop. Its word is left in one piece. */
  private tap(net: number): NetBit {
    const output = this.graph.drivers.get(net)?.output ?? [];
    if (net < 2 || output.length < 2) return net < 2 ? binary(net, 1)[0] : this.copyOf(net);
    const word = output.map((other) => this.copyOf(other));
    return this.add('$shr', { A: word, B: binary(output.indexOf(net), 16) }, 1)[0];
  }

  private copyOf(bit: NetBit): NetBit {
    const name = isNet(bit) ? this.graph.drivers.get(bit)?.name : undefined;
    const cell = name === undefined ? undefined : this.original.cells[name];
    if (!cell || isRegister(cell) || !outputOf(cell).includes(bit)) return bit;
    if (!this.unedited.has(bit)) {
      const output = this.nets(outputOf(cell).length);
      for (const [i, other] of outputOf(cell).entries()) this.unedited.set(other, output[i]);
      const inputs = inputPorts(cell).map((port) => [port, cell.connections[port].map((other) => this.copyOf(other))]);
      const connections = { ...Object.fromEntries(inputs), [outputPort(cell)!]: output };
      this.cells[`rtc_tb_copy_${output[0]}`] = { ...cell, connections };
    }
    return this.unedited.get(bit)!;
  }

  private connect(name: string, port: string, signal: Signal): void {
    this.cells[name] = { ...this.cells[name], connections: { ...this.cells[name].connections, [port]: signal } };
  }

  private add(type: string, inputs: Record<string, Signal>, output: Signal | number): Signal {
    const Y = typeof output === 'number' ? this.nets(output) : output;
    this.cells[`rtc_tb_edit_${++this.lastNet}`] = { type, parameters: {}, connections: { ...inputs, Y } };
    return Y;
  }

  private nets(width: number): number[] {
    return Array.from({ length: width }, () => ++this.lastNet);
  }
}
