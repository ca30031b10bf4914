import type { Dut } from '../../dut/dut';
import { vhdlSocket } from '../../simulators/hdl/vhdl-socket';
import { vectorType } from '../../simulators/hdl/vhdl-wiring';
import { initialInputs } from '../../dut/run/input-plan';
import { SETTLING_ROUNDS } from '../../simulators/protocol';
import { dataProbes, dataWidth, MISMATCHES_SHOWN, type Probe, SCRIPT_FILE, STDP_PROBE, TOP } from './player';
import { LETTER } from './script';

function probed({ level, driven }: Probe, undriven: string): string {
  const value = `to_x01(outputs(${level}))`;
  return driven === undefined ? value : `${value} when outputs(${driven}) /= '0' else ${undriven}`;
}

/** A testbench that plays the script of `checks` checks on the DUT. Only in VHDL-2008 can it end a run that passes. */
export function vhdlPlayer(dut: Dut, checks: number, is2008: boolean): string {
  const { inputWidth, outputs } = dut.wiring;
  const assignments = [...dataProbes(dut).map((probe) => probed(probe, "'X'")), probed(STDP_PROBE, "'1'")];
  return `-- A self-checking VHDL-${is2008 ? '2008' : '93'} testbench for a clone of the ${dut.part.name}, written by \`rtc-tb export testbench\`.
-- Compile it after the clone's sources, with ${TOP} as the top entity.
${vhdlSocket(dut)}
library ieee;
use ieee.std_logic_1164.all;
use std.textio.all;

entity ${TOP} is
  generic (SCRIPT : string := "${SCRIPT_FILE}");
end;

architecture generated of ${TOP} is
  signal inputs : ${vectorType(inputWidth)} := "${initialInputs(dut)}";
  signal outputs : ${vectorType(outputs.length)};
  -- STD.P, which is 1 while open, and the data.
  signal seen : ${vectorType(5)};

  function letter_of(level : std_logic) return character is
  begin
    if level = '0' then return '0'; elsif level = '1' then return '1'; else return 'x'; end if;
  end;

  procedure say(words : string) is
    variable said : line;
  begin
    write(said, words);
    writeline(output, said);
  end;
begin
  socket : entity work.rtc_tb_socket port map (inputs, outputs);
  ${assignments.map((value, i) => `seen(${i}) <= ${value};`).join('\n  ')}

  process
    file commands : text;
    variable status : file_open_status;
    variable rest, name : line;
    variable letter, level : character := ' ';
    variable good, wrong : boolean := true;
    variable delay, checks, failures, shown : natural := 0;
    variable expected, found : string(1 to 5);
    variable first, last : positive;
  begin
    file_open(status, commands, SCRIPT, read_mode);
    while status = open_ok and not endfile(commands) loop
      readline(commands, rest);
      read(rest, letter, good);
      if good then read(rest, delay, good); end if;
      if good then read(rest, level, good); end if;
      exit when not good;
      wait for delay * 1 ns;
      -- Whatever else happens at this time comes first.
      for i in 1 to ${2 * SETTLING_ROUNDS} loop wait for 0 ns; end loop;
      case letter is
        when '${LETTER.set}' =>
          for i in inputs'range loop
            read(rest, level, good);
            if level = '0' then inputs(i) <= '0'; elsif level = '1' then inputs(i) <= '1'; else inputs(i) <= 'X'; end if;
          end loop;
        when '${LETTER.name}' =>
          name := new string'(rest.all);
          shown := 0;
        when '${LETTER.check}' =>
          read(rest, expected, good);
          exit when not good;
          wrong := false;
          for i in expected'range loop
            found(i) := letter_of(seen(5 - i));
            wrong := wrong or (expected(i) /= 'x' and expected(i) /= found(i));
          end loop;
          checks := checks + 1;
          if wrong then
            failures := failures + 1;
            shown := shown + 1;
            if expected(1) = 'x' then first := ${6 - dataWidth(dut)}; last := 5; else first := 1; last := 1; end if;
            if shown <= ${MISMATCHES_SHOWN} then
              say("MISMATCH in " & name.all & " at " & time'image(now) & ":" & rest.all & " is " & found(first to last)
                & ", expected " & expected(first to last));
            end if;
          end if;
        when others => null;
      end case;
    end loop;
    if letter = '${LETTER.end}' and checks = ${checks} and failures = 0 then
      say("PASS: all ${checks} checks passed");${is2008 ? '\n      std.env.finish;' : ''}
    else
      if letter = '${LETTER.end}' and checks = ${checks} then
        say("FAIL: " & integer'image(failures) & " of ${checks} checks failed");
      else
        say("FAIL: " & SCRIPT & " is missing, cut off or not this testbench's");
      end if;
      report "the testbench has failed" severity failure;
    end if;
    wait;
  end process;
end;
`;
}
