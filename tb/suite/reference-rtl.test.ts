import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { onPath, ROOT, scratch } from '../support/testing/cli';
import type { Report } from '../verdict/report';

const RTL = join(ROOT, 'model/rtl');
const { dir, cli } = scratch();

const verilogIn = (folder: string) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.v'))
    .map((name) => join(folder, name));
const asPart = (part: string) => ['--part', part, ...(part === 'RTC-4513' ? [] : ['--param', `PART=${part}`])];
const skipReasons = ({ scenarios }: Report) =>
  new Set(scenarios.filter(({ status }) => status === 'skipped').map(({ reason }) => reason));

function passes(args: string[]): Report {
  const { status, stderr, json } = cli(['verify', ...args, '--json']);
  expect(status, stderr).not.toBe(2);
  expect(json().findings).toEqual([]);
  expect(status).toBe(0);
  return json();
}

describe.skipIf(!onPath('verilator'))('with a system clock', () => {
  test.each([
    ['MSM6242B', 'builtin', 'parallel.json'],
    ['RTC-62421', 'builtin', 'parallel.json'],
    ['RTC-72421', 'verilator', 'parallel.json'],
    ['RTC-4513', 'verilator', 'serial.json'],
  ])('the core passes the full suite as the %s in %s', (part, sim, dut) => {
    const report = passes(['--dut', join(RTL, dut), '--sim', sim, '--level', 'full', ...asPart(part)]);
    expect(skipReasons(report)).toEqual(new Set(['the device does not model temperature, voltage levels or XT']));
  });

  test('random stimulus finds and shrinks a fault that needs two register values, which the scenarios miss', () => {
    const copy = join(dir, 'planted');
    cpSync(RTL, copy, { recursive: true });
    const calendar = join(copy, 'rtc4_calendar.v');
    const sound = "4'h2: minute[3:0] <= wr_data;";
    const faulty = `4'h2: begin
      minute[3:0] <= wr_data;
      if (wr_data == 4'd7 && year[3:0] == 4'd3) weekday <= 3'd5;
    end`;
    expect(readFileSync(calendar, 'utf8')).toContain(sound);
    writeFileSync(calendar, readFileSync(calendar, 'utf8').replace(sound, faulty));
    const planted = ['--dut', join(copy, 'parallel.json'), '--sim', 'verilator'];
    passes(planted);

    const found = cli(['verify', ...planted, '--random', '300', '--only', 'random', '--json']);
    expect(found.status).toBe(1);
    const failed = (found.json() as Report).scenarios.filter(({ status }) => status === 'fail');
    expect(failed.length).toBeGreaterThan(0);
    for (const { artifacts } of failed) {
      const vector = artifacts!.vec!;
      const [, afterInitialisation] = readFileSync(resolve(dir, vector), 'utf8').split('end of the initialisation\n');
      expect(afterInitialisation.trim().split('\n').length, afterInitialisation).toBeLessThanOrEqual(10);
      expect(cli(['run', vector, ...planted]).status).toBe(1);
      expect(cli(['run', vector, '--dut', join(RTL, 'parallel.json'), '--sim', 'verilator']).status).toBe(0);
    }
  });
});

describe.skipIf(!onPath('iverilog'))('in Icarus', () => {
  test.each([
    ['MSM6242B', 'rtc4_parallel_sim'],
    ['RTC-72421', 'rtc4_parallel_sim'],
    ['RTC-4513', 'rtc4_serial_sim'],
  ])('the %s with standard pins passes the quick suite, bus timing included', (part, top) => {
    const sources = [...verilogIn(RTL), ...verilogIn(join(RTL, 'sim'))];
    const report = passes([...sources, '--top', top, '--sim', 'icarus', '--level', 'quick', ...asPart(part)]);
    expect(report.scenarios.find(({ name }) => name === 'bus/works-at-the-limits')?.status).toBe('pass');
  });
});
