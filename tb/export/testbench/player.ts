import { OUTPUTS, STDP_POSITION } from '../../dut/wiring/layout';
import { sequence } from '../../dut/design';
import type { Dut } from '../../dut/dut';

// What the Verilog and the VHDL player of a script have in common.

export const TOP = 'rtc_tb_testbench';
export const SCRIPT_FILE = `${TOP}.txt`;
/** Later mismatches of a vector are only counted. */
export const MISMATCHES_SHOWN = 3;

/** Where a bit that is checked lies in the socket's outputs. Without `driven` it is always driven. */
export interface Probe {
  readonly level: number;
  readonly driven?: number;
}

const pinProbe = (position: number): Probe => ({
  level: OUTPUTS.levels.offset + position,
  driven: OUTPUTS.driven.offset + position,
});

export const STDP_PROBE: Probe = pinProbe(STDP_POSITION);

/** Least significant first. */
export function dataProbes({ bus, wiring }: Dut): Probe[] {
  return sequence(4).map((i) =>
    bus.type === 'nibble-serial' ? { level: wiring.master.outputs.data.offset + i } : pinProbe(i),
  );
}

/** How many data bits one check looks at. */
export const dataWidth = ({ part, bus }: Dut): number =>
  part.bus === 'serial' && bus.type !== 'nibble-serial' ? 1 : 4;
