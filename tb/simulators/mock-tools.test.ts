import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { findPart } from '../../model/parts';
import { planClocking } from '../dut/clocking';
import type { Design, Sources } from '../dut/design';
import type { Dut } from '../dut/dut';
import { standardDescription } from '../dut/dut-file';
import { defaultBus } from '../dut/schema';
import { scratch } from '../support/testing/cli';
import { compileInSimulator } from './compile';
import { elaborate } from './elaborate';
import { OUTPUTS } from './testing/outputs';

// No harness is run here, so its inputs do not matter.
vi.mock('../dut/run/input-plan', () => ({ initialInputs: () => '0' }));

const { dir, file } = scratch();
const { platform } = process;
const CALLS = join(dir, 'calls');
const sourcesOf = (name: string): Sources => ({
  language: name.endsWith('.v') ? 'verilog' : 'vhdl',
  files: [join(OUTPUTS, name)],
  ...{ includes: [], defines: {}, params: {}, flags: {}, folder: OUTPUTS },
});

/** Each plays back what the real tool wrote, with CRLF. */
const PRELUDE = `const fs = require('fs'), args = process.argv.slice(2), has = (flag) => args.includes(flag);
const after = (flag) => args[args.indexOf(flag) + 1], refuse = (text) => { console.error(text); process.exit(1); };
const played = (name) => fs.readFileSync(${JSON.stringify(OUTPUTS)} + '/' + name + '.txt', 'utf8').replaceAll('\\n', '\\r\\n');
const link = (path) => fs.writeFileSync(path.replace(/(\\.exe)?$/, process.env.SUFFIX ?? ''), '');
fs.appendFileSync(${JSON.stringify(CALLS)}, [require('path').basename(process.argv[1]), ...args].join(' ') + '\\n');`;
const ICARUS = `if (has('-o')) fs.writeFileSync(after('-o'), played('icarus-13.vvp'));
const list = args.find((arg) => arg.startsWith('-Mall='));
if (list) fs.writeFileSync(list.slice(6), played('icarus-13.files'));`;
const verilator = (version: string) => `if (has('--version')) console.log('Verilator ${version}');
const gone = '${version}' < '5.022' ? '--json-only' : '--xml-only';
if (has(gone)) refuse('%Error: Invalid option: ' + gone);
if (has('--xml-only')) fs.writeFileSync(after('--xml-output'), played('verilator-${version}.xml'));
if (has('--json-only')) fs.writeFileSync(after('--json-only-output'), played('verilator-${version}.tree'));
if (has('--json-only')) fs.writeFileSync(after('--json-only-meta-output'), played('verilator-${version}.meta'));
if (has('--build')) link(after('--Mdir') + '/' + after('-o'));`;
const ghdl = (backEnd: string) => `if (has('--version')) console.log('GHDL 6.0.0\\r\\n ${backEnd} code generator\\r');
if (has('--dump-rti')) process.stdout.write(played('ghdl-2-and-6'));
if (has('-m')) fs.copyFileSync(process.argv[1], after('-o').replace(/(\\.exe)?$/, process.env.SUFFIX ?? ''));`;

function install(tools: Record<string, string>) {
  for (const [name, code] of Object.entries(tools))
    chmodSync(file(`bin/${name}`, `#!${process.execPath}\n${PRELUDE}\n${code}`), 0o755);
}

/** Windows itself adds `.exe` to the name of a program that it starts. */
const installExe = (tools: Record<string, string>) => {
  for (const [name, code] of Object.entries(tools)) install({ [name]: code, [`${name}.exe`]: code });
};

function dutOf(design: Design, clocksPerSecond?: number): Dut {
  const bus = defaultBus('strobes');
  const description = standardDescription({ sources: [] });
  const clock = { port: 'clk', clocksPerSecond: clocksPerSecond ?? 256, enables: [] };
  const clocking = planClocking({ ...description, file: { ...description.file, clock } }, bus);
  const wiring = { inputWidth: 64, outputs: [], connections: [], enables: [] };
  return { label: 'clock', part: findPart('4513'), design, bus, clocking, wiring } as unknown as Dut;
}
const build = async (name: string, internals = false) =>
  compileInSimulator(dutOf(await elaborate(sourcesOf(name))), { internals });
const calls = () => readFileSync(CALLS, 'utf8');

