import { allX } from '../../../model/kernel/logic';
import type { Device } from '../../bench/device';
import { modelDevice } from '../../bench/model-device';
import type { RtlDevice } from '../../dut/rtl-device';
import type { Step } from '../../vector/step';
import { replay } from './replay';

/**
 * A scenario that has timed itself by the faulty design may state values that no right chip would show at those times.
 * This leaves those to the scoreboard, so that the right edit can pass.
 */
export async function fairSteps(device: RtlDevice, steps: readonly Step[]): Promise<readonly Step[]> {
  // The model has no port to load, and cannot keep the pace of an adapter.
  if (steps.some(({ kind }) => kind === 'load') || device.dut.bus.type === 'adapter') return steps;
  const model = modelDevice(device.dut.part);
  const { busTiming, has } = device.traits;
  const standIn: Device = { ...model, traits: { ...model.traits, busTiming, has } };
  const { errors } = await replay(device, steps, undefined, standIn);
  const unfair = new Set([...errors.values()].flatMap((error) => ('step' in error ? error.step : [])));
  return steps.map((step, index) => {
    if (!unfair.has(index)) return step;
    return step.kind === 'read' ? { ...step, expected: step.expected.map(() => allX(0xf)) } : { ...step, warns: true };
  });
}
