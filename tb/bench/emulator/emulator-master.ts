import { isCs1High } from '../../../model/bus/parallel-pins';
import type { Logic } from '../../../model/kernel/logic';
import type { Time } from '../../../model/kernel/time';
import { READ_MODE, WRITE_MODE } from '../../../model/parts/registers';
import type { BusMaster, FrameMaster, OnValue } from '../../bfm/bus-master';
import { FrameDecoder } from '../../check/frame-decoder';
import type { Socket } from '../device';
import type { EmulatorPeer } from './emulator-peer';

/** The simulated time between two accesses of an emulator. */
export const ACCESS_NS = 1000;

type Queue = (access: () => Promise<void> | void) => void;

function parallelMaster(peer: EmulatorPeer, { host, traffic }: Socket, queue: Queue): BusMaster {
  let selected = false;
  // CS1 stays a pin, so the monitor reports it as traffic.
  const pins = (time: Time, levels: Logic): void =>
    peer.plan(time, () => {
      if (selected !== isCs1High(levels)) peer.select((selected = !selected));
    });
  host.tap = { pins, condition: () => undefined };
  pins(host.cursor, host.pins);

  const read = async (address: number, onValue: OnValue): Promise<void> => {
    const value = await peer.read(address);
    if (selected) {
      peer.report(() => traffic.readBegan(address));
      peer.report(() => traffic.read(address, value));
    }
    peer.report(() => onValue(value));
  };
  const write = (address: number, value: number): void => {
    if (selected) peer.report(() => traffic.write(address, value));
    peer.write(address, value);
  };
  return {
    write: (first, values) => values.forEach((value, i) => queue(() => write((first + i) & 0xf, value))),
    read(first, count, onValue) {
      for (let i = 0; i < count; i++) queue(() => read((first + i) & 0xf, onValue));
    },
  };
}

function serialMaster(peer: EmulatorPeer, { traffic }: Socket, queue: Queue): BusMaster {
  let reading = 0;
  const decoder = new FrameDecoder({
    select(high) {
      peer.report(() => traffic.select(high));
      peer.select(high);
    },
    write(address, value) {
      peer.report(() => traffic.write(address, value));
      peer.write(address, value);
    },
    readBegan(address) {
      reading = address;
      peer.report(() => traffic.readBegan(address));
    },
    read: (address, value) => peer.report(() => traffic.read(address, value)),
    readAbandoned: (address, bitsShown) => peer.report(() => traffic.readAbandoned(address, bitsShown)),
  });
  const exchange = (sent: number, onValue?: OnValue): void =>
    queue(async () => {
      const value = decoder.phase === 'read' ? await peer.read(reading) : sent;
      decoder.nibble(value);
      if (onValue) peer.report(() => onValue(value));
    });
  const frame: FrameMaster = {
    open: () => queue(() => decoder.open()),
    send: (sent) => exchange(sent),
    receive: (onValue) => exchange(0, onValue),
    close: () => queue(() => decoder.close()),
  };
  const wholeFrame = (header: readonly number[], body: readonly number[], onValue?: OnValue): void => {
    void frame.open();
    for (const sent of header) exchange(sent);
    for (const sent of body) exchange(sent, onValue);
    void frame.close();
  };
  return {
    frame,
    write: (address, values) => wholeFrame([WRITE_MODE, address], values),
    read: (address, count, onValue) => wholeFrame([READ_MODE, address], new Array<number>(count).fill(0), onValue),
  };
}

/** Turns accesses into calls of an emulator, and reports them as traffic. */
export function emulatorMaster(peer: EmulatorPeer, socket: Socket): BusMaster {
  const { host, board } = socket;
  const queue: Queue = (access) => {
    host.advanceNs(ACCESS_NS);
    peer.plan(host.cursor, access);
  };
  return (board.part.bus === 'serial' ? serialMaster : parallelMaster)(peer, socket, queue);
}
