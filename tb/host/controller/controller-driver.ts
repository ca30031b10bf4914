import { InputError } from '../../../model/input-error';
import { SimulationError } from '../../../model/kernel/simulation-error';
import type { DeviceTraits } from '../../bench/device';
import type { Dut } from '../../dut/dut';
import type { CompiledDut } from '../../dut/engine';
import type { ControllerSpec } from '../../dut/schema';
import type { Call, Cpu, Driver, Reply } from '../driver';
import type { CallLimits, DriverBus } from '../driver-bus';
import { AdapterCalls } from './adapter-calls';
import { CoSimulation } from './co-simulation';
import { Handshake } from './handshake';

/** Each change of the pins is a step, so this is about 10,000 accesses. */
const MOST_STEPS = 40_000;

/** An RTL design that drives the chip's pins. */
export class ControllerDriver implements Driver {
  readonly name: string;
  readonly replayArguments: readonly string[];
  readonly notes: readonly string[];
  readonly cpu: Cpu;
  /** An input that changes at a clock edge is taken only at the next. Data that is valid at that edge is in time. */
  readonly setUpNs: number = 1;
  readonly limits: CallLimits;
  readonly traits: Pick<DeviceTraits, 'omits' | 'waivers'>;
  private readonly calls: Handshake | AdapterCalls;
  private simulation: CoSimulation | undefined;

  constructor(
    private readonly dut: Dut,
    spec: ControllerSpec,
    private readonly compiled: CompiledDut,
  ) {
    const { label, clocking, wiring, design, traits } = dut;
    const megahertz = clocking.kind === 'none' ? 0 : Number((clocking.metronome.hz / 1e6).toPrecision(4));
    this.name = `${label} in ${compiled.title}`;
    this.replayArguments = dut.replayArguments;
    this.notes = design.notes ?? [];
    this.cpu = { name: `a ${megahertz} MHz clock`, gapNs: 0 };
    this.limits = { steps: MOST_STEPS, ns: spec.longestCallNs };
    const lacksWeekday =
      spec.type === 'handshake' && spec.set && !Object.hasOwn(wiring.master.inputs, 'timeIn.weekday');
    this.traits = {
      waivers: traits.waivers,
      omits: new Set([...traits.omits, ...(lacksWeekday ? ['weekday' as const] : [])]),
    };
    this.calls = spec.type === 'adapter' ? new AdapterCalls(spec.module, wiring.master) : new Handshake(spec, label);
  }

  async call(call: Call, bus: DriverBus): Promise<Reply> {
    const simulation = (this.simulation ??= new CoSimulation(this.dut, this.compiled));
    try {
      if (call.name === 'init') await simulation.reset();
      return await simulation.connected(bus, () => this.calls.call(call, simulation, () => bus.probe.state().hours24));
    } catch (error) {
      throw error instanceof SimulationError
        ? new InputError(`${this.dut.label}: during ${call.name}, ${error.message}`)
        : error;
    }
  }

  /** It may have no reset, so the next call gets a new simulation. */
  async abandon(): Promise<boolean> {
    await this.close();
    return true;
  }

  async close(): Promise<void> {
    await Promise.all([this.simulation?.close(), this.calls instanceof AdapterCalls && this.calls.close()]);
    this.simulation = undefined;
  }
}
