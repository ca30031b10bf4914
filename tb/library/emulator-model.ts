import { inspect } from 'node:util';
import { InputError } from '../../model/input-error';
import { SimulationError } from '../../model/kernel/simulation-error';
import type { Part } from '../../model/parts/part';
import type { Device } from '../bench/device';
import type { Emulator } from '../bench/emulator/emulator';
import { emulatorDevice } from '../bench/emulator/emulator-device';
import { isNibble } from './arguments';
import type { RtcModel } from './rtc-model';

function guarded<T>(label: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw new SimulationError(`the model's ${label} threw ${error instanceof Error ? error.stack : inspect(error)}`);
  }
}

function emulatorOf(model: RtcModel): Emulator {
  const advance = (ns: number): void => guarded('advance()', () => model.advance(ns));
  const isLow = (): boolean => Boolean(guarded('stdpLow()', () => model.stdpLow?.()));
  return {
    read(address) {
      const value = guarded(`read(${address})`, () => model.read(address));
      if (isNibble(value)) return value;
      throw new SimulationError(`the model's read(${address}) must give a number from 0 to 15, not ${inspect(value)}`);
    },
    write: (address, value) => guarded(`write(${address}, ${value})`, () => model.write(address, value)),
    select: (high) => guarded(`select(${high})`, () => model.select?.(high)),
    advance,
    watch(mostNs, stepNs) {
      const before = isLow();
      for (let ns = 0; ns < mostNs;) {
        advance(Math.min(stepNs, mostNs - ns));
        ns = Math.min(ns + stepNs, mostNs);
        if (isLow() !== before) return { ns, low: !before };
      }
      return { ns: mostNs, low: before };
    },
    close: async () => undefined,
  };
}

/** A user's JavaScript model as a device. */
export function userModelDevice(part: Part, create: () => RtcModel, latencyNs?: number): Device {
  const sample: RtcModel | undefined = create();
  const missing = (['read', 'write', 'advance'] as const).find((method) => typeof sample?.[method] !== 'function');
  if (missing) throw new InputError(`what the option "model" returns has no method ${missing}()`);
  const pins = { select: Boolean(sample.select), stdp: Boolean(sample.stdpLow) };
  return emulatorDevice(part, { name: 'a JavaScript model', pins, latencyNs, create: () => emulatorOf(create()) });
}
