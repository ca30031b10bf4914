import type { Dut } from '../../dut/dut';
import { initialInputs } from '../../dut/run/input-plan';
import { ANSWER, COMMAND, MARKER, SETTLING_ROUNDS } from '../protocol';
import { vector } from './verilog-wiring';

/** The module `rtc_tb_harness`, which serves run/protocol.ts. */
export function verilogHarness(dut: Dut): string {
  const { inputWidth, outputs } = dut.wiring;
  return `\`timescale 1ps / 1ps
module rtc_tb_harness;
  localparam STDIN = 32'h8000_0000, STDOUT = 32'h8000_0001;
  reg ${vector(inputWidth)} inputs = ${inputWidth}'b${initialInputs(dut)}, bits;
  wire ${vector(outputs.length)} outputs;
  rtc_tb_socket socket (inputs, outputs);

  reg [7:0] command;
  reg [63:0] s, ns, target, set_at = ~64'd0, watches = 0, expired = 0;
  reg changed = 0, round = 0;
  reg [8*4096-1:0] dump;

  task answer(input [7:0] letter);
    $display("${MARKER}%c %0d %b", letter, ($time + 999) / 1000, outputs);
  endtask

  always @(outputs) begin
    answer(set_at == $time ? "${ANSWER.late}" : "${ANSWER.early}");
    changed = 1;
  end

  initial begin
    if ($value$plusargs("rtc-tb-dump=%s", dump)) begin
      $dumpfile(dump);
      $dumpvars(0, socket.wiring.dut);
    end
    while ($fscanf(STDIN, " %c %d %d %b", command, s, ns, bits) == 4) begin
      target = (s * 1000000000 + ns) * 1000;
      if (command == "${COMMAND.watch}") begin
        watches = watches + 1;
        expired <= #(target - $time) watches;
        wait (changed || expired == watches);
        target = ($time + 999) / 1000 * 1000;
      end
      #(target - $time);
      repeat (${SETTLING_ROUNDS}) begin
        round <= !round;
        @(round);
      end
      if (command == "${COMMAND.set}") begin
        set_at = $time;
        inputs = bits;
      end else begin
        answer("${ANSWER.reached}");
        $fflush(STDOUT);
        changed = 0;
      end
    end
    $finish;
  end
endmodule
`;
}
