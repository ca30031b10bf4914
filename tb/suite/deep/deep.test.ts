import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../model/kernel/random';
import { findPart } from '../../../model/parts';
import * as R from '../../../model/parts/registers';
import { compileDut, describeDut } from '../../rtl';
import { onPath, ROOT, scratch } from '../../support/testing/cli';
import type { Report } from '../../verdict/report';
import { explore } from './explore';
import { digitsAt } from './host';
import { sweepsOn } from './sweeps';
import { pairings } from './writes';

const { dir, file, cli } = scratch();
const RTL = join(ROOT, 'model/rtl');

/** The DUT file of a reference core with some text replaced. */
function core(bus: 'parallel' | 'serial', ...changes: [replace: string, by: string][]) {
  const dut = JSON.parse(readFileSync(join(RTL, `${bus}.json`), 'utf8'));
  const sources = dut.sources.map((name: string) => join(RTL, name));
  const overrides = changes.map(([replace, by]) => ({ replace, with: by }));
  return ['--dut', file(`${bus}.json`, JSON.stringify({ ...dut, $schema: undefined, sources, overrides }))];
}
const verify = (...args: string[]): Report => cli(['verify', ...args, '--json', '--no-waves']).json();

const PAIR_FAULT = "4'h2: begin minute[3:0] <= wr_data; if (wr_data == 7 && day[5:4] == 3) weekday <= 5; end";
const RACE_FAULT = '.carry_1hz(carry_1hz && !(wr && wr_addr == CE)), .hold(hold)';

describe('a rare fault', () => {
  test.each([
    ['carries/in-standby', 'parallel', ".count_date(1'b1)", '.count_date(!standby)'],
    [
      'calendar/years-70-79-24-hour',
      'parallel',
      "short_month = month == 5'h04",
      "short_month = year == 8'h73 && month == 5'h07 || month == 5'h04",
    ],
    [
      'long/interrupt',
      'parallel',
      'reg        flag, pulse;',
      'reg flag, pulse; reg [26:0] waited = 0; always @(posedge clk) waited <= flag ? waited + en_32k : 0;',
      'if (acknowledge) begin',
      'if (acknowledge || &waited) begin',
    ],
    [
      'writes/several-strobes-an-address',
      'parallel',
      'writing <= strobe && awake;',
      'else if (writing && !strobe) held_cs0_n <= 1; writing <= strobe && awake;',
    ],
    [
      'writes/one-digit-from-a-carry',
      'parallel',
      "assign hour_carry   = minute_carry && minute >= 7'h59;",
      "reg last = 0; always @(posedge clk) if (add_second || wr && wr_addr == 4'h8) last <= minute >= 7'h59; assign hour_carry = minute_carry && last;",
    ],
    ['long/frames', 'serial', 'if (add_second) fr', 'if (add_second || carry_1hz) fr'],
    ['long/traffic', 'parallel', '.en_32k(en_32k), .standby', '.en_32k(en_32k && !writing), .standby'],
    ['races/minute', 'serial', 'if (minute_carry) minute <=', 'if (minute_carry && !wr) minute <='],
    [
      'search/1',
      'parallel',
      'if (wr_cf) {test, stop} <= {wr_data[3], wr_data[1]};',
      'if (wr_cf) {test, stop} <= {wr_data[3], wr_data[1] && !(hold && reset && irq_flag)};',
    ],
  ] as const)('is found by deep/%s', async (sweep, bus, ...texts) => {
    const changes = [texts.slice(0, 2), texts.slice(2)].filter(({ length }) => length > 0) as [string, string][];
    const faulty = core(bus, ...changes);
    const dut = await describeDut({ dut: faulty[1], sources: [] });
    const wanted = sweepsOn(dut.part).find(({ name }) => name === `deep/${sweep}`)!;
    const { failure } = await explore(wanted, dut.part, await compileDut(dut), 1);
    expect(failure?.finding.side).toBe('device');
  });

  test('that needs two actions in a row is found by a chain', async () => {
    const [, path] = core('parallel', ['reset && !next_reset;', 'reset && !next_reset || standby;']);
    const dut = await describeDut({ dut: path, sources: [], part: findPart('RTC-62421'), param: ['PART=RTC-62421'] });
    const chains = sweepsOn(dut.part).find(({ name }) => name === 'deep/controls/chains-1')!;
    const { failure } = await explore(chains, dut.part, await compileDut(dut), 1);
    expect(failure?.story).toMatch(/CS1 is low|back-up supply/);
  });

  test.each([
    ['writes/pairs-12-hour', "4'h2: minute[3:0] <= wr_data;", PAIR_FAULT],
    ['races/second', '.carry_1hz(carry_1hz), .hold(hold)', RACE_FAULT],
  ])('of deep/%s has a short replay that marks its line', (sweep, right, wrong) => {
    const faulty = core('parallel', [right, wrong]);
    const { verdict, scenarios, findings } = verify(...faulty, '--only', `deep/${sweep}`);
    expect([verdict, findings[0]?.side]).toEqual(['fail', 'device']);
    const replay = resolve(dir, scenarios[0].artifacts!.vec!);
    const lines = readFileSync(replay, 'utf8').trim().split('\n');
    expect(lines.length).toBeLessThan(40);
    expect(lines.at(-1)).toContain('# fails here');
    const sim = onPath('iverilog') ? 'icarus' : 'builtin';
    expect(cli(['run', replay, ...faulty, '--sim', sim, '--no-waves']).status).toBe(1);
    expect(cli(['run', replay, ...core('parallel'), '--no-waves']).status).toBe(0);
  });
});

