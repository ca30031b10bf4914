import type { Part } from '../../../model/parts/part';
import { type Design, sequence } from '../design';
import { and, bitOf, net } from './bit';
import { type Clocking, groupNs } from '../clocking';
import type { Description, Place } from '../dut-file';
import { inputBits, INPUTS } from './layout';
import { WiringBuilder } from './wiring-builder';
import type { Selection } from './port-allocator';
import type { BusSpec } from '../schema';
import { wireController } from './wire-controller';
import { MISTER_PORT_BITS, wireLoad, wireMisterPort } from './wire-load';
import { wirePins } from './wire-pins';
import type { LoadWiring, Reset, SupplyWiring, Wiring } from './wiring';

const RESET_CLOCKS = 8;
const UNCLOCKED_RESET_NS = 1000;
const MILLIVOLT_BITS = 16;
export const MAX_ADAPTER_PORT_BITS = 32;

/** Pins come last, because one that the file does not mention takes the port of its name only if that is free. */
export function wireUp(design: Design, description: Description, part: Part, bus: BusSpec, clocking: Clocking): Wiring {
  const builder = new WiringBuilder(design, description);
  const { allocator, file, blame } = builder;
  wireClocks(builder);
  const resets = wireResets(builder, clocking);
  const load = wireConstants(builder) ?? wireLoad(builder);
  if (bus.type === 'adapter') wireAdapter(builder, bus, 'bus');
  if (file.controller?.type === 'adapter') wireAdapter(builder, file.controller, 'controller');
  const supply = wireSupply(builder, part);
  const { levels, driven, ...pins } = file.controller
    ? wireController(builder, part, file.controller)
    : wirePins(builder, part, bus, load !== undefined);
  const unconnected = allocator.unconnected();
  if (unconnected.length > 0) {
    const names = unconnected.map((name) => `"${name}"`).join(', ');
    throw blame([], `nothing drives the input${unconnected.length > 1 ? 's' : ''} ${names}; map, "tie" or "open" each`);
  }
  return {
    inputWidth: builder.inputWidth,
    connections: allocator.connections,
    // A level that is not driven is held at 0, so that its changes are not reported.
    outputs: [...levels.map((level, i) => and(driven[i], level)), ...driven, ...builder.masterOutputs],
    enables: file.clock?.enables ?? [],
    hasClock: file.clock !== undefined,
    resets,
    master: builder.master,
    load,
    supply,
    ...pins,
  };
}

/** A value that may be one item or a list, with the place of each item. */
function listed<T>(value: T | T[] | undefined, place: Place): [T, Place][] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value.map((item, i) => [item, [...place, i]]) : [[value, place]];
}

function wireClocks({ allocator, file: { clock, crystal } }: WiringBuilder): void {
  for (const [port, place] of listed(clock?.port, ['clock', 'port'])) {
    allocator.drive(allocator.select(port, place, 1), [net('clk')]);
  }
  for (const [i, { port }] of (clock?.enables ?? []).entries()) {
    allocator.drive(allocator.select(port, ['clock', 'enables', i, 'port'], 1), [net(`enable_${i}`)]);
  }
  if (crystal) allocator.drive(allocator.select(crystal.port, ['crystal', 'port'], 1), [net(clock ? 'tick' : 'clk')]);
}

function wireResets(builder: WiringBuilder, clocking: Clocking): Reset[] {
  return listed(builder.file.reset, ['reset']).map(([reset, place]) => {
    const { port, clocks, ns } = typeof reset === 'string' ? { port: reset, clocks: undefined, ns: undefined } : reset;
    if (clocks !== undefined && ns !== undefined) throw builder.blame(place, 'give "clocks" or "ns", not both');
    if (clocks !== undefined && clocking.kind === 'none') throw builder.blame(place, 'there is no clock; give "ns"');
    const field = builder.addInput(1);
    builder.allocator.drive(builder.allocator.select(port, place, 1), inputBits(field));
    return { field, ns: ns ?? ((clocks ?? RESET_CLOCKS) * groupNs(clocking) || UNCLOCKED_RESET_NS) };
  });
}

