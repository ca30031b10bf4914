import { InputError } from '../../model/input-error';
import { type Bus, DATA_PIN, type PinName, PINS } from '../../model/parts/pins';
import { nameOf } from '../trace/read/signal-name';
import type { Trace } from '../trace/read/trace';
import { candidatesAmong, isWhole, type Named, namedLikePins } from './candidates';
import { hasNumberedChannels } from './channel-log';
import { listNames, splitPath } from './signal-lookup';

/** Without these no access can be decoded. On the parallel bus, one strobe is enough to judge some timing. */
export const REQUIRED_PINS: Readonly<Record<Bus, readonly PinName[]>> = {
  parallel: ['a', 'd', 'rd_n', 'wr_n'],
  serial: ['ce', 'clk', 'data'],
};

const ONE_WAY_DATA = /^(?:d|data)_?(?:in?|o(?:ut)?)$|^[rw]data$|^m(?:osi|iso)$/i;

function likelyCause(
  { signals }: Pick<Trace, 'signals'>,
  bus: Bus,
  missing: readonly PinName[],
  named: readonly Named[],
): string {
  const otherBus = bus === 'parallel' ? 'serial' : 'parallel';
  const others = candidatesAmong(namedLikePins(signals, otherBus)).filter(isWhole);
  if (REQUIRED_PINS[otherBus].every((pin) => others.some((other) => other.pin === pin))) {
    return `It has the pins of a ${otherBus} part; is --part right?`;
  }
  const wide = named.find(({ pin, signal }) => missing.includes(pin) && PINS[pin].width > 1 && signal.width > 4);
  if (wide) {
    const name = nameOf(wide.signal);
    return `${name} has ${wide.signal.width} bits; say which reach the chip, as in --map "${wide.pin}=${name}[3:0]".`;
  }
  if (missing.includes(DATA_PIN[bus]) && signals.some((signal) => ONE_WAY_DATA.test(splitPath(signal).leaf))) {
    return "If the data is split, name the chip's input and output: --map din=SIGNAL,dout=SIGNAL.";
  }
  if (hasNumberedChannels(signals)) {
    const example = bus === 'parallel' ? 'd=D3..D0,a=D7..D4,rd_n=D8,wr_n=D9,cs0_n=D10' : 'ce=D0,clk=D1,data=D2';
    return `Numbered channels do not say what they probed; map them, as in --map ${example}.`;
  }
  return `Name ${missing.length === 1 ? 'it' : 'each'} with --map, as in --map ${missing[0]}=SIGNAL.`;
}

export class MissingPinsError extends InputError {}

export function missingPinsError(
  capture: Pick<Trace, 'name' | 'signals'>,
  bus: Bus,
  missing: readonly PinName[],
  named: readonly Named[],
  /** The same pins, or those of their bits that are missing. */
  absent: readonly string[],
): InputError {
  const hasStrobe = bus === 'parallel' && !(missing.includes('rd_n') && missing.includes('wr_n'));
  const unprobed = hasStrobe
    ? ` If it was not probed, give --map ${absent.map((name) => `${name}=none`).join(',')}.`
    : '';
  return new MissingPinsError(
    `${capture.name}: found no signal for ${absent.join(', ')}. ${likelyCause(capture, bus, missing, named)}${unprobed}\n` +
      `Its signals are ${listNames(capture.signals)}.`,
  );
}
