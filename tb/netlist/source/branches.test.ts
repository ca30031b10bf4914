import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readVerilogDesign } from '../read-design';
import { multiplexersOf } from './branches';
import { outlineOf } from './statements';

const SOURCE = `module m (input clk, a, b, input [1:0] s, output reg [3:0] x, y);
  localparam [1:0] ONE = 1, TWO = 2;
  always @(posedge clk) begin : named
    if (a) begin // else x <= 0;
      x <= b ? 4'd1 : 4'd2;
      if (b)
        x <= 3;
    end else if (x <= 4)
      x <= 5;
    case (s)
      TWO:
        y <= 6;
      2'b00: ;
      ONE, 3: y <= x[3:0];
    endcase
  end
endmodule
`;

const folder = mkdtempSync(join(tmpdir(), 'rtc-tb-branches-'));
afterAll(() => rmSync(folder, { recursive: true }));

test('each arm of a multiplexer has the lines that stand directly in it', async () => {
  const files = [join(folder, 'm.v')];
  writeFileSync(files[0], SOURCE);
  const sources = { language: 'verilog' as const, files, includes: [], defines: {}, params: {}, flags: {}, folder };
  const { netlist } = await readVerilogDesign(sources);
  const found = multiplexersOf(netlist).map(({ line, arms }) => [line, arms.map(({ lines }) => lines)]);
  expect(Object.fromEntries(found)).toEqual({ 4: [[8], [5, 6]], 6: [[], [7]], 8: [[], [9]], 10: [[], [14], [12]] });
}, 60_000);

test('the scan comes to an end on any piece of a text', () => {
  expect(outlineOf(SOURCE).branches.map(({ line }) => line)).toEqual([4, 6, 8, 10]);
  for (let cut = 0; cut < SOURCE.length; cut++)
    for (const text of [SOURCE.slice(0, cut), SOURCE.slice(0, cut) + SOURCE.slice(cut + 7)])
      expect(outlineOf(text).branches.length).toBeLessThanOrEqual(4);
});
