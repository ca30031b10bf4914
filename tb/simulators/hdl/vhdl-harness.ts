import type { Dut } from '../../dut/dut';
import { initialInputs } from '../../dut/run/input-plan';
import { ANSWER, COMMAND, MARKER, SETTLING_ROUNDS } from '../protocol';
import { vectorType } from './vhdl-wiring';

/** The entity `rtc_tb_harness`, which serves run/protocol.ts. */
export function vhdlHarness(dut: Dut): string {
  const { inputWidth, outputs } = dut.wiring;
  return `library ieee;
use ieee.std_logic_1164.all;
use std.textio.all;

entity rtc_tb_harness is
end;

architecture generated of rtc_tb_harness is
  signal inputs : ${vectorType(inputWidth)} := "${initialInputs(dut)}";
  signal outputs : ${vectorType(outputs.length)};
  signal set_at : time := -1 ns;
  signal changes : natural := 0;

  function whole_ns(t : time) return time is
  begin
    return (t / 1 sec) * 1 sec + ((t - (t / 1 sec) * 1 sec + 1 ns - time'succ(0 ns)) / 1 ns) * 1 ns;
  end;

  procedure answer(letter : character; bits : std_logic_vector) is
    constant t : time := whole_ns(now);
    constant digits : string(1 to 10) := integer'image(1000000000 + (t - (t / 1 sec) * 1 sec) / 1 ns);
    variable levels : string(1 to bits'length);
    variable sent : line;
  begin
    for i in levels'range loop
      case to_x01(bits(bits'length - i)) is
        when '0' => levels(i) := '0';
        when '1' => levels(i) := '1';
        when others => levels(i) := 'x';
      end case;
    end loop;
    write(sent, "${MARKER}" & letter & ' ' & integer'image(t / 1 sec) & digits(2 to 10) & ' ' & levels);
    writeline(output, sent);
    deallocate(sent);
  end;
begin
  socket : entity work.rtc_tb_socket port map (inputs, outputs);

  process (outputs)
  begin
    if set_at = now then answer('${ANSWER.late}', outputs); else answer('${ANSWER.early}', outputs); end if;
    changes <= (changes + 1) mod 1000000000;
  end process;

  process
    variable received : line;
    variable command, level : character;
    variable s, ns_part, answered : natural := 0;
    variable target : time;
  begin
    while not endfile(input) loop
      readline(input, received);
      read(received, command);
      read(received, s);
      read(received, ns_part);
      target := s * 1 sec + ns_part * 1 ns;
      if command = '${COMMAND.watch}' then
        if changes = answered then wait on changes for target - now; end if;
        target := whole_ns(now);
      end if;
      wait for target - now;
      for i in 1 to ${2 * SETTLING_ROUNDS} loop wait for 0 ns; end loop;
      if command = '${COMMAND.set}' then
        set_at <= now;
        read(received, level);
        for i in inputs'range loop
          read(received, level);
          case level is
            when '0' => inputs(i) <= '0';
            when '1' => inputs(i) <= '1';
            when others => inputs(i) <= 'X';
          end case;
        end loop;
      else
        answer('${ANSWER.reached}', outputs);
        answered := changes;
      end if;
    end loop;
    -- VHDL-93 has no other way to stop a design that runs by itself.
    report "end of input" severity failure;
    wait;
  end process;
end;
`;
}
