import type { Clocking, Metronome } from '../../dut/clocking';
import { INPUTS } from '../../dut/wiring/layout';
import type { Dut } from '../../dut/dut';
import { moduleText, vector, verilogWiring } from './verilog-wiring';

const delay = (ps: number): string => `#(64'd${ps})`;

function beating({ hz, beats, restPs, remainder }: Metronome, beat: string): string {
  return `integer excess = 0;
  initial forever begin
    repeat (${beats}) begin ${beat} end
    excess = excess + ${remainder};
    #(${restPs} + excess / ${hz}) excess = excess % ${hz};
  end`;
}

function clockProcesses(clocking: Clocking): string[] {
  if (clocking.kind === 'none') return [];
  const { lowPs, highPs, metronome, group } = clocking;
  const cycle = (high: string): string => `${delay(lowPs)} clk = ${high}; ${delay(highPs)} clk = 0;`;
  const cycles = (count: number): string => (count === 1 ? cycle('1') : `repeat (${count}) begin ${cycle('1')} end`);
  if (clocking.kind === 'uniform') return [beating(metronome, cycle(clocking.stoppable ? 'crystal' : '1'))];
  const beat =
    clocking.shape === 'square'
      ? `tick = !tick; ${cycles(clocking.clocksPerBeat)}`
      : `tick = 1; ${cycle('1')} tick = 0; ${clocking.clocksPerBeat > 1 ? cycles(clocking.clocksPerBeat - 1) : ''}`;
  return [
    'reg due = 0;',
    beating(metronome, `${delay(metronome.periodPs)} due = crystal;`),
    `initial forever begin
    if (due) begin due = 0; ${beat} end
    else if (fast) begin ${cycles(group)} end
    else @(due or fast);
  end`,
  ];
}

/**
 * The module `rtc_tb_socket (inputs, outputs)`: the DUT, wired and clocked. See describe/layout.ts for the two vectors.
 * Read first, it leaves 1 ns as the unit of sources that have no `timescale.
 * `wiring` is the text of the module `rtc_tb_wiring`.
 */
export function verilogSocket(dut: Dut, wiring: string = verilogWiring(dut)): string {
  const { inputWidth, outputs } = dut.wiring;
  const socket = moduleText(
    'rtc_tb_socket',
    [`input wire ${vector(inputWidth)} inputs`, `output wire ${vector(outputs.length)} outputs`],
    [
      'reg clk = 0, tick = 0;',
      `wire fast = inputs[${INPUTS.fast.offset}], crystal = inputs[${INPUTS.crystal.offset}];`,
      'rtc_tb_wiring wiring (inputs, clk, tick, outputs);',
      ...clockProcesses(dut.clocking),
    ],
  );
  return ['`timescale 1ps / 1ps', wiring, socket, '`timescale 1ns / 1ps\n'].join('\n');
}
