import { InputError } from '../../model/input-error';
import type { Part } from '../../model/parts/part';
import type { Capability, Device } from '../bench/device';
import { EmulatorClock, POLL_NS } from './emulator-clock';
import { ACCESS_NS, emulatorMaster } from './emulator-master';
import type { RtcModel } from './rtc-model';

/** Opening, the mode, the address, one register and closing. */
const ACCESSES_IN_A_FRAME = 5;

/** A user's JavaScript model as a device. The methods that it has decide which scenarios apply. */
export function emulatorDevice(part: Part, create: () => RtcModel, latencyNs: number = 0): Device {
  const sample: RtcModel | undefined = create();
  const missing = (['read', 'write', 'advance'] as const).find((method) => typeof sample?.[method] !== 'function');
  if (missing) throw new InputError(`what the option "model" returns has no method ${missing}()`);
  const has = new Set<Capability>();
  if (sample.stdpLow) has.add('stdp');
  if (sample.select) has.add(part.bus === 'serial' ? 'frames' : 'cs1');
  return {
    name: 'a JavaScript model',
    replayArguments: [],
    traits: {
      has,
      omits: new Set(),
      waivers: [],
      latencyNs: latencyNs + (has.has('stdp') ? POLL_NS : 0),
      accessNs: ACCESS_NS * (part.bus === 'serial' ? ACCESSES_IN_A_FRAME : 1),
      firstReadEdge: 8,
    },
    async plug(socket) {
      return {
        master: emulatorMaster(new EmulatorClock(create(), socket.board), socket),
        close: async () => undefined,
      };
    },
  };
}
