import type { Clocking, Metronome } from '../../dut/clocking';
import { INPUTS } from '../../dut/wiring/layout';
import type { Dut } from '../../dut/dut';
import { vectorType, vhdlWiring } from './vhdl-wiring';

const FAST = `inputs(${INPUTS.fast.offset})`;
const CRYSTAL = `inputs(${INPUTS.crystal.offset})`;

const restOf = ({ restPs, hz }: Metronome): string => `(${restPs} + excess / ${hz}) * 1 ps`;

function clockProcess(clocking: Clocking): string[] {
  if (clocking.kind === 'none') return [];
  const { lowPs, highPs, metronome, group } = clocking;
  const { hz, beats, periodPs, remainder } = metronome;
  const period = `${lowPs + highPs} ps`;
  // The process wakes together with the falling edge, so it adds no simulation cycle.
  const cycles = (count: number, high: string = "'1'"): string =>
    `for i in 1 to ${count} loop clk <= ${high} after ${lowPs} ps, '0' after ${period}; wait for ${period}; end loop;`;
  if (clocking.kind === 'uniform') {
    return [
      `process
    variable excess : natural := 0;
  begin
    ${cycles(beats, clocking.stoppable ? CRYSTAL : undefined)}
    excess := excess mod ${hz} + ${remainder};
    wait for ${restOf(metronome)};
  end process;`,
    ];
  }
  return [
    `process
    variable due : time := ${periodPs} ps;
    variable beat, excess : natural := 0;
  begin
    if now >= due then
      beat := (beat + 1) mod ${beats};
      due := due + ${periodPs} ps;
      if beat = 0 then
        excess := excess mod ${hz} + ${remainder};
        due := due + ${restOf(metronome)};
      end if;
      if ${CRYSTAL} = '1' then
        tick <= ${clocking.shape === 'square' ? 'not tick' : `'1', '0' after ${period}`};
        ${cycles(clocking.clocksPerBeat)}
      end if;
    elsif ${FAST} = '1' then
      ${cycles(group)}
    else
      wait on ${FAST} for due - now;
    end if;
  end process;`,
  ];
}

/**
 * The entity `rtc_tb_socket (inputs, outputs)`: the DUT, wired and clocked, in the common ground of VHDL-93 and -2008.
 * See describe/layout.ts for the two vectors.
 */
export function vhdlSocket(dut: Dut): string {
  const { declarations, statements } = vhdlWiring(dut);
  return `library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity rtc_tb_socket is
  port (inputs : in ${vectorType(dut.wiring.inputWidth)}; outputs : out ${vectorType(dut.wiring.outputs.length)});
end;

architecture generated of rtc_tb_socket is
  signal clk, tick : std_ulogic := '0';
  ${declarations.join('\n  ')}
begin
  ${[...statements, ...clockProcess(dut.clocking)].join('\n  ')}
end;
`;
}
