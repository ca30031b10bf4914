import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import type { Freedoms } from '../../../model/core/freedoms';
import { toBitText } from '../../../model/kernel/logic';
import { Random } from '../../../model/kernel/random';
import { toNsText } from '../../../model/kernel/time';
import { findPart } from '../../../model/parts';
import type { Limit, Part } from '../../../model/parts/part';
import { BUS_PINS, PINS } from '../../../model/parts/pins';
import { onPath, scratch } from '../../support/testing/cli';
import { Bench } from '../../bench/bench';
import { modelDevice } from '../../bench/model-device';
import { StepPlayer } from '../../bench/step-player';
import { VectorFile } from '../../vector/vector-file';
import { checkerName, makeChecker } from './make-checker';

const { dir, file, cli } = scratch();

interface Stimulus {
  text: string;
  freedoms?: Partial<Freedoms>;
}

function build(part: Part) {
  const name = checkerName(part);
  const pins = BUS_PINS[part.bus].filter((pin) => pin !== 'stdp');
  const ports = pins.map((pin) => `.${pin}(pins[${PINS[pin].offset}+:${PINS[pin].width}])`);
  if (part.bus === 'parallel') ports.push('.vdd_ok(pins[14])');
  const replay = `\`timescale 1ns / 1ps
module replay;
  reg [14:0] pins, next;
  reg [63:0] at;
  wire [31:0] violations;
  ${name} watch (${ports.join(', ')}, .violations(violations));
  initial begin
    while ($fscanf(32'h8000_0000, " %d %b", at, next) == 2) #(at - $time) pins = next;
    #1 $display("total %0d", violations);
  end
endmodule`;
  const sources = [file(`${name}.v`, makeChecker(part).text), file('replay.v', replay)];
  execFileSync('iverilog', ['-g2005', '-o', join(dir, name), ...sources]);
}

/** For each broken limit, its first violation and how many there were: by our checker, and by the exported one. */
async function judge(part: Part, { text, freedoms }: Stimulus) {
  const changes: string[] = [];
  let [levels, vddOk] = ['', 1];
  const note = () => changes.push(`${toNsText(bench.now)} ${vddOk}${levels}`);
  const watcher = {
    pins: (pins: number) => void ((levels = toBitText(pins, 14)), note()),
    condition: (_: string, volts: number) => void ((vddOk = Number(volts >= 4)), note()),
  };
  const bench: Bench = new Bench({ part, device: modelDevice(part, { freedoms }), watch: () => [watcher] });
  await bench.plug();
  await new StepPlayer(bench).play(
    new VectorFile('stimulus', part, [text.replaceAll(';', '\n')]).batches(),
    'stimulus',
  );
  await bench.drain();
  const findings = (await bench.close()).findings.filter(({ rule }) => rule in part.limits);
  const ours = Object.fromEntries(
    findings.map(({ side, rule, timeNs, measuredNs, limitNs, count }) => [
      `${side} ${rule}`,
      { timeNs: Number(timeNs), measuredNs: measuredNs! + 0, limitNs, count },
    ]),
  );

  const printed = execFileSync('vvp', [join(dir, checkerName(part))], { input: changes.join('\n'), encoding: 'utf8' });
  const lines = [...printed.matchAll(/the (\w+) breaks (\S+) at (\S+) ns: (\S+) ns, and must be at \w+ (\d+) ns/g)];
  const theirs: typeof ours = {};
  for (const [, side, rule, ...figures] of lines) {
    const [timeNs, measuredNs, limitNs] = figures.map(Number);
    (theirs[`${side} ${rule}`] ??= { timeNs, measuredNs, limitNs, count: 0 }).count++;
  }
  expect(printed).toContain(`total ${lines.length}\n`);
  return { ours, theirs };
}

const SET_UP = 'timing relaxed; write CF 7; write CF 6; write Y1 5 A';
const TRAFFIC = 'write Y1 5 A; read Y1; read Y10; write Y1 6; read Y1; wait 1us; write Y1 9; wait 1us';
const LATCHED = ['tAW-ALE', 'tAS', 'tAH', 'tALW', 'tALR', 'tWAL', 'tRAL'];

