import type { Part } from '../../../model/parts/part';
import type { Feature } from '../../verdict/features';
import type { Capability, Device } from '../device';
import type { Emulator, EmulatorPins } from './emulator';
import { ACCESS_NS, emulatorMaster } from './emulator-master';
import { EmulatorPeer, POLL_NS } from './emulator-peer';

/** Opening, the mode, the address, one register and closing. */
const ACCESSES_IN_A_FRAME = 5;

export interface EmulatorOptions {
  readonly name: string;
  readonly pins: EmulatorPins;
  create(): Promise<Emulator> | Emulator;
  /** How much later than the chip it may change a register or STD.P. */
  readonly latencyNs?: number;
  readonly omits?: readonly Feature[];
  readonly replayArguments?: readonly string[];
}

/** A user's emulator as a device. The pins that it has decide which scenarios apply. */
export function emulatorDevice(part: Part, options: EmulatorOptions): Device {
  const { name, pins, latencyNs = 0, omits, replayArguments = [] } = options;
  const has = new Set<Capability>();
  if (pins.stdp) has.add('stdp');
  if (pins.select) has.add(part.bus === 'serial' ? 'frames' : 'cs1');
  return {
    name,
    replayArguments,
    traits: {
      has,
      omits: new Set(omits),
      waivers: [],
      latencyNs: latencyNs + (pins.stdp ? POLL_NS : 0),
      accessNs: ACCESS_NS * (part.bus === 'serial' ? ACCESSES_IN_A_FRAME : 1),
      seesOnlyRegisters: true,
      firstReadEdge: 8,
    },
    async plug(socket) {
      const emulator = await options.create();
      const peer = new EmulatorPeer(emulator, pins, socket.board);
      socket.board.processes.peer = peer;
      return { master: emulatorMaster(peer, socket), close: () => emulator.close() };
    },
  };
}
