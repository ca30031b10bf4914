import type { PortDriver } from './buses/port-driver';
import type { Dut } from './dut';
import { UNCLOCKED_STEP_NS } from './traits';
import { LOAD_TRIGGER, loadedDigit } from './wiring/wire-load';

/** Loads times through the ports that the DUT file names under `load`. */
export function portLoader(ports: PortDriver, { wiring, clocking }: Dut): (digits: readonly number[]) => void {
  const { inputs } = wiring.master;
  let level = inputs[LOAD_TRIGGER].idle;
  const pause = (): void => (clocking.kind === 'none' ? ports.wait(UNCLOCKED_STEP_NS) : ports.clocks(2));
  const flip = (): void => {
    ports.set(LOAD_TRIGGER, (level ^= 1));
    pause();
  };
  return (digits) => {
    for (const [address, digit] of digits.entries()) {
      const name = loadedDigit(address);
      if (name in inputs) ports.set(name, digit % 2 ** inputs[name].width);
    }
    pause();
    flip();
    if (wiring.load?.trigger === 'strobe') flip();
  };
}
