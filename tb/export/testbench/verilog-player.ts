import type { Dut } from '../../dut/dut';
import { verilogSocket } from '../../simulators/hdl/verilog-socket';
import { verilatorWiring } from '../../simulators/hdl/verilator-wiring';
import { vector, verilogWiring } from '../../simulators/hdl/verilog-wiring';
import { initialInputs } from '../../dut/run/input-plan';
import { SETTLING_ROUNDS } from '../../simulators/protocol';
import { dataProbes, dataWidth, MISMATCHES_SHOWN, type Probe, SCRIPT_FILE, STDP_PROBE, TOP } from './player';
import { LETTER } from './script';

const probed = ({ level, driven }: Probe, undriven: string): string =>
  driven === undefined ? `outputs[${level}]` : `outputs[${driven}] ? outputs[${level}] : ${undriven}`;

/** Verilator has no drive strengths, so it gets wiring of its own. */
function socketOf(dut: Dut): string {
  return verilogSocket(dut, dut.design.simulator === 'verilator' ? verilatorWiring(dut) : verilogWiring(dut));
}

/** A Verilog-2005 testbench that plays the script of `checks` checks on the DUT. */
export function verilogPlayer(dut: Dut, checks: number): string {
  const { inputWidth, outputs } = dut.wiring;
  const assignments = [...dataProbes(dut).map((probe) => probed(probe, "1'bx")), probed(STDP_PROBE, "1'b1")];
  return `// A self-checking testbench for a clone of the ${dut.part.name}, written by \`rtc-tb export testbench\`.
// Compile it before the clone's sources, with ${TOP} as the top module.
// Define RTC_TB_NO_FATAL for a simulator that has no $fatal.
\`timescale 1ps / 1ps
module ${TOP};
  parameter SCRIPT = "${SCRIPT_FILE}";
  localparam LAST = ${dataWidth(dut) - 1};

  reg ${vector(inputWidth)} inputs = ${inputWidth}'b${initialInputs(dut)}, bits;
  wire ${vector(outputs.length)} outputs;
  rtc_tb_socket socket (inputs, outputs);

  // STD.P, which is 1 while open, and the data.
  wire [4:0] seen;
  ${assignments.map((value, i) => `assign seen[${i}] = ${value};`).join('\n  ')}

  reg [7:0] letter;
  reg [63:0] delay;
  reg [8*5-1:0] expected;
  reg [8*80-1:0] word, name;
  reg ask = 0, round = 0, wrong, more;
  integer file, i, checks = 0, failures = 0, shown = 0;

  // A process of its own, since some simulators make a non-blocking assignment in an initial block a blocking one.
  always @(ask) round <= ask;

  task check;
    begin
      wrong = 0;
      for (i = 0; i < 5; i = i + 1)
        if (expected[8*i+:8] != "x" && seen[i] !== (expected[8*i+:8] == "1")) wrong = 1;
      checks = checks + 1;
      if (wrong) begin
        failures = failures + 1;
        shown = shown + 1;
        if (shown <= ${MISMATCHES_SHOWN} && expected[39:32] != "x")
          $display("MISMATCH in %0s at %0d ns: %0s is %b, expected %s", name, $time / 1000, word, seen[4], expected[39:32]);
        else if (shown <= ${MISMATCHES_SHOWN})
          $display("MISMATCH in %0s at %0d ns: %0s is %b, expected %s", name, $time / 1000, word, seen[LAST:0], expected[8*LAST+7:0]);
      end
    end
  endtask

  initial begin
    letter = 0;
    file = $fopen(SCRIPT, "r");
    more = file != 0;
    while (more) begin
      more = $fscanf(file, " %c %d", letter, delay) == 2;
      if (more) begin
        if (delay != 0) #(delay * 1000);
        // Whatever else happens at this time comes first.
        repeat (${SETTLING_ROUNDS}) begin ask = !round; @(round); end
        case (letter)
          "${LETTER.set}": begin more = $fscanf(file, " %b", bits) == 1; inputs = bits; end
          "${LETTER.check}": begin more = $fscanf(file, " %s %s", expected, word) == 2; if (more) check; end
          "${LETTER.name}": begin more = $fscanf(file, " %s", name) == 1; shown = 0; end
          "${LETTER.wait}": more = $fscanf(file, " %s", word) == 1;
          default: more = 0;
        endcase
      end
    end
    if (letter == "${LETTER.end}" && checks == ${checks} && failures == 0) begin
      $display("PASS: all ${checks} checks passed");
    end else begin
      if (letter == "${LETTER.end}" && checks == ${checks}) $display("FAIL: %0d of ${checks} checks failed", failures);
      else $display("FAIL: %0s is missing, cut off or not this testbench's", SCRIPT);
\`ifdef RTC_TB_NO_FATAL
      $stop;
\`else
      $fatal(1);
\`endif
    end
    $finish(0);
  end
endmodule

${socketOf(dut)}`;
}
