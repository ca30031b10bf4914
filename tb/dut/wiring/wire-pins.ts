import type { Part } from '../../../model/parts/part';
import { type Bus, BUS_PINS, DATA_PIN, type PinName, PINS } from '../../../model/parts/pins';
import { nameNearest } from '../../support/nearest';
import { sequence } from '../design';
import { and, type Bit, bitOf, choose, lookUp, not } from './bit';
import { inputBits, INPUTS } from './layout';
import type { WiringBuilder } from './wiring-builder';
import type { BusSpec, DutFile } from '../schema';
import type { Wiring } from './wiring';

type Pins = DutFile['pins'];
type DataPorts = NonNullable<Pins['d']>;
interface Drive {
  readonly level: Bit;
  readonly driven: Bit;
}

const UNDRIVEN: Drive = { level: '0', driven: '0' };
const REQUIRED: Readonly<Record<Bus, readonly PinName[]>> = {
  parallel: ['a', 'd', 'wr_n'],
  serial: ['ce', 'clk', 'data'],
};
/** An adapter makes the accesses itself. */
const BESIDE_AN_ADAPTER: readonly PinName[] = ['cs1', 'stdp'];

const hostBits = (pin: PinName): Bit[] => inputBits(PINS[pin]);

export function wirePins(
  builder: WiringBuilder,
  part: Part,
  bus: BusSpec,
  loads: boolean,
): Pick<Wiring, 'pins' | 'dataFloats' | 'openDrain'> & { levels: Bit[]; driven: Bit[] } {
  const { allocator } = builder;
  const pins = findPins(builder, part, bus, loads);
  const dataPin = DATA_PIN[part.bus];
  const dataPorts = pins.d ?? pins.data;
  const dataFloats = typeof dataPorts === 'string' || dataPorts?.enable !== undefined;
  for (const pin of ['cs1', 'cs0_n', 'ale', 'rd_n', 'wr_n', 'ce', 'clk'] as const) {
    if (!pins[pin]) continue;
    const selection = allocator.select(pins[pin], ['pins', pin], 1);
    if (bus.type === 'nibble-serial') builder.addMasterInput(pin, selection, 0);
    else allocator.drive(selection, hostBits(pin));
  }
  if (pins.a) wireAddress(builder, pins.a);

  let data: Drive[] = [];
  if (dataPorts && bus.type === 'nibble-serial') wireNibbles(builder, dataPorts);
  else if (dataPorts) data = wireData(builder, dataPin, dataPorts, bus);
  const { openDrain, ...stdp } = pins.stdp ? wireStdp(builder, pins.stdp) : { ...UNDRIVEN, openDrain: false };
  const drives = [...sequence(PINS.d.width).map((i) => data[i] ?? UNDRIVEN), stdp];
  return {
    levels: drives.map(({ level }) => level),
    driven: drives.map(({ driven }) => driven),
    pins: new Set(BUS_PINS[part.bus].filter((pin) => pins[pin])),
    dataFloats,
    openDrain,
  };
}

/** The file's pins, and ports with standard names for those that it does not mention. */
function findPins({ allocator, file, blame, design }: WiringBuilder, part: Part, bus: BusSpec, loads: boolean): Pins {
  if (bus.type === 'nibble-serial' && part.bus !== 'serial') {
    throw blame(['bus', 'type'], `${part.name} has no serial bus`);
  }
  const usable = BUS_PINS[part.bus].filter((pin) => bus.type !== 'adapter' || BESIDE_AN_ADAPTER.includes(pin));
  for (const pin of Object.keys(file.pins) as PinName[]) {
    if (usable.includes(pin)) continue;
    const owner = BUS_PINS[part.bus].includes(pin) ? 'a clone with an adapter' : part.name;
    throw blame(['pins', pin], `the pins of ${owner} are ${usable.join(', ')}`);
  }
  const mentioned = JSON.stringify(Object.values(file.pins));
  const free = design.ports.map(({ name }) => name).filter((name) => allocator.unclaimed(name)?.name === name);
  const spare = free.filter((name) => !mentioned.match(/[\w$]+/g)?.includes(name));
  const standard = usable.map((pin) => {
    const name = allocator.unclaimed(pin)?.name;
    return [pin, name !== undefined && spare.includes(name) ? name : undefined];
  });
  const pins: Pins = { ...Object.fromEntries(standard), ...file.pins };
  const others = spare.filter((name) => !Object.values(pins).includes(name));
  // A clone may lack STD.P, but a misspelt one would go unjudged.
  const strayStdp = 'stdp' in file.pins ? [] : others.filter((name) => /std_?p/i.test(name));
  const needed = strayStdp.length > 0 ? [...REQUIRED[part.bus], 'stdp' as const] : REQUIRED[part.bus];
  const isReadOnly = file.pins.wr_n === null;
  if (isReadOnly && !loads)
    throw blame(['pins', 'wr_n'], 'a clock that cannot be written needs "load", which says how its time is set');
  const missing = needed.find((pin) => usable.includes(pin) && !pins[pin] && !(isReadOnly && pin === 'wr_n'));
  const data = pins.d ?? pins.data;
  if (typeof data === 'object' && data.in === undefined && !isReadOnly)
    throw blame(['pins', DATA_PIN[part.bus], 'in'], 'is missing');
  if (missing) {
    const { width } = PINS[missing];
    const fitting = design.ports
      .filter((port) => others.includes(port.name) && port.direction !== 'output')
      .filter((port) => (width === 1 ? port.width === 1 : port.width >= width))
      .map(({ name }) => name);
    const hint = missing === 'stdp' ? nameNearest(missing, strayStdp) : allocator.suggest(missing, fitting);
    throw blame(['pins'], `no port for the pin "${missing}" of ${part.name}${hint}`);
  }
  return pins;
}

