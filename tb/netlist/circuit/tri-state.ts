import { type Cell, isNet, type NetBit, type Netlist, outputPort, type Signal } from '../netlist';
import { REGISTER_CELLS } from './cell-types';

/** Stands for a net that two cells drive at all times. Only a design that uses such a net is refused. */
export const CONFLICT_CELL = 'conflict';

/** What the design itself puts on a port, and where the outside's level on an inout port comes in. */
export interface Pad {
  readonly levels: Signal;
  readonly driven: Signal;
  readonly outside: Signal;
}

export interface TwoStateNetlist {
  readonly cells: readonly Cell[];
  readonly pads: ReadonlyMap<string, Pad>;
  readonly initial: ReadonlyMap<number, 0 | 1>;
}

const DATA_PORTS: Readonly<Record<string, readonly string[]>> = {
  ...{ $mux: ['A', 'B'], $pmux: ['A', 'B'], $bmux: ['A'], $pos: ['A'], $buf: ['A'] },
  ...Object.fromEntries(REGISTER_CELLS.map((type) => [type, ['D', 'AD']])),
};

function asMultiplexer(cell: Cell): Cell {
  if (cell.type !== '$tribuf') return cell;
  const { A, EN, Y } = cell.connections;
  return { ...cell, type: '$mux', connections: { A: A.map(() => 'z'), B: A, S: EN, Y } };
}

function initialValues({ netnames }: Netlist): Map<number, string> {
  const values = new Map<number, string>();
  for (const { bits, attributes } of Object.values(netnames)) {
    const init = [...(attributes.init ?? '')].reverse();
    for (const [i, bit] of bits.entries()) if (isNet(bit) && init[i] && init[i] !== 'x') values.set(bit, init[i]);
  }
  return values;
}

/** Gives each net that can float a second net that says whether it is driven, and resolves shared nets with gates. */
export function resolveTriStates(netlist: Netlist): TwoStateNetlist {
  const original = Object.values(netlist.cells).map(asMultiplexer);
  const ports = Object.entries(netlist.ports);
  const signals = [
    ...original.flatMap(({ connections }) => Object.values(connections)),
    ...Object.values(netlist.netnames).map(({ bits }) => bits),
  ];
  let lastNet = signals
    .flat()
    .filter(isNet)
    .reduce((most, bit) => Math.max(most, bit), 1);
  const netsOf = (direction: string): Set<NetBit> =>
    new Set(ports.flatMap(([, port]) => (port.direction === direction ? port.bits.filter(isNet) : [])));
  const [inputs, inouts] = [netsOf('input'), netsOf('inout')];
  const initial = initialValues(netlist);

  // Each driver of a shared net gets a net of its own.
  const counts = new Map<NetBit, number>([...inputs].map((bit) => [bit, 1]));
  for (const cell of original)
    for (const bit of cell.connections[outputPort(cell)!] ?? []) counts.set(bit, (counts.get(bit) ?? 0) + 1);
  const shared = new Map<NetBit, number[]>([...inouts].map((bit) => [bit, []]));
  const cells = original.map((cell): Cell => {
    const port = outputPort(cell);
    const own = (bit: NetBit): NetBit => {
      if (!isNet(bit) || (counts.get(bit) === 1 && !inouts.has(bit))) return bit;
      shared.set(bit, [...(shared.get(bit) ?? []), ++lastNet]);
      if (initial.has(bit)) initial.set(lastNet, initial.get(bit)!);
      return lastNet;
    };
    return port ? { ...cell, connections: { ...cell.connections, [port]: cell.connections[port].map(own) } } : cell;
  });

  const enables = new Map<NetBit, number>(
    [...shared.keys()].filter((bit) => !inouts.has(bit)).map((bit) => [bit, ++lastNet]),
  );
  const ownNets = new Set<NetBit>([...shared.values()].flat());
  const enableOf = (bit: NetBit): NetBit => {
    const isDriven = isNet(bit)
      ? counts.has(bit) || ownNets.has(bit) || inouts.has(bit) || initial.has(bit)
      : bit !== 'z';
    return enables.get(bit) ?? (isDriven ? '1' : '0');
  };
  const passesOn = (cell: Cell): boolean =>
    cell.parameters.ARST_VALUE?.includes('z') ||
    (DATA_PORTS[cell.type] ?? []).some((port) =>
      cell.connections[port]?.some((bit) => bit === 'z' || enables.has(bit)),
    );
  const floating = new Set<Cell>();
  for (let size = -1; size !== floating.size;) {
    size = floating.size;
    for (const cell of cells.filter((other) => !floating.has(other) && passesOn(other))) {
      floating.add(cell);
      for (const bit of cell.connections[outputPort(cell)!]) enables.set(bit, ++lastNet);
    }
  }
  for (const cell of floating) {
    const output = outputPort(cell)!;
    const connections = { ...cell.connections };
    for (const port of [...DATA_PORTS[cell.type], output])
      if (connections[port]) connections[port] = connections[port].map(enableOf);
    if (cell.type === '$pos') connections.A = connections.Y.map((_, i) => connections.A[i] ?? '1');
    for (const bit of cell.connections[output])
      initial.set(enables.get(bit)!, initial.get(bit as number) === 'z' ? '0' : '1');
    const ARST_VALUE = cell.parameters.ARST_VALUE?.replace(/./g, (bit) => (bit === 'z' ? '0' : '1'));
    cells.push({ ...cell, parameters: { ...cell.parameters, ARST_VALUE }, connections });
  }

  // A floating level reads as 0, so the drivers of a net can be joined by OR.
  const add = (type: string, connections: Record<string, Signal>, output: NetBit = ++lastNet): NetBit => {
    cells.push({ type, parameters: {}, connections: { ...connections, Y: [output] } });
    return output;
  };
  const padBits = new Map<NetBit, NetBit[]>();
  for (const [bit, drivers] of shared) {
    const isConflict = drivers.filter((driver) => !enables.has(driver)).length > 1 || inputs.has(bit);
    const isPad = inouts.has(bit);
    const level = add(
      isConflict ? CONFLICT_CELL : '$reduce_or',
      { A: isConflict ? [bit] : drivers },
      isPad ? undefined : bit,
    );
    const driven = add('$reduce_or', { A: drivers.map(enableOf) }, enables.get(bit));
    if (!isPad) continue;
    const outside = ++lastNet;
    add('$mux', { A: [outside], B: [level], S: [driven] }, bit);
    padBits.set(bit, [level, driven, outside]);
  }
  const padOf = (bits: Signal): Pad => {
    const [levels, driven, outside] = [0, 1, 2].map((i) =>
      bits.map((bit) => (padBits.get(bit) ?? [bit, enableOf(bit), bit])[i]),
    );
    return { levels, driven, outside };
  };
  return {
    cells,
    pads: new Map(ports.map(([name, { bits }]) => [name, padOf(bits)])),
    initial: new Map([...initial].map(([bit, value]) => [bit, value === '1' ? 1 : 0])),
  };
}
