import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';

const PARTS = ['MSM6242B', 'MSM62X42B', 'RTC-62421', 'RTC-62423', 'RTC-72421', 'RTC-72423'];

const verilogIn = (folder: string) =>
  readdirSync(join(__dirname, folder))
    .filter((name) => name.endsWith('.v'))
    .map((name) => join(folder, name));
const synthesizable = verilogIn('.');
const sourcesOf = (top: string) => (top.endsWith('_sim') ? [...synthesizable, ...verilogIn('sim')] : synthesizable);

interface Build {
  top: string;
  parameter: string;
  /** A Verilog literal. */
  value: string;
}

const builds: Build[] = ['core', 'pins', 'sim'].flatMap((kind) => [
  ...PARTS.map((part) => ({ top: `rtc4_parallel_${kind}`, parameter: 'PART', value: `"${part}"` })),
  ...['8', '9'].map((value) => ({ top: `rtc4_serial_${kind}`, parameter: 'FIRST_READ_EDGE', value })),
]);
const badBuilds: Build[] = [
  { top: 'rtc4_parallel_pins', parameter: 'PART', value: '"RTC-4513"' },
  { top: 'rtc4_serial_pins', parameter: 'FIRST_READ_EDGE', value: '7' },
];

const missing = (tool: string) => spawnSync(tool, ['-V']).error !== undefined;

function run(tool: string, args: string[]) {
  const { status, stdout, stderr } = spawnSync(tool, args, { cwd: __dirname, encoding: 'utf8' });
  return { status, output: stdout + stderr };
}

// The wrappers have power-on values, as an FPGA does, and a variable delay. Newer Verilators warn of both.
const ifOffered = (flag: string) => (run('verilator', [flag, '--version']).status === 0 ? [flag] : []);
const POWER_ON_VALUES = ifOffered('-Wno-PROCASSINIT');
const VARIABLE_DELAY = ifOffered('--sched-zero-delay');

const tools = {
  verilator: ({ top, parameter, value }: Build) =>
    run('verilator', [
      ...['--lint-only', '-Wall', '--default-language', '1364-2005'],
      ...(top.endsWith('_core') ? [] : POWER_ON_VALUES),
      ...(top.endsWith('_sim') ? ['--timing', ...VARIABLE_DELAY] : []),
      ...['--top-module', top, `-G${parameter}=${value}`, ...sourcesOf(top)],
    ]),
  // The null target writes nothing. Icarus makes whatever `-o` names executable, a device too.
  iverilog: ({ top, parameter, value }: Build) =>
    run('iverilog', ['-g2005', '-Wall', '-t', 'null', '-s', top, `-P${top}.${parameter}=${value}`, ...sourcesOf(top)]),
  yosys: ({ top, parameter, value }: Build) =>
    run('yosys', [
      ...['-q', '-p', `chparam -set ${parameter} ${value} ${top}`],
      ...['-p', `synth_ice40 -top ${top}; check -assert; select -assert-min 100 t:SB_DFF*`],
      ...sourcesOf(top),
    ]),
};

describe.each(['verilator', 'iverilog'] as const)('%s', (tool) => {
  test.skipIf(missing(tool)).each(builds)('has no warning for $top with $parameter=$value', (build) => {
    const { status, output } = tools[tool](build);
    expect(output).not.toMatch(/warning|error/i);
    expect(status).toBe(0);
  });
});

test.skipIf(missing('yosys')).each([
  { top: 'rtc4_parallel_pins', parameter: 'PART', value: '"RTC-72421"' },
  { top: 'rtc4_serial_pins', parameter: 'FIRST_READ_EDGE', value: '8' },
])('yosys synthesizes $top for iCE40', (build) => {
  const { status, output } = tools.yosys(build);
  expect(status, output).toBe(0);
});

describe.each(['verilator', 'iverilog', 'yosys'] as const)('%s', (tool) => {
  test.skipIf(missing(tool)).each(badBuilds)('rejects $parameter=$value', (build) => {
    const { status, output } = tools[tool](build);
    expect(output).toContain(`${build.parameter}_must_be_`);
    expect(status).not.toBe(0);
  });
});
