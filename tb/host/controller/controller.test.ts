import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findPart } from '../../../model/parts';
import type { RtlOptions } from '../../dut/request';
import { compileDesign, describeDut } from '../../rtl';
import { onPath, ROOT, scratch } from '../../support/testing/cli';
import type { Report } from '../../verdict/report';
import { runHost } from '../run-host';
import { ControllerDriver } from './controller-driver';

const { file } = scratch();
const EXAMPLE = join(ROOT, 'docs/examples/controller');
const NEAR_A_CARRY = ['get/24-hour/interrupt-pending'];

async function sweep(only: string[], options: RtlOptions & { part?: string } = {}) {
  const part = options.part ? findPart(options.part) : undefined;
  const dut = await describeDut({ dut: join(EXAMPLE, 'dut.json'), ...options, part, sources: [], isController: true });
  return runHost(new ControllerDriver(dut, dut.controller!, await compileDesign(dut)), {
    part: dut.part,
    seed: 1,
    only,
  });
}
const errorsOf = ({ findings }: Report) => findings.filter(({ severity }) => severity === 'error');
const marginsOf = ({ rules }: Report) => Object.fromEntries(rules.map(({ rule, marginNs }) => [rule, marginNs]));
function variant(change: object) {
  const example = JSON.parse(readFileSync(join(EXAMPLE, 'dut.json'), 'utf8'));
  return file('variant.json', JSON.stringify({ ...example, sources: [join(EXAMPLE, 'rtc_controller.v')], ...change }));
}

describe('the example', () => {
  test('passes in the built-in engine, with the margins of its 40 ns clocks', async () => {
    const report = await sweep(['*/12-hour/hours', '*/24-hour/interrupt-pending', 'oscillator-stopped']);
    expect([report.verdict, report.findings, report.subject]).toEqual(['pass', [], 'dut.json in the built-in engine']);
    expect(marginsOf(report)).toMatchObject({
      tAR: 80 - 50,
      tRD: 160 - 120,
      tDS: 240 - 80,
      tRCV: 280 - 200,
      tAS: undefined,
    });
  });

  test.skipIf(!onPath('iverilog'))('passes in a simulator, with strobe and sample exactly at the limit', async () => {
    const report = await sweep(['*/24-hour/hours'], { sim: 'icarus', param: ['STROBE_CLOCKS=3', 'SAMPLE_CLOCK=3'] });
    expect([report.verdict, marginsOf(report).tRD]).toEqual(['pass', 0]);
  });

  test('passes through an adapter', async () => {
    const { scenarios } = await sweep(['hours', 'get/24-hour/oscillator-stopped'], {
      dut: join(EXAMPLE, 'adapter.json'),
    });
    const passed = scenarios
      .filter(({ status }) => status !== 'skipped')
      .map(({ name, status }) => `${name} ${status}`);
    expect(passed).toEqual(['get/24-hour/hours pass', 'get/24-hour/oscillator-stopped pass']);
  });

  test.each([
    ['SAMPLE_CLOCK=2', ['get/24-hour/hours'], { rule: 'tRD', measuredNs: 80, limitNs: 120 }],
    ['USES_HOLD=0', ['get/24-hour/carries'], { rule: 'torn-time' }],
    ['CHECKS_BUSY=0', NEAR_A_CARRY, { rule: 'access-while-busy' }],
    ['RELEASES_HOLD=0', NEAR_A_CARRY, { rule: 'call-failed' }],
  ])('fails with %s', async (param, only, finding) => {
    expect(errorsOf(await sweep(only, { param: [param] }))).toMatchObject([finding]);
  });

  test('breaks limits at a faster clock', async () => {
    const report = await sweep(['set/24-hour/hours'], { dut: variant({ clock: { port: 'clk', hz: 35_714_286 } }) });
    expect(
      errorsOf(report)
        .map(({ rule, measuredNs }) => `${rule} ${measuredNs}`)
        .sort(),
    ).toEqual(['tRCV 196', 'tRD 112', 'tWW 112']);
  });
});

test('a serial controller with split data, a done pulse and BCD fields is judged', async () => {
  // One frame a call, at 500 ns a half period. It ignores fr.
  const source = file(
    'serial.v',
    `module serial (input sysclk, input go, output reg done = 0, output reg [47:0] t = 0,
      output reg ce = 0, output reg sck = 0, output dout, output reg oe = 0, input din);
      reg [6:0] n = 0;
      assign dout = n[6:2] == 1;
      always @(posedge sysclk) begin
        done <= 0;
        if (!ce) begin ce <= go; oe <= go; n <= 0; end
        else begin
          n <= n + 1;
          sck <= !n[0] && n < 110;
          if (n == 15) oe <= 0;
          if (!n[0] && n >= 16 && n <= 110) t <= {din, t[47:1]};
          if (n == 112) begin ce <= 0; done <= 1; end
        end
      end
    endmodule`,
  );
  const timeOut = {
    second: 't[6:0]',
    minute: 't[14:8]',
    hour: 't[21:16]',
    day: 't[29:24]',
    month: 't[36:32]',
    year: 't[47:40]',
  };
  const dut = variant({
    ...{ sources: [source], clock: { port: 'sysclk', hz: 2_000_000 }, reset: undefined },
    pins: { clk: 'sck', data: { in: 'din', out: 'dout', enable: 'oe' } },
    controller: { type: 'handshake', get: 'go', done: 'done', timeOut },
  });
  const report = await sweep(['get/24-hour/dates', 'get/24-hour/carries'], { dut, part: '4513' });
  expect(report.scenarios.map(({ status }) => status)).toEqual(['pass', 'fail']);
  expect(errorsOf(report)).toMatchObject([{ rule: 'torn-time' }]);
});

test.each([
  [{ controller: undefined }, 'there is no "controller"'],
  [{ clock: { port: 'clk' } }, "clock: give the controller's real clock"],
  [{ controller: { type: 'handshake', get: 'get', busy: 'busy' } }, '"get" and "timeOut" go together'],
  [{ controller: { type: 'handshake', get: 'get', busy: 'busy', timeOut: 'a' } }, 'must have 48 bits'],
  [{ reset: '!rst' }, 'a pulse on "get" does not bring "busy" to 1'],
])('the DUT file with %j is refused', async (change, message) => {
  await expect(sweep(['get/24-hour/hours'], { dut: variant(change) })).rejects.toThrow(message);
});

test('verify refuses a controller', async () => {
  await expect(describeDut({ dut: join(EXAMPLE, 'dut.json'), sources: [] })).rejects.toThrow(
    'judge it with rtc-tb host',
  );
});
