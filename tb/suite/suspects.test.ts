import { readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratch } from '../support/testing/cli';
import { hasGtkwave, openInGtkwave } from '../trace/write/testing/gtkwave';
import type { Report } from '../verdict/report';

const { dir, file, cli } = scratch();
const RTL = join(ROOT, 'model/rtl');

/** Verifies a copy of the parallel core in which one line is changed. */
function plant(name: string, right: string, wrong: string, only: string[], places = 1) {
  const dut = JSON.parse(readFileSync(join(RTL, 'parallel.json'), 'utf8'));
  const textOf = (source: string) => readFileSync(join(RTL, source), 'utf8');
  for (const source of dut.sources) file(source, source === name ? textOf(name).replace(right, wrong) : textOf(source));
  const line = textOf(name).split(right)[0].split('\n').length;
  const flags = ['--dut', file('dut.json', JSON.stringify(dut)), '--json', ...only.flatMap((glob) => ['--only', glob])];
  const report: Report = cli(['verify', ...flags]).json();
  const leading = report.causes![0].suspects.slice(0, places).map((one) => ({ ...one, file: basename(one.file) }));
  expect(leading).toContainEqual(expect.objectContaining({ file: name, line, text: expect.stringContaining(wrong) }));
  return { report, why: leading.find((one) => one.file === name && one.line === line)!.why };
}

test('a wrong constant is the first suspect, and the waveform opens at the carry', () => {
  const { report, why } = plant('rtc4_calendar.v', "year_carry ? 5'h01", "year_carry ? 5'h00", ['calendar']);
  expect(why).toMatch(/was 0 at \d+\.\d+.* s; the check passes with 1 for 0$/);

  const shown = report.scenarios.find(({ name }) => name === report.causes![0].scenarios[0])!;
  const saveFile = resolve(dir, shown.artifacts!.gtkw!);
  expect(readFileSync(saveFile, 'utf8')).toContain('[markername] Awent wrong\n[markername] Bread\n');
  if (!hasGtkwave) return;
  const { values } = openInGtkwave(saveFile);
  expect(values).toMatchObject({ year_carry: '1', 'month[4:0]': '12' });
  expect(values.expected).toMatch(/^\d\d-01-01 00:00:00/);
  expect(values.seen).toMatch(/^\d\d-00-01 00:00:00/);
}, 240_000);

test('a term that a condition lacks is found among the signals of its module', () => {
  const { why } = plant('rtc4_carry.v', '(carry_1hz || kept) && !hold &&', '(carry_1hz || kept) &&', [
    'hold',
    'seconds',
  ]);
  expect(why).toMatch(/was true at .*!hold added$/);
}, 240_000);

test('a port connection, which has no cell, can be the suspect', () => {
  const { why } = plant('rtc4_parallel_regs.v', '{hour_carry, minute_carry, add', '{minute_carry, hour_carry, add', [
    'stdp',
  ]);
  expect(why).toMatch(/carries\[2\] and carries\[3\] swapped$/);
}, 240_000);

test('a port that is tied to a constant is a suspect in its own instance', () => {
  const { why } = plant('rtc4_parallel_regs.v', '.round_seconds(round_seconds), .zero', ".round_seconds(1'b0), .zero", [
    'adjust',
    'seconds',
  ]);
  expect(why).toMatch(/round_seconds instead$/);
}, 240_000);

test('a wrong operator is undone', () => {
  const { why } = plant('rtc4_calendar.v', 'weekday + 3', 'weekday - 3', ['calendar/weekday*', 'hours']);
  expect(why).toMatch(/with \+ for -$/);
}, 240_000);

test('a wrong left side is found on its own line', () => {
  const { why } = plant('rtc4_calendar.v', "4'h2: minute[3:0] <= wr", "4'h2: year[3:0] <= wr", ['registers', 'bus']);
  expect(why).toMatch(/with minute.* for year\[3:0\]$/);
}, 240_000);

test('a divider that STOP does not halt is found, though its steps are not recorded', () => {
  // Gating en_32k at either of the two ports that it passes through mends the design as well.
  const { why } = plant(
    'rtc4_divider.v',
    'else if (step) count',
    'else if (en_32k) count',
    ['stop', 'reset', 'seconds'],
    3,
  );
  expect(why).toMatch(/the check passes with .*st(?:op|ep)/);
}, 240_000);

test('a register that is too narrow for its constant is found at its declaration', () => {
  const { why } = plant('rtc4_calendar.v', 'reg [2:0] weekday', 'reg [1:0] weekday', ['calendar/weekday*']);
  expect(why).toMatch(/^makes weekday too narrow for line \d+/);
}, 240_000);
