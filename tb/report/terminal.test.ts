import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import type { Finding, RuleResult } from '../verdict/report';
import { terminalReport } from './terminal';
import {
  FAILED_RUN,
  MARKUP,
  report,
  reportFullOf,
  scenario,
  SHORT_WRITE,
  WRONG_MONTH,
} from '../verdict/testing/samples';
import { shellCommand } from '../support/phrases';

const plain = { colour: false };

test('notes and failures come first, then short sections, then the verdict', () => {
  expect(terminalReport(FAILED_RUN, { ...plain, files: ['out/report.html'] })).toMatchInlineSnapshot(`
    "Notes
      the device keeps its own time

    FAIL calendar/february-ends  CAL-4: February has 28 days in an ordinary year
      at 1.000 412 s, device side  read-value: read MO10 MO1 = 01, expected 03
        context   set 97-02-28 23:59:59, one second later 98-01-01 00:00:00
      replay    rtc-tb run out/february.vec --dut 'my clone'\\''s.json'
      view      gtkwave out/february.gtkw

    FAIL bus/write
      at 48.210 us, host side, 3 times  tWW: the write pulse is too short
        measured  119 ns, limit 120 ns

    Warnings
      test-bit: TEST was set (hold/one-carry-is-kept at 480 ns, host side)

    Could not be judged
      stop/freezes
        | the simulator stopped:
        | ::error::$finish at clone.v:12

    Skipped
      standby/clears-hold, standby/floats: the device has no CS1

    Rules without a verdict
      not applicable: tRD, tDR: the device is clocked
      not checked: tAS: ALE was not used

    Omitted features
      standby

    Waivers
      adjust/*  excused 1 failure          no ADJ yet
      tDH       stale: it excused nothing  fixed in the next board

    Coverage
      requirements: 1 passed, 1 failed
      bins: 10 of 12 hit
        month ends  10/12  missed April; June

    Reports
      out/report.html

    FAIL  RTC-72421, clone.v, full, seed 7: 1 passed, 2 failed, 1 not judged, 1 waived, 2 skipped; 2 errors, 2 warnings; 1,204 transactions in 31.500 s of RTC time
    "
  `);
});

test('a capture gets its margins, signals and frequency', () => {
  const capture = report({
    command: 'check',
    verdict: 'fail',
    subject: 'board.vcd',
    findings: [{ ...SHORT_WRITE, measuredNs: 119.60000000009 }],
    rules: FAILED_RUN.rules.slice(0, 2),
    mapping: { a: 'top.addr', wr_n: 'top.nWR' },
    frequency: { ppm: 11.57401, uncertaintyPpm: 0.25, from: 'STD.P' },
    artifacts: { gtkw: 'out/board.gtkw' },
  });
  expect(terminalReport(capture, plain)).toMatchInlineSnapshot(`
    "FAIL tWW
      at 48.210 us, host side, 3 times  the write pulse is too short
        measured  119.6 ns, limit 120 ns
      view      gtkwave out/board.gtkw

    Margins, tightest first
      tWW  slack   -1 ns  host  limit 120 ns
      tDS  slack 20.4 ns  host  limit 80 ns

    Signals
      a     top.addr
      wr_n  top.nWR

    Frequency
      +11.574 ppm ± 0.25 ppm, from STD.P

    FAIL  RTC-72421, board.vcd: 1 error; 1,204 transactions in 31.500 s of RTC time
    "
  `);
});

test('a clean run is one line, and says where its waveform is if it has one', () => {
  const verdict = 'PASS  RTC-72421, clone.v: 1 passed; 1,204 transactions in 31.500 s of RTC time\n';
  expect(terminalReport(report({ scenarios: [scenario('a')] }), plain)).toBe(verdict);
  const kept = report({ scenarios: [scenario('a', { artifacts: { gtkw: '-a.gtkw' } })] });
  expect(terminalReport(kept, plain)).toBe(`Waveforms\n  gtkwave ./-a.gtkw\n\n${verdict}`);
});

test('of 60 failures, ten are shown in full and the others on a line each', () => {
  const names = Array.from({ length: 60 }, (_, i) => `calendar/month-${i}`);
  const lines = terminalReport(
    report({
      verdict: 'fail',
      scenarios: names.map((name) => scenario(name, { status: 'fail' })),
      findings: names.flatMap((name) => Array(8).fill({ ...WRONG_MONTH, scenario: name, context: undefined })),
    }),
    plain,
  ).split('\n');
  expect(lines.filter((line) => line.startsWith('FAIL calendar/'))).toHaveLength(10);
  expect(lines.filter((line) => line === '  and 5 more errors: read-value')).toHaveLength(10);
  expect(lines).toContain('50 more failures');
  expect(lines).toContain('  calendar/month-59  CAL-4  read MO10 MO1 = 01, expected 03');
  expect(lines.length).toBeLessThan(180);
});

