import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileDut, describeDut } from '../../tb/rtl';
import { jobOf, runSuite, selectScenarios } from '../../tb/suite/run-suite';
import { ROOT, type Row, rtcTb, type Stopwatch } from './measure';

const RTL = join(ROOT, 'model/rtl');
const DUT = join(RTL, 'parallel.json');
const CORE = readdirSync(RTL)
  .filter((name) => name.endsWith('.v'))
  .map((name) => join(RTL, name));
const BARE = [join(__dirname, 'bare_clock.v'), ...CORE];
const GOAL = { atMost: 1.5 };

const verify = (dut: string, sim: string, jobs: number = 1): string[] =>
  rtcTb('verify', '--dut', dut, '--sim', sim, '--jobs', String(jobs));
const peerWith = (simulator: string, clocks: number): string =>
  `${simulator} with no bench, ${Math.round(clocks / 1e6)} million clocks`;

/** Also leaves the design that Verilator compiled in the cache. */
async function clocksOfFullRun(path: string): Promise<number> {
  const dut = await describeDut({ dut: path, sim: 'verilator', sources: [] });
  const device = await compileDut(dut);
  await runSuite(selectScenarios(dut.part).map(jobOf), { part: dut.part, device, jobs: 2 });
  return device.clocksRun;
}

function verilatorRow(watch: Stopwatch, work: string, dut: string, clocks: number): Row {
  const flags = [
    '--binary',
    '--timing',
    '-O3',
    '-Wno-fatal',
    '--top-module',
    'bare_clock',
    '--Mdir',
    'bare',
    '-o',
    'bare',
  ];
  watch.run(['verilator', ...flags, `-DCLOCKS=${clocks}`, ...BARE]);
  const [ours, theirs] = watch.compare(verify(dut, 'verilator'), ['bare/bare']);
  return { work, ours, peer: peerWith('Verilator', clocks), theirs, goal: GOAL };
}

export async function* verifyRows(watch: Stopwatch): AsyncGenerator<Row> {
  const clocks = await clocksOfFullRun(DUT);
  yield verilatorRow(watch, '`verify --jobs 1`, clocked reference RTL, one clock a tick, Verilator', DUT, clocks);

  watch.run([...verify(DUT, 'icarus'), '--only', 'REG-1']);
  watch.run(['iverilog', `-DCLOCKS=${clocks}`, '-s', 'bare_clock', '-o', 'bare.vvp', ...BARE]);
  const [ours, theirs, twoJobs] = watch.compare(verify(DUT, 'icarus'), ['vvp', 'bare.vvp'], verify(DUT, 'icarus', 2));
  yield { work: 'The same in Icarus', ours, peer: peerWith('Icarus', clocks), theirs, goal: GOAL };
  yield { work: 'The same with `--jobs 2`', ours: twoJobs, peer: '`--jobs 1`', theirs: ours, goal: { faster: 1.7 } };

  // With more clocks the cost of each shows, rather than that of starting and steering the simulators.
  const faster = join(watch.dir, 'faster.json');
  const description = JSON.parse(readFileSync(DUT, 'utf8')) as { crystal: object };
  writeFileSync(
    faster,
    JSON.stringify({
      ...description,
      sources: CORE,
      latencyNs: undefined,
      crystal: { ...description.crystal, clocksPerTick: 16 },
    }),
  );
  yield verilatorRow(watch, 'Verilator again, 16 clocks a tick', faster, await clocksOfFullRun(faster));
}

export function* startRows(watch: Stopwatch): Generator<Row> {
  const [node, parts, verify] = watch.compare(
    [process.execPath, '-e', ''],
    rtcTb('parts'),
    rtcTb('verify', '--part', 'RTC-72421'),
  );
  const peer = 'An empty Node process';
  yield { work: '`parts`', ours: parts, peer, theirs: node, goal: { atMost: 3 } };
  yield { work: '`verify` of one part on the model', ours: verify, peer, theirs: node, goal: { atMost: 25 } };
}