beforeEach(() => {
  for (const name of ['bin', 'cache', 'calls']) rmSync(join(dir, name), { recursive: true, force: true });
  mkdirSync(join(dir, 'bin'));
  vi.stubEnv('PATH', join(dir, 'bin'));
  vi.stubEnv('XDG_CACHE_HOME', join(dir, 'cache'));
  vi.stubEnv('GHDL_BACKEND', '');
});
afterEach(() => {
  vi.unstubAllEnvs();
  Object.defineProperty(process, 'platform', { value: platform });
});

test.each([
  ['5.006', '--trace'],
  ['5.048', '--trace-vcd'],
])('Verilator %s gets only the flags that it has', async (version, trace) => {
  install({ verilator: verilator(version), make: '' });
  expect((await build('clock.v', true)).title).toBe('Verilator');
  expect(calls()).toContain(` ${trace} `);
});

describe('a design that is refused', () => {
  test.each([
    ['alone', `refuse('no');`],
    ['in its harness', `if (has('rtc_tb_harness')) refuse('no');`],
  ])('%s goes to the next simulator', async (_, refusal) => {
    install({ iverilog: refusal + ICARUS, verilator: verilator('5.048'), make: '' });
    expect((await build('clock.v')).title).toBe('Verilator');
  });

  test.each([
    ['alone', ''],
    ['in its harness', `if (has('rtc_tb_harness') || has('--build'))`],
  ])("%s by all gets the first one's message", async (_, when) => {
    install({
      iverilog: `${when} refuse('first');${ICARUS}`,
      verilator: `${when} refuse('second');${verilator('5.048')}`,
      make: '',
    });
    const { message } = await build('clock.v').catch((error) => error);
    expect(message).toMatch(/^Icarus Verilog cannot compile the design:\nfirst/);
    expect(message).not.toContain('second');
  });

  test('stays with the simulator that the user named', async () => {
    install({ iverilog: `if (has('rtc_tb_harness')) refuse('no');${ICARUS}`, verilator: verilator('5.048'), make: '' });
    const design = await elaborate(sourcesOf('clock.v'), undefined, 'icarus');
    await expect(compileInSimulator(dutOf(design), {})).rejects.toThrow('Icarus Verilog cannot compile');
  });

  test("by GHDL's faster back end goes to its default one", async () => {
    install({ ghdl: ghdl('mcode'), 'ghdl-llvm': `if (has('-m')) refuse('no linker');${ghdl('llvm')}` });
    await compileInSimulator(dutOf(await elaborate(sourcesOf('clock.vhd')), 262_144), {});
    expect(calls()).toMatch(/^ghdl-llvm -m .*\nghdl -c .* -e rtc_tb_harness\n$/m);
  });
});

describe('on Windows', () => {
  beforeEach(() => {
    Object.defineProperty(process, 'platform', { value: 'win32' });
    vi.stubEnv('SUFFIX', '.exe');
  });

  test("Icarus Verilog's list of files is read", async () => {
    installExe({ iverilog: ICARUS });
    const { dependencies } = await elaborate(sourcesOf('clock.v'));
    expect(dependencies.map((path) => existsSync(path))).toEqual([true, true]);
  });

  test.each(['perl', 'verilator_bin'])('Verilator is started through %s, and builds an .exe', async (program) => {
    install({ verilator: `refuse('not a Win32 application');` });
    installExe({ [program]: verilator('5.048'), make: '' });
    expect((await build('clock.v')).title).toBe('Verilator');
    expect(calls()).toContain(program === 'perl' ? `perl ${join(dir, 'bin/verilator')} --cc` : 'verilator_bin --cc');
  });

  test.each(['mcode', 'llvm'])('GHDL works with %s', async (backEnd) => {
    installExe({ ghdl: ghdl(backEnd) });
    const design = await elaborate(sourcesOf('clock.vhd'));
    expect(design.ports.map(({ name }) => name)).toEqual(['CE', 'D', 'Count', 'Ready']);
    expect((await compileInSimulator(dutOf(design), {})).title).toBe('GHDL');
  });
});

test.each([
  ['linux', 'sudo apt install ghdl'],
  ['darwin', 'https://github.com/ghdl/ghdl/releases'],
  ['win32', 'pacman -S mingw-w64-ucrt-x86_64-ghdl-mcode'],
])('on %s a missing simulator comes with its hint', async (value, hint) => {
  Object.defineProperty(process, 'platform', { value });
  await expect(elaborate(sourcesOf('clock.vhd'))).rejects.toThrow(hint);
});