/** Traffic in which the interval of this limit is `ns`. */
function stimulus(part: Part, { rule }: Limit, side: string, ns: number): Stimulus {
  const steps = (text: string, freedoms?: Partial<Freedoms>) => ({ text: `${SET_UP}; ${text}`, freedoms });
  if (side === 'device') return steps(TRAFFIC, rule === 'tRD' ? { readDelayNs: ns } : { floatDelayNs: ns });
  const standby = (fall: number, rise: number) =>
    `wait 5us; pin cs1 0; wait ${fall}ns; vdd 3; wait 5us; vdd 5; wait ${rise}ns; pin cs1 1; wait 5us`;
  const special: Record<string, string> = {
    tC1S: `timing limits; wait 5us; pin cs1 0; wait 1us; pin cs1 1; wait ${ns}ns; write Y1 1`,
    tC1H: `timing limits; write Y1 1; wait ${ns}ns; pin cs1 0`,
    tCDR: standby(ns, 5000),
    tR: standby(5000, ns),
    tRF: `wait 1us; pin ce x; wait ${ns}ns; pin ce 1; wait 1us; pin ce 0`,
    tCKS: `wait 1us; pin clk 1; wait ${ns}ns; pin ce 1; wait 1us; pin ce 0`,
    tCKH: `wait 1us; pin ce 1; wait 1us; pin ce 0; wait ${ns}ns; pin clk 1`,
    tCS: `wait 1us; pin data 1; wait 1us; pin ce 1; wait ${ns}ns; pin clk 1; wait 1us; pin ce 0`,
    tCH: `wait 1us; pin data 1; pin ce 1; wait 1us; pin clk 1; wait ${ns}ns; pin ce 0`,
    tRCV: `timing limits; timing tDR 0; timing tRCV ${ns}; write Y1 5 A`,
  };
  const bus = LATCHED.includes(rule) ? 'bus ale; ' : '';
  return steps(special[rule] ?? `timing limits; ${bus}timing ${rule} ${ns}; ${TRAFFIC}`);
}

const sidesOf = (part: Part, { rule, bound }: Limit) =>
  bound === 'min' || rule === 'tRF'
    ? ['host']
    : rule === 'tRD' && part.bus === 'parallel'
      ? ['host', 'device']
      : ['device'];

describe.skipIf(!onPath('iverilog')).each(['MSM6242B', 'RTC-62421', 'RTC-72421', 'RTC-4513'])('%s', (name) => {
  const part = findPart(name);
  const limits = Object.values<Limit>(part.limits);
  beforeAll(() => build(part));

  const cases = limits.flatMap((limit) => sidesOf(part, limit).map((side) => [limit.rule, side, limit] as const));
  test.each(cases)('%s of the %s passes at its limit and fails 1 ns past it', async (rule, side, limit) => {
    const atLimit = await judge(part, stimulus(part, limit, side, limit.ns));
    expect(atLimit).toEqual({ ours: {}, theirs: {} });

    const ns = limit.ns + (side === 'device' || rule === 'tRF' ? 1 : -1);
    const { ours, theirs } = await judge(part, stimulus(part, limit, side, ns));
    expect(theirs[`${side} ${rule}`]).toMatchObject({ measuredNs: ns, limitNs: limit.ns });
    expect(theirs).toEqual(ours);
  });

  test('agrees on traffic with random intervals', async () => {
    const random = new Random(1);
    const inCycles = limits.filter(({ rule }) => !['tC1S', 'tC1H', 'tCDR', 'tR', 'tRZ', 'tRF'].includes(rule));
    const modes = part.bus === 'serial' ? ['idle-low', 'idle-high'] : ['direct', 'ale'];
    let broken = 0;
    for (let run = 0; run < 10; run++) {
      const bursts = Array.from({ length: 8 }, () => {
        const { rule, ns } = random.pick(inCycles);
        const interval = Math.max(1, ns + random.integer(-20, 5));
        return `timing limits; timing ${rule} ${interval}; bus ${random.pick(modes)}; ${TRAFFIC}`;
      });
      const { ours, theirs } = await judge(part, { text: [SET_UP, ...bursts].join(';') });
      expect(theirs).toEqual(ours);
      broken += Object.keys(ours).length;
    }
    expect(broken).toBeGreaterThan(10);
  });
});

test.skipIf(!onPath('verilator')).each(['72421', '4513'])('Verilator accepts the checker of the %s', (part) => {
  const { files, module } = cli(['export', 'checker', '--part', part, '--json']).json();
  expect(files).toEqual([join('out', `rtc_${part}_timing.v`)]);
  const flags = ['--lint-only', '--timing', '--top-module', module];
  expect(execFileSync('verilator', [...flags, ...files], { cwd: dir, encoding: 'utf8' })).not.toContain('%');
});
