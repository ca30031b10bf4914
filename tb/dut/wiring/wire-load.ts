import { DIGIT_COUNT } from '../../../model/parts/registers';
import type { Place } from '../dut-file';
import { TIME_FIELDS } from '../schema';
import { bitOf } from './bit';
import type { Selection } from './port-allocator';
import type { LoadWiring } from './wiring';
import type { WiringBuilder } from './wiring-builder';

/** The port of MiSTer's framework: S1 to CF from the lowest nibble up, and a top bit that toggles with each load. */
export const MISTER_PORT_BITS = 65;
/** CF says 24-hour mode. */
const MISTER_IDLE = 4n << 60n;
const TIME_BITS = 4 * DIGIT_COUNT;

/** The master inputs that load a time. No port of a design can have such a name. */
export const LOAD_TRIGGER = ' load';
export const loadedDigit = (address: number): string => ` load ${address}`;

const part = (selection: Selection, start: number, end?: number): Selection => ({
  ...selection,
  positions: selection.positions.slice(start, end),
});

/** `selection` holds the digits from the register `first` on. */
function wireDigits(builder: WiringBuilder, selection: Selection, first: number, idle: bigint = 0n): void {
  for (let bit = 0; bit < selection.positions.length; bit += 4)
    builder.addMasterInput(
      loadedDigit(first + bit / 4),
      part(selection, bit, bit + 4),
      Number((idle >> BigInt(bit)) & 0xfn),
    );
}

/** The port has the value `idle` until the first load. */
export function wireMisterPort(builder: WiringBuilder, port: Selection, idle: bigint = MISTER_IDLE): LoadWiring {
  const top = MISTER_PORT_BITS - 1;
  const controls = part(port, TIME_BITS, top);
  wireDigits(builder, part(port, 0, TIME_BITS), 0, idle);
  builder.allocator.drive(
    controls,
    controls.positions.map((_, i) => bitOf(idle, TIME_BITS + i)),
  );
  builder.addMasterInput(LOAD_TRIGGER, part(port, top), Number(idle >> BigInt(top)));
  return { trigger: 'toggle' };
}

export function wireLoad(builder: WiringBuilder): LoadWiring | undefined {
  const { allocator, blame, file } = builder;
  const { load } = file;
  if (load === undefined) return undefined;
  if (typeof load === 'string') {
    const port = allocator.select(load, ['load']);
    if (port.positions.length === MISTER_PORT_BITS) return wireMisterPort(builder, port);
    throw blame(
      ['load'],
      `"${load}" is not ${MISTER_PORT_BITS} bits wide; write {"time": ..., "strobe" or "toggle": ...}`,
    );
  }
  const { time, strobe, toggle } = load;
  if ((strobe === undefined) === (toggle === undefined)) throw blame(['load'], 'give either "strobe" or "toggle"');
  const select = (name: string, place: Place, lowest: number, highest: number): Selection => {
    const selection = allocator.select(name, ['load', 'time', ...place]);
    const { length } = selection.positions;
    if (length >= lowest && length <= highest) return selection;
    throw blame(
      selection.place,
      `"${name}" is ${length} bits wide, not ${lowest} to ${highest}; name a slice, and "tie" the rest`,
    );
  };
  if (typeof time === 'string') wireDigits(builder, select(time, [], TIME_BITS - 4, TIME_BITS), 0);
  else {
    for (const [i, field] of TIME_FIELDS.entries()) {
      const name = time[field];
      if (name !== undefined) wireDigits(builder, select(name, [field], field === 'weekday' ? 3 : 5, 8), 2 * i);
    }
  }
  const trigger = strobe === undefined ? 'toggle' : 'strobe';
  builder.addMasterInput(LOAD_TRIGGER, allocator.select((strobe ?? toggle)!, ['load', trigger], 1), 0);
  return { trigger };
}
