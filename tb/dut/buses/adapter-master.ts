import { allX, type Logic } from '../../../model/kernel/logic';
import { READ_MODE, WRITE_MODE } from '../../../model/parts/registers';
import type { BusMaster, FrameMaster, OnValue } from '../../bfm/bus-master';
import type { BusObserver } from '../../check/bus-observer';
import { FrameDecoder } from '../../check/frame-decoder';
import type { Adapter } from '../adapter';
import { groupNs } from '../clocking';
import { UNCLOCKED_STEP_NS } from '../traits';
import type { Dut } from '../dut';
import type { Request } from './adapter-messages';
import type { AdapterThread } from './adapter-thread';
import type { PortDriver } from './port-driver';

/** An access that takes this many times its stated length is waiting for something that will not come. */
const PATIENCE = 500;

async function wholeFrame(
  frame: FrameMaster,
  sent: readonly number[],
  received: number,
  onValue: OnValue,
): Promise<void> {
  await frame.open();
  for (const nibble of sent) await frame.send(nibble);
  for (let i = 0; i < received; i++) await frame.receive(onValue);
  await frame.close();
}

/** Makes accesses through a user's adapter, and reports them as traffic. */
export class AdapterMaster implements BusMaster {
  /** Set if the adapter moves the nibbles of serial frames. Every access is then made of them. */
  readonly frame: FrameMaster | undefined;
  /** Set if the adapter can load a time. */
  readonly load: ((digits: readonly number[]) => Promise<void>) | undefined;
  private created = false;
  private readonly absent: Set<string> = new Set();

  constructor(
    private readonly ports: PortDriver,
    private readonly dut: Dut,
    private readonly thread: AdapterThread,
    private readonly traffic: BusObserver,
  ) {
    this.frame = thread.abilities.movesNibbles && dut.part.bus === 'serial' ? this.frameMaster() : undefined;
    this.load = thread.abilities.loads ? (digits) => this.loadDigits(digits) : undefined;
  }

  write(first: number, values: readonly number[]): Promise<void> {
    if (this.frame) return wholeFrame(this.frame, [WRITE_MODE, first, ...values], 0, () => undefined);
    return this.burst(first, values.length, async (address, i) => {
      // Reported first, because a device may be late by its latency, which covers an access, but never early.
      this.traffic.write(address, values[i]);
      await this.call('write', address, values[i]);
    });
  }

  read(first: number, count: number, onValue: OnValue): Promise<void> {
    if (this.frame) return wholeFrame(this.frame, [READ_MODE, first], count, onValue);
    return this.burst(first, count, async (address) => {
      this.traffic.readBegan(address);
      const value = await this.fetch('read', address);
      this.traffic.read(address, value);
      onValue(value);
    });
  }

  private async loadDigits(digits: readonly number[]): Promise<void> {
    await this.getInStep();
    await this.call('load', digits);
  }

  private async burst(
    first: number,
    count: number,
    access: (address: number, i: number) => Promise<void>,
  ): Promise<void> {
    const isFrame = this.dut.part.bus === 'serial';
    await this.getInStep();
    if (isFrame) this.traffic.select(true);
    await this.call('open');
    for (let i = 0; i < count; i++) await access((first + i) & 0xf, i);
    await this.call('close');
    if (isFrame) this.traffic.select(false);
  }

  private frameMaster(): FrameMaster {
    const decoder = new FrameDecoder(this.traffic);
    const receive = async (onValue?: OnValue): Promise<void> => {
      await this.getInStep();
      const value = await this.fetch('receive');
      // Outside a read, nobody knows what the clone has taken.
      decoder.nibble(decoder.phase === 'read' ? value : allX(0xf));
      onValue?.(value);
    };
    return {
      receive,
      open: async () => {
        await this.getInStep();
        decoder.open();
        await this.call('open');
      },
      send: async (nibble) => {
        // In a read the clone drives the line, whatever the host means to send.
        if (decoder.phase === 'read') return receive();
        await this.getInStep();
        decoder.nibble(nibble);
        await this.call('send', nibble);
      },
      close: async () => {
        await this.getInStep();
        await this.call('close');
        decoder.close();
      },
    };
  }

  private async getInStep(): Promise<void> {
    this.ports.clocks(0);
    await this.ports.host.settle();
    if (this.created) return;
    this.created = true;
    const accesses = this.load || this.dut.wiring.load ? (['read'] as const) : (['read', 'write'] as const);
    const methods = this.frame ? (['open', 'send', 'receive', 'close'] as const) : accesses;
    await this.serve({ kind: 'create', methods }, 'its default export');
  }

  private async call(method: keyof Adapter, ...args: unknown[]): Promise<unknown> {
    if (this.absent.has(method)) return undefined;
    return this.serve({ kind: 'call', method, args, outputs: this.outputs() }, `${method}(${args.join(', ')})`);
  }

  private async serve(first: Request, label: string): Promise<unknown> {
    const { ports, thread, dut } = this;
    const stepNs = groupNs(dut.clocking) || UNCLOCKED_STEP_NS;
    const allowedSteps = (PATIENCE * dut.traits.accessNs) / stepNs;
    let steps = 0;
    for (let request = first; ; request = { kind: 'resume', outputs: this.outputs() }) {
      const reply = await thread.ask(request);
      for (const [input, value] of reply.sets) ports.set(input, value);
      if (reply.kind === 'done' && reply.absent && first.kind === 'call') this.absent.add(first.method);
      if (!('amount' in reply)) return reply.kind === 'done' ? reply.value : undefined;
      if (reply.kind === 'clock' && dut.clocking.kind === 'none') throw thread.failure('there is no clock; use wait()');
      steps += Math.max(1, reply.kind === 'clock' ? reply.amount : reply.amount / stepNs);
      if (steps > allowedSteps) {
        throw thread.failure(`${label} did not finish within ${PATIENCE} times bus.accessClocks`);
      }
      if (reply.kind === 'clock') ports.clocks(reply.amount);
      else ports.wait(reply.amount);
      await ports.host.settle();
    }
  }

  private outputs(): Record<string, string> {
    const outputs: Record<string, string> = {};
    for (const name in this.dut.wiring.master.outputs) outputs[name] = this.ports.get(name);
    return outputs;
  }

  private async fetch(method: 'read' | 'receive', ...args: number[]): Promise<Logic> {
    const value = await this.call(method, ...args);
    if (value === undefined) return allX(0xf);
    if (typeof value === 'number' && value === (value & 0xf)) return value;
    throw this.thread.failure(`${method}() must give a number from 0 to 15 or undefined, not ${String(value)}`);
  }
}
