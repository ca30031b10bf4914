import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { onPath, ROOT, scratch } from '../../support/testing/cli';

const { dir, file, cli } = scratch();
const verilogIn = (folder: string) =>
  readdirSync(join(ROOT, folder)).flatMap((name) => (name.endsWith('.v') ? join(ROOT, folder, name) : []));
const REFERENCE = [...verilogIn('model/rtl'), ...verilogIn('model/rtl/sim')];
const only = (...globs: string[]) => globs.flatMap((glob) => ['--only', glob]);

let exported = 0;
function exportBench(args: string[]) {
  const out = `bench-${++exported}`;
  const result = cli(['export', 'testbench', ...args, '--out', out, '--json']);
  expect(result.stderr).toBe('');
  const facts = result.json();
  const run = () => {
    const runs = facts.commands.map(([program, ...words]: string[]) =>
      spawnSync(program, words, { cwd: join(dir, out), encoding: 'utf8' }),
    );
    for (const { status, stderr } of runs.slice(0, -1)) expect(status, stderr).toBe(0);
    const { status, stdout } = runs.at(-1);
    return { status, stdout, verdicts: stdout.match(/^(PASS|FAIL).*/gm) };
  };
  return { ...facts, run, script: join(dir, facts.files[1]) };
}

function expectPass(bench: ReturnType<typeof exportBench>) {
  const { status, stdout, verdicts } = bench.run();
  expect([status, verdicts], stdout).toEqual([0, [`PASS: all ${bench.checks} checks passed`]]);
}

function expectFail(bench: ReturnType<typeof exportBench>, mismatch: RegExp) {
  const { status, stdout, verdicts } = bench.run();
  expect(stdout).toMatch(mismatch);
  expect([status, verdicts]).toEqual([1, [expect.stringMatching(`^FAIL: \\d+ of ${bench.checks} checks failed$`)]]);
}

function expectCutScriptToFail(bench: ReturnType<typeof exportBench>) {
  writeFileSync(bench.script, readFileSync(bench.script, 'utf8').slice(0, 3000));
  const { status, verdicts } = bench.run();
  expect([status, verdicts]).toEqual([1, ["FAIL: rtc_tb_testbench.txt is missing, cut off or not this testbench's"]]);
}

describe.skipIf(!onPath('iverilog'))('in Icarus Verilog', () => {
  const parallel = [...REFERENCE, '--top', 'rtc4_parallel_sim'];

  test("a clone with the chip's pins passes, also at the limits and through the address latch", () => {
    const selection = only('bus', 'ale', 'standby/clears-hold', 'calendar/century-ends', 'stdp/pulses-at-64-hz');
    const bench = exportBench([...parallel, '--part', '72421', '--param', 'PART=RTC-72421', ...selection]);
    expect(bench.vectors).toEqual(expect.arrayContaining(['bus/works-at-the-limits', 'ale/works-at-the-limits']));
    expectPass(bench);
    expectCutScriptToFail(bench);
  });

  test('a clone that takes the hour mode as another part does fails', () => {
    const bench = exportBench([...parallel, '--part', '72421', ...only('mode/24-hour-alone-switches')]);
    expectFail(bench, /^MISMATCH in mode\/24-hour-alone-switches at \d+ ns: H1\(MODE-4\) is 0001, expected 0011$/m);
  });

  test.each([8, 9])('a serial clone whose first bit comes on edge %i passes only if it says so', (edge) => {
    const describedAs = (firstReadEdge: number) => {
      const params = { FIRST_READ_EDGE: edge };
      const dut = { version: 1, part: '4513', sources: REFERENCE, top: 'rtc4_serial_sim', params, firstReadEdge };
      const selection = only('serial/*idle*', 'irq/reading-cd-clears-it');
      return exportBench(['--dut', file('serial.json', JSON.stringify(dut)), ...selection]);
    };
    expectPass(describedAs(edge));
    expectFail(describedAs(17 - edge), /S1\[\d\]\(SER-6\) is [01x], expected [01]/);
  });

  test('an override goes into the folder of the testbench', () => {
    const overrides = [{ replace: "{year[4], 1'b0}", with: "2'b00" }];
    const dut = { version: 1, part: '6242', sources: REFERENCE, top: 'rtc4_parallel_sim', overrides };
    const bench = exportBench(['--dut', file('changed.json', JSON.stringify(dut)), ...only('calendar/february-ends')]);
    expect(bench.commands[0]).toContainEqual(expect.stringMatching(/^copy-\d+-of-rtc4_calendar\.v$/));
    expectFail(bench, /CAL-4/);
  });

  test('a clocked clone passes', () => {
    const dut = join(ROOT, 'docs/examples/clocked-parallel/dut.json');
    expectPass(exportBench(['--dut', dut, ...only('hold/one-carry-is-kept', 'irq/writing-0-clears-it', 'REG-1')]));
  });

  test('a clone with an adapter is refused', () => {
    const { status, stderr } = cli(['export', 'testbench', '--dut', join(ROOT, 'docs/examples/byte-wide/dut.json')]);
    expect(stderr).toContain('dut.json: bus.type: an adapter is JavaScript');
    expect(status).toBe(2);
  });
});

test.skipIf(!onPath('verilator'))('a clone with tri-state pins passes in Verilator', () => {
  const clone = [...REFERENCE, '--top', 'rtc4_parallel_sim', '--part', 'MSM6242B', '--sim', 'verilator'];
  const bench = exportBench([...clone, ...only('ale/works-at-the-limits', 'irq/writing-0-clears-it')]);
  expectPass(bench);
});

describe.skipIf(!onPath('ghdl'))('in GHDL', () => {
  const example = join(ROOT, 'docs/examples/nibble-serial');
  const source = readFileSync(join(example, 'nibble_rtc.vhd'), 'utf8');
  const clone = (text: string, waivers: object[] = []) => {
    const dut = JSON.parse(readFileSync(join(example, 'dut.json'), 'utf8'));
    const slow = { params: { CLOCK_HZ: 65536 }, clock: { port: 'clk', clocksPerSecond: 65536 } };
    const description = { ...dut, ...slow, sources: [file('clone.vhd', text)], waivers };
    return ['--dut', file('clone.json', JSON.stringify(description)), ...only('calendar/leap-day', 'RAM-1')];
  };
  const faulty = source.replace('mod 4 = 0', 'mod 4 = 1');

  test('a correct clone passes', () => {
    const bench = exportBench(clone(source));
    expectPass(bench);
    expectCutScriptToFail(bench);
  });

  test('a clone without leap years fails', () => {
    expectFail(
      exportBench(clone(faulty)),
      /^MISMATCH in calendar\/leap-day at .*: D1\(CAL-5\) is 0001, expected 1001$/m,
    );
  });

  test('a waiver takes the checks out', () => {
    const bench = exportBench(clone(faulty, [{ match: 'CAL-5', reason: 'no leap years' }]));
    expect(bench.leftOut).toContainEqual({ name: 'calendar/leap-day', reason: 'waived: no leap years' });
    expectPass(bench);
  });

  test('a clone that only VHDL-93 accepts is run with a stop time', () => {
    const bench = exportBench(clone(source.replace(/^architecture .*$/m, '$&\n  signal context : bit;')));
    expect(bench.commands.at(-1).join(' ')).toMatch(/--std=93c .* --stop-time=\d+ns$/);
    expectPass(bench);
  });
});
