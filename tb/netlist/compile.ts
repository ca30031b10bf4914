import type { Dut } from '../dut/dut';
import type { CompiledDut, CompileOptions } from '../dut/engine';
import { buildCircuit, type Circuit } from './circuit/circuit';
import { NetlistLogic } from './logic';
import { type Netlist, type Signal, Unsupported } from './netlist';
import { Engine } from './run/engine';
import { type DumpedSignal, InternalsDump } from './run/internals-dump';
import { NetlistPeer } from './run/netlist-peer';
import { unsetRegisters } from './run/probes';

const TITLE = 'the built-in engine';
const MOST_NAMES = 12;

const CIRCUITS = new WeakMap<Dut, Circuit>();

/** Throws Unsupported for what shows only once the design is wired, such as a combinational loop. */
export function circuitOf(dut: Dut, netlist: Netlist): Circuit {
  if (!CIRCUITS.has(dut)) CIRCUITS.set(dut, buildCircuit(netlist, dut));
  return CIRCUITS.get(dut)!;
}

interface Internals {
  readonly circuit: Circuit;
  readonly signals: readonly DumpedSignal[];
}

/** A circuit with the wanted wires and arrays, but for those that reach no pin and cannot be run. */
function withInternals(
  dut: Dut,
  netlist: Netlist,
  isWanted: (name: string) => boolean = (name) => !name.includes('$'),
): Internals {
  const wires = Object.entries(netlist.netnames).filter(([name, { hide_name }]) => !hide_name && isWanted(name));
  const canRun = (bits: Signal[]): Circuit | undefined => {
    try {
      return buildCircuit(netlist, dut, bits);
    } catch (error) {
      if (error instanceof Unsupported) return undefined;
      throw error;
    }
  };
  const whole = canRun(wires.map(([, { bits }]) => bits));
  const kept = whole ? wires : wires.filter(([, { bits }]) => canRun([bits]));
  const circuit =
    whole ??
    buildCircuit(
      netlist,
      dut,
      kept.map(([, { bits }]) => bits),
    );
  const named = kept.map(([name, { bits }]) => ({ name, width: bits.length, value: circuit.valueOf(bits) }));
  const inArrays = circuit.fields.filter(
    ({ name }) => name.endsWith(']') && !(name in netlist.netnames) && isWanted(name),
  );
  const words = inArrays.map(({ name, self }) => ({
    name: name.replace(/\[(\d+)\]$/, '($1)'),
    width: self.width,
    value: [self],
  }));
  return { circuit, signals: [...named, ...words].sort((a, b) => (a.name < b.name ? -1 : 1)) };
}

function unsetNote(names: readonly string[]): string[] {
  if (names.length === 0) return [];
  const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : '';
  return [
    `With neither an initial value nor a reset, these start at 0, as on an FPGA: ${names.slice(0, MOST_NAMES).join(', ')}${more}.`,
  ];
}

function starter(engine: Engine, internals: Internals | undefined): CompiledDut['start'] {
  return (plan, feed, internalsPath) => {
    const own = internals && internalsPath ? new Engine(internals.circuit, engine.clocking) : undefined;
    const dump = own && new InternalsDump(internalsPath!, own, internals!.signals);
    const peer = new NetlistPeer(own ?? engine, plan, feed, dump);
    return { peer, clocksRun: () => peer.clocks.clocksRun, close: async () => dump?.close() };
  };
}

export async function compileNetlist(dut: Dut, netlist: Netlist, options: CompileOptions): Promise<CompiledDut> {
  const engine = new Engine(circuitOf(dut, netlist), dut.clocking);
  const internals = options.internals ? withInternals(dut, netlist) : undefined;
  return {
    title: TITLE,
    logic: new NetlistLogic(dut, netlist, engine),
    notes: unsetNote(await unsetRegisters(engine, dut)),
    start: starter(engine, internals),
  };
}

/** Starts simulations that dump only some wires and words of arrays. */
export function startShowing(dut: Dut, netlist: Netlist, names: readonly string[]): CompiledDut['start'] {
  const internals = withInternals(dut, netlist, (name) => names.includes(name));
  return starter(new Engine(internals.circuit, dut.clocking), internals);
}
