import { fromBitText, type Logic } from '../../../model/kernel/logic';
import { READ_MODE, WRITE_MODE } from '../../../model/parts/registers';
import type { BusMaster, FrameMaster, OnValue } from '../../bfm/bus-master';
import type { BusObserver } from '../../check/bus-observer';
import { FrameDecoder } from '../../check/frame-decoder';
import type { BusSpec } from '../schema';
import type { PortDriver } from './port-driver';

/** The RTC-4513's frames with a whole nibble on each strobe. It only queues, so a frame costs no round trip. */
export class NibbleSerialMaster implements BusMaster, FrameMaster {
  readonly frame: FrameMaster = this;
  private readonly decoder: FrameDecoder;

  constructor(
    private readonly ports: PortDriver,
    private readonly bus: Extract<BusSpec, { type: 'nibble-serial' }>,
    traffic: BusObserver,
  ) {
    this.decoder = new FrameDecoder(traffic);
  }

  write(address: number, values: readonly number[]): void {
    this.inFrame([WRITE_MODE, address, ...values], 0);
  }

  read(address: number, count: number, onValue: OnValue): void {
    this.inFrame([READ_MODE, address], count, onValue);
  }

  open(): void {
    this.ports.clocks(0);
    this.ports.set('ce', 1);
    this.ports.host.call(0, () => this.decoder.open());
    this.ports.clocks(this.bus.strobeClocks);
  }

  send(nibble: number): void {
    this.strobe(nibble);
  }

  receive(onValue: OnValue): void {
    this.strobe(0, onValue);
  }

  close(): void {
    this.ports.clocks(0);
    this.ports.set('ce', 0);
    this.ports.host.call(0, () => this.decoder.close());
    this.ports.clocks(this.bus.strobeClocks);
  }

  private inFrame(sent: readonly number[], received: number, onValue?: OnValue): void {
    this.open();
    for (const nibble of sent) this.strobe(nibble);
    for (let i = 0; i < received; i++) this.strobe(0, onValue);
    this.close();
  }

  private strobe(nibble: number, onValue?: OnValue): void {
    const { ports, bus, decoder } = this;
    const sample = (): Logic => {
      const value = fromBitText(ports.get('data'));
      const isRead = decoder.phase === 'read';
      decoder.nibble(isRead ? value : nibble);
      return value;
    };
    const exchange = (): void => ports.host.call(0, () => (onValue ? onValue(sample()) : sample()));
    ports.clocks(0);
    ports.set('data', nibble);
    ports.clocks(bus.setupClocks);
    if (!onValue || bus.sample === 'before') exchange();
    ports.set('clk', 1);
    ports.clocks(bus.strobeClocks);
    ports.set('clk', 0);
    ports.clocks(Math.max(bus.holdClocks, bus.readLatency));
    if (onValue && bus.sample === 'after') exchange();
  }
}