test('figures are given once: on lines of their own, unless the message has them', () => {
  const detailsOf = (finding: Finding) =>
    terminalReport(report({ findings: [finding] }), plain).match(/(?<=^ {4}).*/gm);
  expect(detailsOf({ ...SHORT_WRITE, message: 'it takes 119 ns, and must be 120 ns' })).toBeNull();
  expect(detailsOf({ ...WRONG_MONTH, message: 'wrong month', context: undefined })).toEqual([
    'expected  03',
    'seen      01',
  ]);
});

test('a long note is wrapped', () => {
  const lines = terminalReport(report({ notes: ['word '.repeat(40)] }), plain).split('\n');
  expect(lines.slice(1, 3)).toEqual([`  ${'word '.repeat(23).trim()}`, `    ${'word '.repeat(17).trim()}`]);
});

test('a waiver is not called stale in one shard, since another may need it', () => {
  const shard = report({ shard: { index: 1, count: 2 }, waivers: FAILED_RUN.waivers });
  expect(terminalReport(shard, plain)).toContain('tDH       not used in this shard');
});

test("a user's text cannot colour the terminal or begin a line", () => {
  const text = terminalReport(reportFullOf('a\x1b[2J\n::error::b'), plain);
  expect(text).toContain('FAIL a\\x1b[2J ::error::b');
  expect(text).not.toContain('\x1b');
  expect(text).not.toMatch(/^\s*::/m);
});

test('colour is used when asked for', () => {
  expect(terminalReport(FAILED_RUN, { colour: true })).toContain('\x1b[31m\x1b[1mFAIL');
});

test.skipIf(process.platform === 'win32')('a shell reads a quoted command as the same words', () => {
  const words = ['plain.vec', '', 'two words', "it's", '$HOME `id` *', '~', MARKUP];
  const { stdout } = spawnSync('sh', ['-c', shellCommand(['printf', '%s\\n', ...words])], { encoding: 'utf8' });
  expect(stdout).toBe(`${words.join('\n')}\n`);
});

test('a rule is named once, with its side if the sides differ, and a long list is cut', () => {
  const rule = (name: string, side: RuleResult['side'], status: RuleResult['status']) => ({ rule: name, side, status });
  const rules = [
    ...[rule('tRD', 'host', 'not applicable'), rule('tRD', 'device', 'not applicable')],
    ...[rule('tDR', 'host', 'passed'), rule('tDR', 'device', 'not applicable')],
    ...[...'abcdefg'].map((name) => rule(name, 'host', 'not checked')),
  ];
  expect(terminalReport(report({ rules }), plain)).toContain(
    '  not applicable: tRD, tDR (device)\n  not checked: a, b, c, d, and 3 more\n',
  );
});

test.each([{ only: ['hold'] }, { level: 'quick' }, { command: 'check' }] as Partial<typeof FAILED_RUN>[])(
  'a run with %j does not list the bins that it missed',
  (part) => expect(terminalReport({ ...FAILED_RUN, ...part }, plain)).not.toContain('missed'),
);

test.each([[[]], [[WRONG_MONTH]]])('a scenario whose simulator died is shown once, with its lines', (earlier) => {
  const reason = 'it died:\nlast line';
  const findings = [...earlier, { ...WRONG_MONTH, rule: 'simulation', message: reason }];
  const scenarios = [scenario('calendar/february-ends', { status: 'error', reason })];
  const text = terminalReport(report({ findings, scenarios }), plain);
  expect(text.match(/february-ends|it died/g)).toEqual(['february-ends', 'it died']);
  expect(text).toMatch(/\| it died:\n +\| last line/);
  expect(text.includes('read MO10 MO1')).toBe(earlier.length > 0);
});

test("the replay of a captured device's fault asks for the device", () => {
  const artifacts = { replay: ['rtc-tb', 'run', 'bad.vec'] };
  const capture = report({ command: 'check', verdict: 'fail', findings: [WRONG_MONTH, SHORT_WRITE], artifacts });
  expect(terminalReport(capture, plain).match(/rtc-tb run.*/g)).toEqual([
    'rtc-tb run bad.vec --dut YOUR-CLONE.dut.json',
    'rtc-tb run bad.vec',
  ]);
});
