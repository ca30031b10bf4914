import { InputError } from '../../model/input-error';
import { SimulationError } from '../../model/kernel/simulation-error';
import { AdapterPool } from '../dut/buses/adapter-thread';
import type { Dut } from '../dut/dut';
import type { CompileOptions } from '../dut/engine';
import { RtlDevice } from '../dut/rtl-device';
import { compileNetlist } from '../netlist/compile';
import { hasNetlist } from '../netlist/read-design';
import { compileInSimulator } from '../simulators/compile';

/** Throws an InputError if the design or its adapter does not compile. */
export async function compileDut(dut: Dut, options: CompileOptions = {}): Promise<RtlDevice> {
  const { bus, design, wiring } = dut;
  try {
    const adapters = bus.type === 'adapter' ? new AdapterPool(bus.module, wiring.master) : undefined;
    await adapters?.giveBack(await adapters.take());
    const compiled = hasNetlist(design)
      ? compileNetlist(dut, design.netlist, options)
      : compileInSimulator(dut, options);
    return new RtlDevice(dut, await compiled, adapters);
  } catch (error) {
    throw error instanceof SimulationError ? new InputError(error.message) : error;
  }
}
