import type { Connection } from '../../dut/wiring/port-allocator';
import { sequence } from '../../dut/design';
import type { Dut } from '../../dut/dut';
import { type Attachment, bitText, joined, moduleText, vector, wiringBody, wiringPorts } from './verilog-wiring';

/**
 * `rtc_tb_wiring` for Verilator, which has neither strengths nor Z. What it does have is `===` against a constant with
 * a z in it, which asks whether a net is driven from the present module or below. So the DUT sits in a module of its
 * own, below the host's drivers, and each pad has a second, floating bit to supply the z.
 */
export function verilatorWiring(dut: Dut): string {
  const inner: string[] = [];
  const outer: string[] = [];
  const links = ['inputs', 'clk', 'tick', 'outputs'];

  const attachInout = ({ id, port: { width }, levels, enables }: Connection): Attachment => {
    const pads = sequence(width).map((i) => `pad_${id}_${i}`);
    inner.push(...pads.map((pad) => `inout wire [1:0] ${pad}`), `output wire ${vector(width)} driven_${id}`);
    links.push(...pads, `driven_${id}`);
    outer.push(`wire [1:0] ${pads.join(', ')};`, `wire ${vector(width)} driven_${id};`);
    for (const [i, pad] of pads.entries()) {
      const [level, enable] = [levels[i], enables[i]];
      if (!level || !enable) continue;
      outer.push(`assign ${pad}[0] = ${bitText(enable)} && !driven_${id}[${i}] ? ${bitText(level)} : 1'bz;`);
    }
    const actual = joined(pads.map((pad) => `${pad}[0]`));
    const lines = [
      ...pads.map((pad) => `assign ${pad}[1] = 1'bz;`),
      `wire ${vector(width)} level_${id} = ${actual};`,
      `assign driven_${id} = ${joined(pads.map((pad) => `(${pad} === 2'bz0 || ${pad} === 2'bz1)`))};`,
    ];
    return { lines, actual };
  };

  const body = wiringBody(dut, (connection) =>
    connection.port.direction === 'inout' ? attachInout(connection) : attachOpenDrain(connection),
  );
  return [
    moduleText('rtc_tb_probe', [...wiringPorts(dut), ...inner], body),
    moduleText('rtc_tb_wiring', wiringPorts(dut), [...outer, `rtc_tb_probe probe (${links.join(', ')});`]),
  ].join('\n');
}

/** Without a driver that floats, a push-pull 0 would pass for z. */
function attachOpenDrain({ id }: Connection): Attachment {
  const lines = [
    `wire pad_${id};`,
    `assign pad_${id} = 1'bz;`,
    `wire [0:0] level_${id} = pad_${id};`,
    `wire [0:0] driven_${id} = pad_${id} !== 1'bz;`,
  ];
  return { lines, actual: `pad_${id}` };
}
