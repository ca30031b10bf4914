import { expect, test } from 'vitest';
import { smallClock } from '../../tb/rtl/testing/small-clock';
import { scratch } from '../../tb/support/testing/cli';

const { file, cli } = scratch();
file(
  'loaded.v',
  `module loaded #(parameter SECONDS = 1) (input clk, input [64:0] host, input [3:0] index, output [3:0] q);
    wire clear = 0, tick = 1, store = 0; wire [3:0] value = 0; reg seen = 0;
    ${smallClock(1_000_000, "seen <= host[64]; if (seen != host[64]) time_bits <= {host[63:8], SECONDS ? host[7:0] : 8'd0};")}
    assign q = time_bits[index * 4 +: 4];
  endmodule`,
);
file(
  'loaded.ts',
  `export default (ports) => ({
    async read(address) { ports.set('index', address); await ports.clock(); return ports.get('q'); },
    async load(digits) {
      const packed = (some) => some.reduceRight((sum, digit) => sum * 16 + digit, 0);
      ports.set('host[31:0]', packed(digits.slice(0, 8)));
      ports.set('host[51:32]', packed(digits.slice(8)));
      ports.set('host[64]', (this.level = 1 - (this.level ?? 0)));
      await ports.clock(2);
    },
  });`,
);
const pins = { a: 'index', d: { out: 'q' }, wr_n: null };
const dut = (keys: object) =>
  file(
    'dut.json',
    JSON.stringify({
      version: 1,
      part: '6242',
      sources: ['loaded.v'],
      clock: { port: 'clk', clocksPerSecond: 1_000_000 },
      pins,
      ...keys,
    }),
  );
const ONLY = [
  'seconds/carry-into-the-tens',
  'minutes/carry-into-the-tens',
  'hours/12-hour-noon',
  'hold/one-carry-is-kept',
];
const verify = (keys: object, ...flags: string[]) =>
  cli(['verify', '--dut', dut(keys), '--json', '--no-waves', ...ONLY.flatMap((name) => ['--only', name]), ...flags]);

const fields = ['second', 'minute', 'hour', 'day', 'month', 'year'].map((name, i) => [
  name,
  `host[${8 * i + 7}:${8 * i}]`,
]);
const inputs = { index: 0, 'host[31:0]': 0, 'host[51:32]': 0, 'host[64]': 0 };

test.each([
  ["MiSTer's port", { load: 'host' }],
  ['a tied port that takes no seconds', { tie: { host: '0x14006240615120000' }, params: { SECONDS: 0 } }],
  [
    'fields and a strobe',
    { load: { time: Object.fromEntries(fields), strobe: 'host[64]' }, tie: { 'host[63:48]': 0 } },
  ],
  [
    'an adapter',
    { pins: {}, bus: { type: 'adapter', module: 'loaded.ts', inputs, outputs: ['q'] }, tie: { 'host[63:52]': 0 } },
  ],
])('a read-only clock is loaded through %s, and what needs writes is skipped', (_, keys) => {
  expect(verify(keys).json()).toMatchObject({
    verdict: 'pass',
    findings: [],
    scenarios: [
      { status: 'pass' },
      { status: 'pass' },
      { status: 'skipped', reason: 'the device is only loaded with a 24-hour time' },
      { status: 'skipped', reason: 'the device is read-only' },
    ],
  });
});

test('a fault in its counting fails, and so does the replay', () => {
  const { scenarios } = verify({ load: 'host' }, '--define', 'MINUTE=6').json();
  const failed = scenarios.find(({ status }: { status: string }) => status === 'fail');
  expect(failed.name).toBe('minutes/carry-into-the-tens');
  expect(cli([...failed.artifacts.replay.slice(1), '--no-waves']).status).toBe(1);
  expect(cli(['run', failed.artifacts.vec, '--dut', 'dut.json', '--no-waves']).status).toBe(0);
});

test('the scoreboard judges reads by the loaded time', () => {
  file('unstated.vec', 'load 24-06-15 12:34:58 W3\nwait 4.5s\nread S1 x x x\n');
  const run = (...flags: string[]) =>
    cli(['run', 'unstated.vec', '--dut', dut({ load: 'host' }), '--json', '--no-waves', ...flags]).json();
  expect(run().verdict).toBe('pass');
  expect(run('--define', 'MINUTE=6').findings).toContainEqual(
    expect.objectContaining({ rule: 'read-value', severity: 'error' }),
  );
});

test('a clock that can be neither written nor loaded is refused', () => {
  expect(verify({ open: ['host'] }).stderr).toMatch(/pins.wr_n: a clock that cannot be written needs "load"/);
});