function wireAddress({ allocator, blame }: WiringBuilder, address: NonNullable<Pins['a']>): void {
  if (typeof address === 'string') return allocator.drive(allocator.select(address, ['pins', 'a'], 4), hostBits('a'));
  const selection = allocator.select(address.port, ['pins', 'a', 'port']);
  const values = sequence(16).map((register) => BigInt(address.base + register * address.stride));
  if (values[15] >> BigInt(selection.positions.length) > 0) {
    throw blame(['pins', 'a'], `the last register's address, ${values[15]}, does not fit in "${address.port}"`);
  }
  const tables = selection.positions.map((_, i) => values.map((value) => bitOf(value, i)));
  allocator.drive(
    selection,
    tables.map((table) => lookUp(table, hostBits('a'))),
  );
}

function wireData({ allocator, blame }: WiringBuilder, pin: PinName, ports: DataPorts, bus: BusSpec): Drive[] {
  const { width } = PINS[pin];
  const levels = hostBits(pin);
  const hostDrives = inputBits(INPUTS.hostDrives);
  const [reading] = inputBits(INPUTS.reading);
  // A clocked serial core answers one clock after the last address bit, while the host must still hold that bit.
  const turnedAround = pin === 'data' ? not(and(reading, hostDrives[0])) : '1';
  const allowed = bus.type === 'strobes' ? turnedAround : '1';

  if (typeof ports === 'string') {
    const selection = allocator.select(ports, ['pins', pin], width);
    if (selection.port.direction !== 'inout') {
      const cause = `"${ports}" is an ${selection.port.direction}, not an inout`;
      throw blame(selection.place, `${cause}; write separate data ports as {"in": ..., "out": ...}`);
    }
    allocator.drive(selection, levels, hostDrives);
    return allocator.watch(selection).map(({ level, driven }) => ({ level, driven: and(driven, allowed) }));
  }
  if (ports.in !== undefined)
    allocator.drive(
      allocator.select(ports.in, ['pins', pin, 'in'], width),
      bus.type === 'pins' ? levels.map((level, i) => choose(hostDrives[i], level, 'x')) : levels,
    );
  const enable = ports.enable
    ? and(allocator.watch(allocator.select(ports.enable, ['pins', pin, 'enable'], 1))[0].level, allowed)
    : and(reading, turnedAround);
  const out = allocator.watch(allocator.select(ports.out, ['pins', pin, 'out'], width));
  return out.map(({ level, driven }) => ({ level, driven: and(enable, driven) }));
}

function wireNibbles(builder: WiringBuilder, ports: DataPorts): void {
  if (typeof ports === 'string' || ports.enable) {
    throw builder.blame(['pins', 'data'], 'a nibble-serial bus takes {"in": ..., "out": ...}, each four bits wide');
  }
  builder.addMasterInput('data', builder.allocator.select(ports.in!, ['pins', 'data', 'in'], 4), 0);
  builder.addMasterOutput('data', builder.allocator.select(ports.out, ['pins', 'data', 'out'], 4));
}

function wireStdp(
  { allocator, blame }: WiringBuilder,
  stdp: NonNullable<Pins['stdp']>,
): Drive & { openDrain: boolean } {
  const { port, pushPull } = typeof stdp === 'string' ? { port: stdp, pushPull: false } : stdp;
  const selection = allocator.select(port, ['pins', 'stdp'], 1);
  if (pushPull || selection.inverted) {
    return { level: '0', driven: not(allocator.watch(selection)[0].level), openDrain: false };
  }
  if (selection.port.width > 1 || selection.port.type !== 'logic') {
    throw blame(selection.place, `only a one-bit port that can float is open drain; add "pushPull": true`);
  }
  return { ...allocator.watch(selection, 'open-drain')[0], openDrain: true };
}
