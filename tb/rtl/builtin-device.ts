import type { DeviceLogic } from '../bench/device';
import type { AdapterPool } from '../dut/buses/adapter-thread';
import type { Dut } from '../dut/dut';
import type { CompiledDut, CompiledLogic } from '../dut/engine';
import { RtlDevice } from '../dut/rtl-device';

/** RTL in the built-in engine. */
export class BuiltinDevice extends RtlDevice {
  readonly logic: DeviceLogic;

  /** `description` is plain data, from which another thread can build the same device. */
  constructor(
    readonly description: Dut,
    compiled: CompiledDut,
    logic: CompiledLogic,
    adapters: AdapterPool | undefined,
  ) {
    super(description, compiled, adapters);
    this.logic = {
      idlesCheaply: () => logic.idlesCheaply(),
      idlesForDays: () => logic.idlesForDays(),
      count: () => logic.count(),
      coverage: () => logic.coverage(),
      traced: () => {
        const { start, trace } = logic.traced();
        const device = new RtlDevice(description, { ...compiled, start }, adapters);
        return { device: Object.assign(device, { traits: this.traits }), trace };
      },
    };
  }
}
