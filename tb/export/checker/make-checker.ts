import type { Limit, Part, TimingRule } from '../../../model/parts/part';
import type { Side } from '../../verdict/report';
import type { ExportedFile } from '../exported-file';
import type { Calls } from './bus-rules';
import { parallelRules } from './parallel-rules';
import { serialRules } from './serial-rules';

const parameterOf = (rule: TimingRule): string => `${rule.replace('-', '_')}_NS`;
const range = (width: number): string => (width === 1 ? '' : `[${width - 1}:0] `);

export const checkerName = ({ name }: Part): string => `${name.toLowerCase().replace('-', '_')}_timing`;

function callsFor({ limits }: Part): Calls {
  const limit = (rule: TimingRule): string => `64'sd1000 * ${parameterOf(rule)}`;
  const call = (task: string, rule: TimingRule, side: Side, interval: string): string =>
    limits[rule] ? `${task}("${rule}", "${side}", ${interval}, ${parameterOf(rule)});` : `; // no ${rule} on this part`;
  return {
    limit,
    atLeast: (rule, interval) => call('at_least', rule, 'host', interval),
    atMost: (rule, interval, side = 'device') => call('at_most', rule, side, interval),
    overdue: (rule, interval) => call('overdue', rule, 'device', interval),
  };
}

const declaration = ({ rule, ns, from, to, bound }: Limit): string =>
  `  parameter integer ${parameterOf(rule)} = ${ns};`.padEnd(40) + ` // ${from} to ${to}, ${bound}`;

const comparison = (task: string, broken: string, bound: string): string =>
  `  task ${task}(input [8*7-1:0] rule, input [8*6-1:0] side, input signed [63:0] ps, input integer ns);
    if (ps ${broken} 64'sd1000 * ns) violation(rule, side, ps, "${bound}", ns);
  endtask`;

/** A Verilog-2005 module that only watches the pins, and holds them to the part's limits as `rtc-tb check` does. */
export function makeChecker(part: Part): ExportedFile {
  const name = checkerName(part);
  const { pins, body } = (part.bus === 'serial' ? serialRules : parallelRules)(callsFor(part));
  const all = (suffix: string): string => `{${pins.map(([pin]) => pin + suffix).join(', ')}}`;
  const supply = part.supply.standbyVolts;
  const text = `// Timing checker for the ${part.name}, written by \`rtc-tb export checker\`.
// It prints a line for each broken limit, and counts them on \`violations\`. A value equal to its limit passes.
${part.bus === 'serial' ? '' : `// vdd_ok is high while VDD is at least ${supply} V. Tie it high if the supply is not simulated.\n`}\`timescale 1ps / 1ps
module ${name} (
${pins.map(([pin, width]) => `  input wire ${range(width)}${pin},`).join('\n')}
  output reg [31:0] violations
);
${Object.values<Limit>(part.limits).map(declaration).join('\n')}

  // So long ago that every minimum since then is met.
  localparam signed [63:0] NEVER = -64'sd1000000000000;
  reg signed [63:0] now = 0;
  reg first = 1, pending = 0;
  reg [31:0] wake = 0, wakes = 0;
${pins.map(([pin, width]) => `  reg ${range(width)}${pin}_was, ${pin}_is;`).join('\n')}

  task violation(input [8*7-1:0] rule, input [8*6-1:0] side, input signed [63:0] ps, input [8*5-1:0] bound, input integer ns);
    begin
      violations = violations + 1;
      $display("%m: the %0s breaks %0s at %0.3f ns: %0.3f ns, and must be at %0s %0d ns", side, rule, now / 1000.0, ps / 1000.0, bound, ns);
    end
  endtask

${comparison('at_least', '<', 'least')}

${comparison('at_most', '>', 'most')}

  // The interval is still not over, so being at the limit is already too late.
${comparison('overdue', '>=', 'most')}

  function [3:0] floating(input [3:0] bits);
\`ifdef VERILATOR
    floating = 0;
\`else
    floating = {bits[3] === 1'bz, bits[2] === 1'bz, bits[1] === 1'bz, bits[0] === 1'bz};
\`endif
  endfunction

${body}

  // The pins of one time are judged a picosecond later, when they have settled, so the order of events does not matter.
  initial violations = 0;
  always begin
    if (pending && $time != now) begin
      if (first) ${all('_was')} = ${all('_is')};
      if (first || ${all('_was')} !== ${all('_is')}) step;
      ${all('_was')} = ${all('_is')};
      first = 0;
      pending = 0;
    end
    if (!pending && (first || ${all('')} !== ${all('_is')})) begin
      now = $time;
      pending = 1;
      wakes = wakes + 1;
      wake <= #1 wakes;
    end
    ${all('_is')} = ${all('')};
    @(${pins.map(([pin]) => pin).join(' or ')} or wake);
  end
endmodule
\`timescale 1ns / 1ps
`;
  return { name: `${name}.v`, text };
}
