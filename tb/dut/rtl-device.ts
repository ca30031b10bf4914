import type { Device, DeviceTraits, Plugged, Socket } from '../bench/device';
import type { BusMaster } from '../bfm/bus-master';
import { AdapterMaster } from './buses/adapter-master';
import type { AdapterPool } from './buses/adapter-thread';
import { NibbleSerialMaster } from './buses/nibble-serial-master';
import { PortDriver } from './buses/port-driver';
import type { Dut } from './dut';
import type { CompiledDut } from './engine';
import { portLoader } from './port-loader';
import { InputPlan } from './run/input-plan';
import { OutputFeed } from './run/output-feed';

/** Compiled RTL. Each `plug` starts a simulation of its own, on a board whose bus is idle at time 0. */
export class RtlDevice implements Device {
  readonly name: string;
  readonly traits: DeviceTraits;
  readonly replayArguments: readonly string[];
  readonly notes: readonly string[];
  private clocks = 0;

  constructor(
    readonly dut: Dut,
    private readonly compiled: CompiledDut,
    private readonly adapters: AdapterPool | undefined,
  ) {
    this.name = `${dut.label} in ${compiled.title}`;
    this.traits = adapters?.traitsOf(dut) ?? dut.traits;
    this.replayArguments = dut.replayArguments;
    this.notes = [
      ...(dut.design.notes ?? []),
      ...(dut.wiring.load?.note ? [dut.wiring.load.note] : []),
      ...(compiled.notes ?? []),
    ];
  }

  /** How many clocks all closed plugs have run, for comparing with a bare simulator. */
  get clocksRun(): number {
    return Math.round(this.clocks);
  }

  /** The same DUT and bus around another simulation, such as one that is observed. */
  running(start: CompiledDut['start']): RtlDevice {
    return new RtlDevice(this.dut, { ...this.compiled, start }, this.adapters);
  }

  async plug({ board, host, traffic, internalsPath }: Socket): Promise<Plugged> {
    const { dut, adapters } = this;
    const thread = await adapters?.take();
    const plan = new InputPlan(dut);
    const feed = new OutputFeed(board, dut);
    const simulation = this.compiled.start(plan, feed, internalsPath);
    board.processes.peer = simulation.peer;
    host.tap = plan;
    host.advanceNs(dut.readyNs);

    const ports = new PortDriver(host, dut, plan, feed);
    let master: (BusMaster & Pick<Plugged, 'load'>) | undefined;
    if (dut.bus.type === 'nibble-serial') master = new NibbleSerialMaster(ports, dut.bus, traffic);
    if (thread) master = new AdapterMaster(ports, dut, thread, traffic);
    const load = dut.wiring.load ? portLoader(ports, dut) : master?.load;
    let closing: Promise<void> | undefined;
    const close = async (): Promise<void> => {
      this.clocks += simulation.clocksRun();
      await Promise.all([simulation.close(), thread && adapters?.giveBack(thread)]);
    };
    return { master, load, close: () => (closing ??= close()) };
  }
}
