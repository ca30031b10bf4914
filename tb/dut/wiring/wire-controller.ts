import type { Part } from '../../../model/parts/part';
import { type Bus, BUS_PINS, DATA_PIN, type PinName, PINS } from '../../../model/parts/pins';
import { nameNearest } from '../../support/nearest';
import { sequence } from '../design';
import type { Place } from '../dut-file';
import { type ControllerSpec, type DutFile, type HandshakeSpec, TIME_FIELDS } from '../schema';
import { and, type Bit } from './bit';
import { inputBits, INPUTS, OUTPUTS, widthOf } from './layout';
import type { Wiring } from './wiring';
import type { WiringBuilder } from './wiring-builder';

/** The master ports that stand for the chip's side. No port of a design can have such a name. */
export const CHIP_SIDE = {
  /** Outputs, placed as in PINS. */
  levels: ' levels',
  driven: ' driven',
  /** Inputs. */
  data: ' data',
  dataEnables: ' data enables',
  stdp: ' stdp',
} as const;

interface Drive {
  readonly level: Bit;
  readonly driven: Bit;
}

/** How a board ties a pin that the controller does not drive. */
const TIED: Readonly<Partial<Record<PinName, Bit>>> = { cs1: '1', cs0_n: '0', ale: '1', wr_n: '1' };
const REQUIRED: Readonly<Record<Bus, readonly PinName[]>> = {
  parallel: ['a', 'd', 'rd_n'],
  serial: ['ce', 'clk', 'data'],
};
const PACKED_BITS = { withoutWeekday: 48, withWeekday: 52 };

/** The file's pins, and ports with standard names for those that it does not mention. */
function findPins({ allocator, file, blame, design }: WiringBuilder, part: Part): DutFile['pins'] {
  const usable = BUS_PINS[part.bus];
  const foreign = (Object.keys(file.pins) as PinName[]).find((pin) => !usable.includes(pin));
  if (foreign) throw blame(['pins', foreign], `the pins of ${part.name} are ${usable.join(', ')}`);
  const pins = { ...Object.fromEntries(usable.map((pin) => [pin, allocator.unclaimed(pin)?.name])), ...file.pins };
  const missing = REQUIRED[part.bus].find((pin) => !pins[pin]);
  if (!missing) return pins;
  const outputs = design.ports.filter(({ direction }) => direction !== 'input').map(({ name }) => name);
  throw blame(['pins'], `no port for the pin "${missing}" of ${part.name}${nameNearest(missing, outputs)}`);
}

function wireData(builder: WiringBuilder, pin: PinName, ports: NonNullable<DutFile['pins']['d']>): Drive[] {
  const { allocator, blame } = builder;
  const { width } = PINS[pin];
  if (typeof ports !== 'string') {
    if (!ports.enable)
      throw blame(['pins', pin], 'give "enable", the output that is high while the controller drives the data');
    if (ports.in === undefined) throw blame(['pins', pin, 'in'], 'is missing');
    builder.addMasterInput(CHIP_SIDE.data, allocator.select(ports.in, ['pins', pin, 'in'], width), 0);
    const [enable] = allocator.watch(allocator.select(ports.enable, ['pins', pin, 'enable'], 1));
    const out = allocator.watch(allocator.select(ports.out, ['pins', pin, 'out'], width));
    return out.map(({ level }) => ({ level, driven: enable.level }));
  }
  const selection = allocator.select(ports, ['pins', pin], width);
  if (selection.port.direction !== 'inout')
    throw blame(
      selection.place,
      `"${ports}" is not an inout; write separate ports as {"in": ..., "out": ..., "enable": ...}`,
    );
  const [levels, enables] = [CHIP_SIDE.data, CHIP_SIDE.dataEnables].map((name) => {
    builder.master.inputs[name] = { ...builder.addInput(width), idle: 0 };
    return inputBits(builder.master.inputs[name]);
  });
  allocator.drive(selection, levels, enables);
  return allocator.watch(selection);
}

function addOutputs({ master, masterOutputs }: WiringBuilder, name: string, bits: readonly Bit[]): void {
  master.outputs[name] = { offset: widthOf(OUTPUTS) + masterOutputs.length, width: bits.length };
  masterOutputs.push(...bits);
}

