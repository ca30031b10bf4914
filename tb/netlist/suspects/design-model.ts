import type { RtlDevice } from '../../dut/rtl-device';
import { type Cell, isNet, type Netlist } from '../netlist';
import { SourceIndex } from '../source/source-index';
import { Graph } from './graph';
import { type Guard, guardsOf } from './guards';
import { Proposer } from './proposals';
import { Recorder } from './recorder';
import { Sites } from './sites';
import { Slicer } from './slice';

/** Beside each comparison of the order of two variables, one for equality, with which `>` can be made `>=`. */
function withEqualities(netlist: Netlist): { netlist: Netlist; equalities: Map<number, number> } {
  const cells: Record<string, Cell> = { ...netlist.cells };
  const signals = Object.values(cells).flatMap(({ connections }) => Object.values(connections));
  const nets = [...signals, ...Object.values(netlist.netnames).map(({ bits }) => bits)].flat().filter(isNet);
  let lastNet = nets.reduce((most, net) => Math.max(most, net), 1);
  const equalities = new Map<number, number>();
  for (const { type, parameters, connections } of Object.values(netlist.cells)) {
    if (!/^\$[lg][te]$/.test(type) || !connections.A.some(isNet) || !connections.B.some(isNet)) continue;
    equalities.set(connections.Y[0] as number, ++lastNet);
    cells[`rtc_tb_equal_${lastNet}`] = { type: '$eq', parameters, connections: { ...connections, Y: [lastNet] } };
  }
  return { netlist: { ...netlist, cells }, equalities };
}

/** All that the search needs to know of a design, whatever the failure. */
export class DesignModel {
  readonly netlist: Netlist;
  readonly sources: SourceIndex;
  readonly graph: Graph;
  readonly sites: Sites;
  readonly guards: readonly Guard[];
  readonly proposer: Proposer;
  readonly recorder: Recorder;
  readonly slicer: Slicer;

  /** Throws Unsupported. */
  constructor(
    readonly device: RtlDevice,
    original: Netlist,
  ) {
    const { netlist, equalities } = withEqualities(original);
    this.netlist = netlist;
    this.sources = new SourceIndex(netlist);
    // An input that nothing reads may be the term that a line has lost.
    const inputs = Object.values(netlist.ports).flatMap(({ direction, bits }) =>
      direction === 'input' && bits.length === 1 ? bits.filter(isNet) : [],
    );
    this.graph = new Graph(netlist, device.dut, [...equalities.values(), ...inputs]);
    this.sites = new Sites(netlist, this.graph, this.sources);
    this.guards = guardsOf(this.sites, this.graph);
    this.proposer = new Proposer(this.sites, this.graph, this.sources, equalities);
    this.recorder = new Recorder(device, netlist, this.graph);
    this.slicer = new Slicer(this.graph, this.recorder);
  }
}
