import type { RtlDevice } from '../../dut/rtl-device';
import { isNet, type Netlist } from '../netlist';
import { SourceIndex } from '../source/source-index';
import type { Condition } from './evidence';
import { Graph } from './graph';
import { type Guard, guardsOf } from './guards';
import { Neighbours } from './neighbours';
import { type OtherResult, withOtherOperators } from './other-operators';
import { Recorder } from './recorder';
import { Sites } from './sites';
import { SignalEdits } from './signal-edits';
import type { Site } from './site';
import { Slicer } from './slice';
import { type Arm, armsOf, registerInputs } from './stores';

const WIDEST_INPUT = 8;

/** All that the search needs to know of a design, whatever the failure. */
export class DesignModel {
  readonly netlist: Netlist;
  readonly sources: SourceIndex;
  readonly graph: Graph;
  readonly sites: Sites;
  readonly guards: readonly Guard[];
  readonly arms: readonly Arm[];
  /** Those of the guards, and then those of the arms. */
  readonly conditions: readonly Condition[];
  readonly registerInputs: readonly Site[];
  readonly neighbours: Neighbours;
  /** By an operator's lowest output. */
  readonly otherResults: ReadonlyMap<number, readonly OtherResult[]>;
  readonly signals: SignalEdits;
  readonly recorder: Recorder;
  readonly slicer: Slicer;

  /** Throws Unsupported. */
  constructor(
    readonly device: RtlDevice,
    original: Netlist,
  ) {
    const { netlist, others } = withOtherOperators(original);
    this.netlist = netlist;
    this.sources = new SourceIndex(netlist);
    // An input that nothing reads may be the term that a line has lost.
    const inputs = Object.values(netlist.ports).flatMap(({ direction, bits }) =>
      direction === 'input' && bits.length <= WIDEST_INPUT ? bits.filter(isNet) : [],
    );
    this.graph = new Graph(netlist, device.dut, [
      ...[...others.values()].flat().flatMap(({ nets }) => nets),
      ...inputs,
    ]);
    this.sites = new Sites(netlist, this.graph, this.sources);
    this.guards = guardsOf(this.sites, this.graph);
    this.arms = armsOf(netlist, this.sources, this.graph);
    this.conditions = [
      ...this.guards.map(({ net }) => ({ nets: [net], value: 1 })),
      ...this.arms.map(({ condition }) => condition),
    ];
    this.registerInputs = registerInputs(netlist, this.graph, this.sites);
    this.neighbours = new Neighbours(this.sites.all);
    this.otherResults = others;
    this.signals = new SignalEdits(this.sites, this.graph, this.sources);
    this.recorder = new Recorder(device, netlist, this.graph);
    this.slicer = new Slicer(this.graph, this.recorder);
  }
}