function wirePins(builder: WiringBuilder, part: Part): void {
  const { allocator, blame } = builder;
  const pins = findPins(builder, part);
  const drives = new Array<Drive>(INPUTS.host.width).fill({ level: '0', driven: '0' });
  for (const pin of BUS_PINS[part.bus]) {
    const { offset, width } = PINS[pin];
    const port = pins[pin];
    if (pin === DATA_PIN[part.bus]) {
      drives.splice(offset, width, ...wireData(builder, pin, (pins.d ?? pins.data)!));
    } else if (typeof port === 'object' && port !== null) {
      throw blame(['pins', pin], "a controller's pin takes the port alone");
    } else if (pin === 'stdp') {
      if (port) builder.addMasterInput(CHIP_SIDE.stdp, allocator.select(port, ['pins', pin], 1), 1);
    } else {
      const tied: Drive[] = [{ level: TIED[pin] ?? 'x', driven: '1' }];
      drives.splice(offset, width, ...(port ? allocator.watch(allocator.select(port, ['pins', pin], width)) : tied));
    }
  }
  addOutputs(
    builder,
    CHIP_SIDE.levels,
    drives.map(({ level, driven }) => and(driven, level)),
  );
  addOutputs(
    builder,
    CHIP_SIDE.driven,
    drives.map(({ driven }) => driven),
  );
}

/** Each field of the time becomes a master port, named as in `timeIn.hour`. */
function wireTime(builder: WiringBuilder, spec: HandshakeSpec, key: 'timeIn' | 'timeOut'): void {
  const { allocator, blame } = builder;
  const ports = spec[key]!;
  const place: Place = ['controller', key];
  const packed = typeof ports === 'string' ? allocator.select(ports, place) : undefined;
  if (packed && !Object.values(PACKED_BITS).includes(packed.positions.length))
    throw blame(
      place,
      `"${ports as string}" must have 48 bits, or 52 with the weekday; take a slice, or name each field`,
    );
  for (const [i, field] of TIME_FIELDS.entries()) {
    const port = typeof ports === 'string' ? undefined : ports[field];
    const selection = packed
      ? { ...packed, positions: packed.positions.slice(8 * i, 8 * i + 8) }
      : port && allocator.select(port, [...place, field]);
    if (!selection || selection.positions.length === 0) continue;
    if (selection.positions.length > 8) throw blame(selection.place, 'a field has at most 8 bits; take a slice');
    if (key === 'timeIn') builder.addMasterInput(`${key}.${field}`, selection, 0);
    else builder.addMasterOutput(`${key}.${field}`, selection);
  }
}

function wireHandshake(builder: WiringBuilder, spec: HandshakeSpec): void {
  const { allocator, blame } = builder;
  if (!spec.get && !spec.set) throw blame(['controller'], 'give "get", "set" or both: the inputs that start the calls');
  if (!spec.busy === !spec.done)
    throw blame(['controller'], 'give either "busy" or "done": the output that ends a call');
  for (const [call, key] of [
    ['get', 'timeOut'],
    ['set', 'timeIn'],
  ] as const) {
    if (!spec[call] !== !spec[key]) throw blame(['controller'], `"${call}" and "${key}" go together`);
    if (spec[key]) wireTime(builder, spec, key);
  }
  for (const key of ['init', 'get', 'set', 'busy', 'done', 'error'] as const) {
    const selection = spec[key] && allocator.select(spec[key], ['controller', key], 1);
    if (!selection) continue;
    if (key === 'busy' || key === 'done' || key === 'error') builder.addMasterOutput(key, selection);
    else builder.addMasterInput(key, selection, 0);
  }
}

/** A design that drives the chip's pins. It has none of a clone's, and all of its ports are master ports. */
export function wireController(
  builder: WiringBuilder,
  part: Part,
  spec: ControllerSpec,
): Pick<Wiring, 'pins' | 'dataFloats' | 'openDrain'> & { levels: Bit[]; driven: Bit[] } {
  const stray = (['bus', 'crystal', 'supply'] as const).find((key) => builder.file[key]);
  if (stray) throw builder.blame([stray], 'that describes a clone, and this file has a "controller"');
  if (spec.type === 'handshake') wireHandshake(builder, spec);
  wirePins(builder, part);
  const none = sequence(PINS.d.width + 1).map((): Bit => '0');
  return { levels: none, driven: none, pins: new Set(), dataFloats: false, openDrain: false };
}
