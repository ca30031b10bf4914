import { InputError } from '../../model/input-error';
import { SimulationError } from '../../model/kernel/simulation-error';
import { AdapterPool } from '../dut/buses/adapter-thread';
import type { Dut } from '../dut/dut';
import type { CompiledDut, CompileOptions } from '../dut/engine';
import { RtlDevice } from '../dut/rtl-device';
import { compileNetlist } from '../netlist/compile';
import { hasNetlist } from '../netlist/read-design';
import { compileInSimulator } from '../simulators/compile';
import { BuiltinDevice } from './builtin-device';
import { mustSeeStrobes } from './strobe-check';

export async function compileDesign(dut: Dut, options: CompileOptions = {}): Promise<CompiledDut> {
  return hasNetlist(dut.design) ? compileNetlist(dut, dut.design.netlist, options) : compileInSimulator(dut, options);
}

/** Throws an InputError if the design or its adapter does not compile, or cannot see the strobes of its bus. */
export async function compileDut(dut: Dut, options: CompileOptions = {}): Promise<RtlDevice> {
  const { bus, wiring } = dut;
  try {
    const adapters =
      bus.type === 'adapter' ? new AdapterPool(bus.module, wiring.master, options.adapterPulse) : undefined;
    await adapters?.giveBack(await adapters.take());
    const compiled = await compileDesign(dut, options);
    await mustSeeStrobes(dut, new RtlDevice(dut, compiled, adapters));
    return compiled.logic
      ? new BuiltinDevice(dut, compiled, compiled.logic, adapters)
      : new RtlDevice(dut, compiled, adapters);
  } catch (error) {
    throw error instanceof SimulationError ? new InputError(error.message) : error;
  }
}