/** A clock that cannot be written is loaded through MiSTer's port even if that is tied: the constant is its first time. */
function wireConstants(builder: WiringBuilder): LoadWiring | undefined {
  const { allocator, file, blame, design } = builder;
  const needsLoad = file.pins.wr_n === null && !file.load && !file.controller;
  let load: LoadWiring | undefined;
  for (const [name, value] of Object.entries(file.tie)) {
    const selection = allocator.select(name, ['tie', name]);
    if (selection.port.type === 'real' && typeof value === 'number') {
      allocator.driveReal(selection, value);
      continue;
    }
    const digits = String(value).trim().replaceAll('_', '');
    if (!/^(\d+|0x[\da-f]+|0b[01]+)$/i.test(digits) || (typeof value === 'number' && !Number.isSafeInteger(value))) {
      throw blame(selection.place, `${JSON.stringify(value)} is not a constant; write it like 5, "0x1F" or "0b101"`);
    }
    const width = selection.positions.length;
    if (BigInt(digits) >> BigInt(width) > 0) throw blame(selection.place, `${value} does not fit in ${width} bit(s)`);
    if (needsLoad && !load && width === MISTER_PORT_BITS) {
      const note = `The clock is read-only, so times are loaded through ${name}, taken for MiSTer's 65-bit port; "load" can say otherwise.`;
      load = { ...wireMisterPort(builder, selection, BigInt(digits)), note };
      continue;
    }
    allocator.drive(
      selection,
      sequence(width).map((position) => bitOf(BigInt(digits), position)),
    );
  }
  for (const [i, name] of file.open.entries()) {
    const selection = allocator.select(name, ['open', i]);
    if (design.language === 'vhdl' && (selection.positions.length < selection.port.width || name.includes('.'))) {
      throw blame(selection.place, 'VHDL cannot leave a part of a port open; "tie" it');
    }
    allocator.leaveOpen(selection);
  }
  return load;
}

function wireAdapter(
  builder: WiringBuilder,
  bus: Pick<Extract<BusSpec, { type: 'adapter' }>, 'inputs' | 'outputs'>,
  key: 'bus' | 'controller',
): void {
  const select = (name: string, place: Place): Selection => {
    const selection = builder.allocator.select(name, place);
    if (selection.positions.length <= MAX_ADAPTER_PORT_BITS) return selection;
    throw builder.blame(
      place,
      `an adapter takes at most ${MAX_ADAPTER_PORT_BITS} bits at once; name slices of the port`,
    );
  };
  for (const [name, idle] of Object.entries(bus.inputs)) {
    const selection = select(name, [key, 'inputs', name]);
    if (idle >= 2 ** selection.positions.length) throw builder.blame(selection.place, `${idle} does not fit the port`);
    builder.addMasterInput(name, selection, idle);
  }
  for (const [i, name] of bus.outputs.entries()) builder.addMasterOutput(name, select(name, [key, 'outputs', i]));
}

function wireSupply(builder: WiringBuilder, part: Part): SupplyWiring {
  const { allocator, blame, file } = builder;
  const threshold = (key: 'powerGood' | 'backupGood'): number | undefined => {
    const entry = file.supply?.[key];
    if (entry === undefined) return undefined;
    const { port, volts } = typeof entry === 'string' ? { port: entry, volts: undefined } : entry;
    allocator.drive(allocator.select(port, ['supply', key], 1), inputBits(INPUTS[key]));
    return volts;
  };
  const supply = {
    powerGoodVolts: threshold('powerGood') ?? part.supply.operatingVolts.min,
    backupVolts: threshold('backupGood') ?? part.supply.backupVolts,
    resetOnLoss: file.supply?.resetOnLoss ?? false,
  };
  if (supply.resetOnLoss && !file.reset) throw blame(['supply', 'resetOnLoss'], 'there is no "reset"');

  const standard = allocator.unclaimed('vdd');
  const vdd = file.supply?.vdd ?? (standard?.type === 'real' ? { port: standard.name, unit: 'volts' } : undefined);
  if (!vdd) return supply;
  const selection = allocator.select(vdd.port, ['supply', 'vdd', 'port']);
  const field = builder.addInput(MILLIVOLT_BITS);
  const millivolts = inputBits(field);
  const highest = part.supply.absoluteVolts.max * 1000;
  if (selection.port.type === 'real') {
    allocator.driveReal(selection, { millivolts, divisor: vdd.unit === 'volts' ? 1000 : 1 });
  } else if (vdd.unit === 'volts' || 2 ** selection.positions.length <= highest) {
    throw blame(selection.place, `"${vdd.port}" must be a real number, or an integer that holds ${highest} millivolts`);
  } else {
    allocator.drive(
      selection,
      selection.positions.map((_, i) => millivolts[i] ?? '0'),
    );
  }
  return { ...supply, millivolts: field };
}
