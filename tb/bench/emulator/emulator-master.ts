import { isCs1High } from '../../model/bus/parallel-pins';
import { READ_MODE, WRITE_MODE } from '../../model/parts/registers';
import type { Socket } from '../bench/device';
import type { BusMaster, FrameMaster, OnValue } from '../bfm/bus-master';
import { FrameDecoder } from '../check/frame-decoder';
import type { EmulatorClock } from './emulator-clock';

/** The simulated time between two calls of a model. */
export const ACCESS_NS = 1000;

type Queue = (action: () => void) => void;

function parallelMaster(model: EmulatorClock, { board, traffic }: Socket, queue: Queue): BusMaster {
  let selected = false;
  // CS1 stays a pin, so the monitor reports it as traffic.
  board.host.onDrive = () => {
    if (selected === isCs1High(board.host.value)) return;
    selected = !selected;
    model.select(selected);
  };
  const read = (address: number, onValue: OnValue): void => {
    if (selected) traffic.readBegan(address);
    const value = model.read(address);
    if (selected) traffic.read(address, value);
    onValue(value);
  };
  const write = (address: number, value: number): void => {
    if (selected) traffic.write(address, value);
    model.write(address, value);
  };
  return {
    write: (first, values) => values.forEach((value, i) => queue(() => write((first + i) & 0xf, value))),
    read(first, count, onValue) {
      for (let i = 0; i < count; i++) queue(() => read((first + i) & 0xf, onValue));
    },
  };
}

function serialMaster(model: EmulatorClock, { traffic }: Socket, queue: Queue): BusMaster {
  let reading = 0;
  const decoder = new FrameDecoder({
    select(high) {
      traffic.select(high);
      model.select(high);
    },
    write(address, value) {
      traffic.write(address, value);
      model.write(address, value);
    },
    readBegan: (address) => traffic.readBegan((reading = address)),
    read: (address, value) => traffic.read(address, value),
    readAbandoned: (address, bitsShown) => traffic.readAbandoned(address, bitsShown),
  });
  const exchange = (sent: number, onValue?: OnValue): void =>
    queue(() => {
      const value = decoder.phase === 'read' ? model.read(reading) : sent;
      decoder.nibble(value);
      onValue?.(value);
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

/** Turns accesses into calls of a user's model, and reports them as traffic. */
export function emulatorMaster(model: EmulatorClock, socket: Socket): BusMaster {
  const { host, board } = socket;
  const queue: Queue = (action) => {
    host.advanceNs(ACCESS_NS - 1);
    // An event that this access clears must have shown on STD.P first.
    host.call(0, () => model.poll());
    host.advanceNs(1);
    host.call(0, action);
  };
  return (board.part.bus === 'serial' ? serialMaster : parallelMaster)(model, socket, queue);
}