// All of `deep` would take a sixth of CI's time. `npm run bench -- deep` runs it, and stops unless it passes.
test('the reference core passes a sweep of each kind, and its coverage names what never ran', () => {
  const sweeps = ['calendar/years-*-24-hour', 'controls/under-hold', 'long/hold', 'races/pending', 'search/1'];
  const only = ['+([a-z])-+([0-9])', ...sweeps.map((name) => `deep/${name}`)].flatMap((glob) => ['--only', glob]);
  const { status, json } = cli(['verify', ...core('parallel'), ...only, '--json', '--no-waves', '--out', 'deep']);
  const { level, findings, scenarios, codeCoverage } = json() as Report;
  expect([status, level, findings]).toEqual([0, 'deep', []]);
  const years = scenarios.filter(({ name }) => /years-.*24-hour/.test(name));
  expect(years.reduce((seconds, { simulatedNs }) => seconds + Number(simulatedNs) / 1e9, 0)).toBeGreaterThan(36_525);

  const calendar = join(RTL, 'rtc4_calendar.v');
  const lineOf = (text: string) =>
    readFileSync(calendar, 'utf8')
      .split('\n')
      .findIndex((line) => line.includes(text)) + 1;
  // The registers above W are read elsewhere.
  const unused = lineOf("default: rd_data = 4'h0;");
  expect(codeCoverage!.files.filter(({ neverRan }) => neverRan.length > 0)).toMatchObject([
    { file: calendar, neverRan: [unused] },
  ]);
  expect(codeCoverage!.combinations).toBeGreaterThan(1000);
  const record = readFileSync(join(dir, 'deep/coverage.lcov'), 'utf8')
    .split('end_of_record')
    .find((text) => text.includes(`SF:${calendar}`));
  expect(record).toContain(`DA:${unused},0`);
  expect(record).toContain(`DA:${lineOf('if (year_carry) year')},1`);
});

test('threads change nothing', () => {
  const [one, two] = ['1', '2'].map((jobs) =>
    verify(...core('serial'), '--only', 'deep/long/traffic', '--only', 'deep/long/frames', '--jobs', jobs),
  );
  const work = ({ verdict, transactions, simulatedNs, codeCoverage }: Report) => [
    verdict,
    transactions,
    simulatedNs,
    codeCoverage!.combinations,
  ];
  expect(work(two)).toEqual(work(one));
  expect(one.verdict).toBe('pass');
});

test('the default stays full where time is not free, and says what that leaves out', () => {
  const noise =
    'reg [30:0] noise = 1; always @(posedge clk) noise <= {noise[29:0], noise[30] ^ noise[27]}; wire awake = noise != 0 &&';
  const { level, notes } = verify(...core('parallel', ['wire awake =', noise]), '--only', 'REG-4');
  expect([level, notes.at(-1)]).toEqual([
    'full',
    expect.stringMatching(/not looked for, as .* cannot be skipped: --level deep/),
  ]);
});

test.each([true, false])('each pair of values that a time can hold is written (24-hour mode: %s)', (hours24) => {
  const written = new Set<string>();
  for (const { contents, writes } of pairings(1, hours24)) {
    for (const [address, value] of writes)
      contents.forEach((held, other) => written.add(`${address}=${value} ${other}=${held}`));
  }
  const random = new Random(99);
  const missed = new Set<string>();
  for (let i = 0; i < 3000; i++) {
    const digits = digitsAt(Date.UTC(2000, 0, 1) + random.integer(0, 36_525 * 86_400 - 1) * 1000, hours24);
    for (const pair of digits.flatMap((value, address) =>
      digits.map((held, other) => `${address}=${value} ${other}=${held}`),
    )) {
      if (!written.has(pair)) missed.add(pair);
    }
  }
  expect([...missed]).toEqual([]);
  expect(written).toContain(`${R.CE}=15 ${R.D10}=3`);
});
