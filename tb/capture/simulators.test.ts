import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { findPart } from '../../model/parts';
import { onPath, scratch } from '../support/testing/cli';
import { checkCapture, type CheckOptions } from './check-capture';

const { dir } = scratch();
const [VERILOG, VHDL] = ['bench.v', 'bench.vhd'].map((name) => join(__dirname, 'testing', name));

function toolIn(name: string) {
  const cwd = join(dir, name);
  mkdirSync(cwd);
  const run = (tool: string, ...args: string[]) => {
    const { status, stderr } = spawnSync(tool, args, { cwd, encoding: 'utf8' });
    expect(status, stderr).toBe(0);
  };
  return { run, path: (file: string) => join(cwd, file) };
}

async function outcome(path: string, part: string, options: Partial<CheckOptions> = {}) {
  const { verdict, transactions, findings } = await checkCapture(path, { part: findPart(part), ...options });
  // After a broken write STOP is no longer certain, so the reads that follow may draw a warning.
  const hostErred = findings.some(({ side, severity }) => side === 'host' && severity === 'error');
  const counted = findings.filter(({ severity }) => severity === 'error' || !hostErred);
  const words = counted.map(({ side, rule, measuredNs }) => [side, rule, measuredNs].join(' ').trim());
  return { verdict, transactions, findings: words };
}

const expected = (transactions: number, ...findings: string[]) => ({
  verdict: findings.length > 0 ? 'fail' : 'pass',
  transactions,
  findings,
});
const PARALLEL = [expected(6), expected(6, 'host tWW 100'), expected(6, 'device read-value')];
const SERIAL = [expected(5), expected(5, 'host tWH 250'), expected(5, 'device read-value')];
const FAULTS = [
  ['a clean run', 0],
  ['a host that is too quick', 1],
  ['a wrong digit', 2],
] as const;

async function expectBothBuses(path: string, fault: number) {
  expect(await outcome(path, 'RTC-72421')).toEqual(PARALLEL[fault]);
  expect(await outcome(path, 'RTC-4513')).toEqual(SERIAL[fault]);
}

describe.skipIf(!onPath('iverilog'))('Icarus Verilog', () => {
  const { run, path } = toolIn('icarus');
  beforeAll(() => run('iverilog', '-o', 'bench.vvp', VERILOG));

  test.each(FAULTS)('%s', (_, fault) => {
    run('vvp', 'bench.vvp', `+fault=${fault}`);
    return expectBothBuses(path('bench.vcd'), fault);
  });

  test.skipIf(!onPath('fst2vcd'))('its FST', () => {
    run('vvp', 'bench.vvp', '-fst', '+fault=2');
    return expectBothBuses(path('bench.vcd'), 2);
  });

  describe.skipIf(!onPath('sigrok-cli')).each(['vcd', 'csv', 'csv:time=true'])('through sigrok to %s', (format) => {
    test.each(FAULTS)('%s', async (_, fault) => {
      run('vvp', 'bench.vvp', `+fault=${fault}`, '+analyser');
      run('sigrok-cli', '-I', 'vcd:downsample=10000', '-i', 'bench.vcd', '-O', format, '-o', 'export');
      const map = ['a=D3..D0,d=D7..D4,rd_n=D8,wr_n=D9,cs0_n=D10'];
      expect(await outcome(path('export'), 'RTC-72421', { map })).toEqual(PARALLEL[fault]);
      await expect(outcome(path('export'), 'RTC-72421')).rejects.toThrow('Numbered channels');
    });
  });
});

describe.skipIf(!onPath('verilator'))('Verilator', () => {
  const { run, path } = toolIn('verilator');
  const quickBuild = ['-MAKEFLAGS', 'OPT_FAST=-O0 OPT_SLOW=-O0 OPT_GLOBAL=-O0'];
  beforeAll(() => run('verilator', '--binary', '--timing', '--trace', '-Wno-fatal', ...quickBuild, VERILOG));

  test.each(FAULTS)('%s', (_, fault) => {
    run(path('obj_dir/Vbench'), `+fault=${fault}`);
    return expectBothBuses(path('bench.vcd'), fault);
  });
});

describe.skipIf(!onPath('ghdl'))('GHDL', () => {
  const { run, path } = toolIn('ghdl');
  beforeAll(() => run('ghdl', '-a', VHDL));

  test.each(FAULTS)('%s', async (_, fault) => {
    run('ghdl', '--elab-run', 'bench', `-gfault=${fault}`, '--vcd=bench.vcd');
    const wanted = fault === 1 ? expected(6, 'host tWW 119.6') : PARALLEL[fault];
    expect(await outcome(path('bench.vcd'), 'RTC-72421')).toEqual(wanted);
  });
});
