import { type Bit, render, type Syntax } from '../../dut/wiring/bit';
import type { Connection } from '../../dut/wiring/port-allocator';
import { sequence } from '../../dut/design';
import type { Dut } from '../../dut/dut';
import { realLiteral, verilogLiteral, verilogName } from '../../dut/literals';

const SYNTAX: Syntax = {
  constant: (bit) => `1'b${bit}`,
  indexed: (name, index) => `${name}[${index}]`,
  not: '~',
  and: ' & ',
  or: ' | ',
};

export const bitText = (bit: Bit): string => render(bit, SYNTAX);
export const vector = (width: number): string => `[${width - 1}:0]`;

/** From a list that has the least significant bit first. */
export const joined = (bits: readonly string[]): string =>
  bits.length === 1 ? bits[0] : `{${bits.toReversed().join(', ')}}`;

export const moduleText = (name: string, ports: readonly string[], body: readonly string[]): string =>
  `module ${name} (\n  ${ports.join(',\n  ')}\n);\n  ${body.join('\n  ')}\nendmodule\n`;

/** What a port adds to the wiring: statements, and what it is connected to. */
export interface Attachment {
  readonly lines: readonly string[];
  readonly actual: string;
}

export function wiringPorts({ wiring }: Dut): string[] {
  return [
    `input wire ${vector(wiring.inputWidth)} inputs`,
    'input wire clk',
    'input wire tick',
    `output wire ${vector(wiring.outputs.length)} outputs`,
  ];
}

/** The DUT as instance `dut`, and the glue around it. `attachShared` serves the ports that can float. */
export function wiringBody({ design, wiring }: Dut, attachShared: (connection: Connection) => Attachment): string[] {
  const attachments = wiring.connections.map((connection) => {
    const { port, watched } = connection;
    if (port.direction === 'input') return attachInput(connection);
    if (!watched && connection.levels.length === 0) return { lines: [], actual: '' };
    return port.direction === 'inout' || watched === 'open-drain' ? attachShared(connection) : attachOutput(connection);
  });
  const params = Object.entries(design.params).map(([name, value]) => `.${name}(${verilogLiteral(value)})`);
  const ports = wiring.connections.map(({ port }, i) => `.${verilogName(port.name)}(${attachments[i].actual})`);
  return [
    ...wiring.enables.flatMap(({ every, phase }, i) => [
      `reg [7:0] phase_${i} = 0;`,
      `always @(posedge clk) phase_${i} <= phase_${i} == ${every - 1} ? 8'd0 : phase_${i} + 8'd1;`,
      `wire enable_${i} = phase_${i} == ${phase};`,
    ]),
    ...attachments.flatMap(({ lines }) => lines),
    `${verilogName(design.top)} ${params.length > 0 ? `#(${params.join(', ')}) ` : ''}dut (`,
    `  ${ports.join(',\n    ')}`,
    ');',
    `assign outputs = ${joined(wiring.outputs.map(bitText))};`,
  ];
}

function attachInput({ port, levels, real }: Connection): Attachment {
  if (typeof real === 'number') return { lines: [], actual: realLiteral(real) };
  if (real) return { lines: [], actual: `${joined(real.millivolts.map(bitText))} / ${real.divisor}.0` };
  const bits = sequence(port.width).map((position) => bitText(levels[position] ?? 'x'));
  return { lines: [], actual: levels.length > 0 ? joined(bits) : '' };
}

function attachOutput({ id, port: { width } }: Connection): Attachment {
  const lines = [`wire ${vector(width)} level_${id};`, `wire ${vector(width)} driven_${id} = {${width}{1'b1}};`];
  return { lines, actual: `level_${id}` };
}

/**
 * The host drives weakly and the DUT strongly. Two copies of the net, one pulled up and one down, outvote the host
 * but not the DUT, so they agree only on what the DUT drives. A pull-up of the DUT's own counts as floating.
 */
function attachByStrength({ id, port: { width }, levels, enables }: Connection): Attachment {
  // Single wires, because Icarus Verilog loses the strength in a bit select.
  const lines = sequence(width).flatMap((i) => {
    const [pad, up, down] = ['pad', 'up', 'down'].map((name) => `${name}_${id}_${i}`);
    const [level, enable] = [levels[i], enables[i]];
    return [
      `wire ${pad}, ${up}, ${down};`,
      ...(level && enable ? [`bufif1 (weak1, weak0) (${pad}, ${bitText(level)}, ${bitText(enable)});`] : []),
      `nmos (${up}, ${pad}, 1'b1), (${down}, ${pad}, 1'b1);`,
      `pullup (${up});`,
      `pulldown (${down});`,
      `assign level_${id}[${i}] = ${up} & ${down};`,
      `assign driven_${id}[${i}] = ${up} !== 1'b1 || ${down} === 1'b1;`,
    ];
  });
  return {
    lines: [`wire ${vector(width)} level_${id}, driven_${id};`, ...lines],
    actual: joined(sequence(width).map((i) => `pad_${id}_${i}`)),
  };
}

/** The module `rtc_tb_wiring (inputs, clk, tick, outputs)` in plain Verilog-2005, without delays. */
export function verilogWiring(dut: Dut): string {
  return moduleText('rtc_tb_wiring', wiringPorts(dut), wiringBody(dut, attachByStrength));
}
