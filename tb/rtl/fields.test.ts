import { describe, expect, test } from 'vitest';
import { onPath, scratch } from '../support/testing/cli';
import { describeDut } from '.';
import type { EngineName } from '../dut/request';
import { rig } from './testing/rig';

const { file } = scratch();
const structs = `\`define NIBBLE 4
  localparam int REGISTERS = 16, LOW = 2;
  typedef struct packed { logic select, store; } control_t;
  typedef struct packed { control_t control; logic [$clog2(REGISTERS) + LOW - 1:LOW] index; logic [2 * \`NIBBLE - 1:0] data; } request_t;
  package bus_pkg;
    typedef struct packed { logic [3:0] data; logic unused; } answer_t;
  endpackage
  module fields (input logic clk, input request_t req, output bus_pkg::answer_t ans);
    logic [63:0] words;
    always_ff @(posedge clk) if (req.control.select && req.control.store) words[req.index * 4 +: 4] <= req.data[7:4];
    assign ans = {words[req.index * 4 +: 4], 1'b0};
  endmodule`;
file('fields.sv', structs);
// Icarus Verilog 11 crashes on a port whose type names its package, and Yosys knows no `import`.
file('imported.sv', structs.replace('bus_pkg::', '').replace('endpackage', 'endpackage import bus_pkg::*;'));
file(
  'fields.vhd',
  `library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
  package bus_pkg is
    subtype index_t is unsigned(5 downto 2);
    type control_t is record Selected : std_logic; Store : boolean; end record;
    type request_t is record Control : control_t; Index : index_t; Data : std_logic_vector(7 downto 0); end record;
    type answer_t is record Data : std_logic_vector(3 downto 0); Unused : std_logic; Count : natural range 0 to 3; end record;
  end;
  library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all; use work.bus_pkg.all;
  entity fields is port (clk : in std_logic; req : in request_t; ans : out answer_t); end;
  architecture a of fields is
    type words_t is array (0 to 15) of std_logic_vector(3 downto 0);
    signal words : words_t := (others => x"0");
  begin
    process (clk) begin
      if rising_edge(clk) then
        if req.control.selected = '1' and req.control.store then words(to_integer(req.index)) <= req.data(7 downto 4); end if;
      end if;
    end process;
    ans <= (words(to_integer(req.index)), '0', 0);
  end;`,
);

const dut = (source: string, keys: object = {}) =>
  file(
    `${source}.json`,
    JSON.stringify({
      ...{ version: 1, part: '6242', sources: [source], clock: { port: 'clk', clocksPerSecond: 262_144 } },
      pins: {
        ...{
          cs0_n: `!req.control.${source.endsWith('.sv') ? 'select' : 'Selected'}`,
          wr_n: '!req.control.store',
          a: 'req.index[5:2]',
        },
        d: { in: 'req.data[7:4]', out: 'ans.data' },
      },
      tie: { 'req.data[3:0]': 0 },
      ...keys,
    }),
  );

describe.each<[string, EngineName | undefined, string]>([
  ['fields.sv', 'builtin', 'node'],
  ['imported.sv', 'icarus', 'iverilog'],
  ['fields.sv', 'verilator', 'verilator'],
  ['fields.vhd', 'ghdl', 'ghdl'],
  // The built-in engine, where GHDL is new enough.
  ['fields.vhd', undefined, 'ghdl'],
])('%s in %s', (source, sim, tool) => {
  test.skipIf(tool !== 'iverilog' && !onPath(tool))(
    'is connected by the names of its fields',
    async () => {
      const { write, read } = await (await rig({ dut: dut(source), sim })).start();
      await write(1, 3, 12, 5);
      await write(8, 10);
      expect([...(await read(1, 3)), ...(await read(8))]).toEqual([3, 12, 5, 10]);
    },
    180_000,
  );
});

test('a wrong or forgotten field is named', async () => {
  const describing = (keys: object) => describeDut({ sources: [], dut: dut('fields.sv', keys) });
  await expect(describing({ tie: { 'req.dat': 0 } })).rejects.toThrow(
    'those of req are req.control.select, req.control.store, req.index, req.data',
  );
  await expect(describing({ tie: {} })).rejects.toThrow('nothing drives the input "req.data[3:0]"');
});
