import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { allX, type Logic, toBitText } from '../../model/kernel/logic';
import { fromNs, type Time, toNsText } from '../../model/kernel/time';
import type { Part } from '../../model/parts/part';
import { PIN_BITS } from '../../model/parts/pins';
import { capabilityFor } from '../bench/applicability';
import { Bench } from '../bench/bench';
import { runOnBench } from '../bench/outcome';
import { Session } from '../bench/session';
import type { EngineName } from '../dut/request';
import { onPath, ROOT, scratch } from '../support/testing/cli';
import type { Step } from '../vector/step';
import { compileDut, describeDut } from '.';
import { chooser } from './testing/random-hdl';

const { dir, file } = scratch();
const RTL = join(ROOT, 'model/rtl');
const CORE = JSON.parse(readFileSync(join(RTL, 'parallel.json'), 'utf8'));

/** Any accesses at all, legal or not, around the carries of a year's end. */
function traffic(seed: number, part: Part, seconds: number): Step[] {
  const { int, pick } = chooser(seed);
  const write = (address: number, ...values: number[]): Step => ({ kind: 'write', address, values });
  const wait = (ns: number): Step => ({ kind: 'wait', duration: fromNs(ns) });
  const any = (): Step[] =>
    pick<Step[]>([
      [write(int(0, 12), int(0, 1))],
      [write(13, pick([0, 1, 2, 4, 5, 6, 10]))],
      [write(14, int(0, 15))],
      [write(15, pick([4, 5, 6, 0])), wait(int(0, 99_000)), write(15, 4)],
      [{ kind: 'read', address: int(0, 15), expected: new Array(int(1, 16)).fill(allX(0xf)) }],
      [wait(int(1, 40_000))],
      [wait(int(1, 9_000_000))],
      [
        { kind: 'condition', name: 'crystal', value: 0 },
        wait(int(1, 200_000)),
        { kind: 'condition', name: 'crystal', value: 1 },
      ],
      part.bus === 'parallel'
        ? [
            wait(2000),
            { kind: 'pin', pin: 'cs1', value: 0 },
            wait(int(1, 99_000)),
            { kind: 'pin', pin: 'cs1', value: 1 },
            wait(2000),
          ]
        : [],
    ]);
  const start = [write(15, 7), write(13, 2, 0), write(0, 9, 5, 9, 5, 3, 2, 1, 3, 2, 1, 9, 9, 6), write(15, 4)];
  return [...start, wait(seconds * 1e9), ...Array.from({ length: 150 }, any).flat()];
}

async function pinsIn(sim: EngineName, path: string) {
  const dut = await describeDut({ dut: path, sources: [], sim });
  const device = await compileDut(dut);
  return async (seed: number, seconds: number, first: Step[] = []) => {
    const seen: string[] = [];
    let last = '';
    const see = (now: Time, pins: Logic) => {
      // A register without a reset is X in Icarus, and 0 here as in Verilator.
      const levels = toBitText(pins, PIN_BITS).replaceAll('x', '0');
      if (levels !== last) seen.push(`${toNsText(now)} ${(last = levels)}`);
    };
    const bench = new Bench({
      part: dut.part,
      device,
      watch: (now) => [
        {
          pins: (pins) => see(now, pins),
          transaction: (kind, address, value) => void seen.push(`${toNsText(now)} ${kind} ${address} ${value}`),
        },
      ],
    });
    const steps = [...first, ...traffic(seed, dut.part, seconds)].filter((step) => {
      const needed = capabilityFor(step);
      return !needed || device.traits.has.has(needed);
    });
    const session = new Session(bench);
    const { result } = await runOnBench(bench, 'agreement', async () => {
      for (const step of steps) await session.play(step);
    });
    expect(result.status).not.toBe('error');
    return seen;
  };
}

const wrapper = file(
  'pins.json',
  JSON.stringify({
    ...CORE,
    ...{ $schema: undefined, pins: undefined, supply: undefined, top: 'rtc4_parallel_pins' },
    sources: readdirSync(RTL).flatMap((name) => (name.endsWith('.v') ? join(RTL, name) : [])),
  }),
);

describe.each([
  [
    'icarus',
    'iverilog',
    [
      'docs/examples/clocked-parallel/dut.json',
      'docs/examples/byte-wide/dut.json',
      'tb/suite/testing/legal/async.json',
      wrapper,
    ],
  ],
  ['verilator', 'verilator', []],
] as const)('the built-in engine and %s', (sim, program, more) => {
  test.skipIf(!onPath(program)).each(['model/rtl/parallel.json', 'model/rtl/serial.json', ...more])(
    'give the same pins at the same times for %s',
    async (name) => {
      const path = name === wrapper ? name : join(ROOT, name);
      const [ours, theirs] = [await pinsIn('builtin', path), await pinsIn(sim, path)];
      for (const seed of [1, 2]) {
        const seen = await ours(seed, seed === 1 ? 0.99 : 0);
        expect(seen).toEqual(await theirs(seed, seed === 1 ? 0.99 : 0));
        expect(seen.length).toBeGreaterThan(200);
      }
    },
  );
});

test.skipIf(!onPath('yosys') || !onPath('iverilog'))('they agree on mechanical mutants too', async () => {
  const count = Number(process.env.RTC_TB_SEEDS ?? 12);
  const read = `read_verilog ${CORE.sources.join(' ')}; hierarchy -top ${CORE.top}; proc -norom; flatten; opt -nodffe -nosdff; pmuxtree`;
  const yosys = (script: string) => execFileSync('yosys', ['-q', '-p', `${read}; ${script}`], { cwd: RTL });
  yosys(`mutate -list ${count} -seed 1 -o ${join(dir, 'list.ys')} t:$dff %n`);
  // The supply in millivolts picks the mutant, so that one build serves all.
  const mutations = readFileSync(join(dir, 'list.ys'), 'utf8')
    .trim()
    .split('\n')
    .map((line, i) => `${line} -ctrl mv 13 ${5001 + i}`);
  yosys(`${mutations.join('; ')}; setundef -zero -init; opt_clean; write_verilog -noattr ${join(dir, 'mutants.v')}`);
  const supply = { ...CORE.supply, vdd: { port: 'mv', unit: 'millivolts' } };
  const path = file('mutants.json', JSON.stringify({ ...CORE, $schema: undefined, sources: ['mutants.v'], supply }));
  const [ours, theirs] = [await pinsIn('builtin', path), await pinsIn('icarus', path)];
  const behaviours = new Set<string>();
  for (let mutant = 0; mutant <= count; mutant++) {
    const choose: Step[] = [{ kind: 'condition', name: 'vdd', value: 5 + mutant / 1000 }];
    const seen = await ours(3, 0, choose);
    expect(seen, mutations[mutant - 1]).toEqual(await theirs(3, 0, choose));
    behaviours.add(seen.join());
  }
  expect(behaviours.size).toBeGreaterThan(count / 4);
});
