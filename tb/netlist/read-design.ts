import { type Design, findNamed, type Port, type Sources } from '../dut/design';
import { SIMULATOR_NAMES } from '../dut/request';
import { type Netlist, Unsupported } from './netlist';
import { readVerilog, rootsOf } from './yosys/read-verilog';
import { gatherFiles } from './yosys/source-files';
import { synthesizeVhdl, withVhdlLines } from './yosys/synthesize-vhdl';

export interface NetlistDesign extends Design {
  readonly netlist: Netlist;
}

export const hasNetlist = (design: Design): design is NetlistDesign => design.simulator === 'builtin';

function portsOf({ ports }: Netlist): Port[] {
  return Object.entries(ports).map(([name, { direction, bits, offset = 0, upto }]): Port => {
    const ends = [offset + bits.length - 1, offset] as const;
    return {
      name,
      direction,
      type: 'logic',
      width: bits.length,
      range: bits.length === 1 ? undefined : upto ? [ends[1], ends[0]] : ends,
    };
  });
}

/** Throws Unsupported. */
export async function readVerilogDesign(sources: Sources, named?: string): Promise<NetlistDesign> {
  const flagged = SIMULATOR_NAMES.find((name) => name !== 'ghdl' && sources.flags[name]?.length);
  if (flagged) throw new Unsupported(`the DUT file has flags for ${flagged}`);
  const files = gatherFiles(sources);
  const roots = named === undefined ? rootsOf(files) : [named];
  if (roots.length !== 1) {
    throw new Unsupported(
      roots.length > 1
        ? `the top module could be ${roots.join(' or ')}; give --top`
        : 'there is no top module with ports',
    );
  }
  const { netlist, parameters } = await readVerilog(sources, files, roots[0]);
  return {
    ...sources,
    top: roots[0],
    ports: portsOf(netlist),
    parameters: parameters.map((name) => ({ name })),
    simulator: 'builtin',
    dialect: [],
    dependencies: Object.values(files.paths),
    netlist,
  };
}

/** GHDL makes a port `r[f]` of each element of a record, and packs a record within it from the lowest bit up. */
function withRecordFields(netlist: Netlist, design: Design): Netlist {
  const ports = Object.entries(netlist.ports).flatMap(([name, port]): [string, typeof port][] => {
    const element = name.replace(/^\\?(\w+)\[(\w+)\]$/, '$1.$2').toLowerCase();
    const fields = design.ports.filter((field) => `${field.name}.`.toLowerCase().startsWith(`${element}.`));
    const width = fields.reduce((sum, field) => sum + field.width, 0);
    if (!element.includes('.') || width !== port.bits.length) return [[name, port]];
    const bits = [...port.bits];
    return fields.map((field) => [field.name, { direction: port.direction, bits: bits.splice(0, field.width) }]);
  });
  return { ...netlist, ports: Object.fromEntries(ports) };
}

/** `design` is as GHDL has elaborated it, which gives the ports their VHDL types. Throws Unsupported. */
export async function readVhdlDesign(design: Design): Promise<NetlistDesign> {
  const files = await synthesizeVhdl(design);
  const top =
    findNamed(
      rootsOf(files).map((name) => ({ name })),
      design.top,
      'vhdl',
    )?.name ?? design.top;
  const netlist = withRecordFields((await readVerilog({ ...design, params: {} }, files, top)).netlist, design);
  const ports = portsOf(netlist);
  const odd = design.ports.find(({ name, width }) => findNamed(ports, name, 'vhdl')?.width !== width);
  if (odd) throw new Unsupported(`ghdl --synth changes the port ${odd.name}`);
  return { ...design, simulator: 'builtin', netlist: withVhdlLines(netlist, files, design) };
}
