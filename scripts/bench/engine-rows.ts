import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Report } from '../../tb/verdict/report';
import { ROOT, type Row, rtcTb, type Stopwatch, withinBudget } from './measure';

const RTL = join(ROOT, 'model/rtl');
const CORE = join(RTL, 'parallel.json');
const FIFTY_MHZ = join(ROOT, 'tb/suite/testing/legal/fifty.json');

const full = (dut: string, sim: string, ...more: string[]): string[] =>
  rtcTb('verify', '--dut', dut, '--sim', sim, '--level', 'full', ...more);
const withEmptyCache = (command: readonly string[]): string[] => [
  'sh',
  '-c',
  'XDG_CACHE_HOME=$(mktemp -d -p "$PWD") exec "$@"',
  'sh',
  ...command,
];

function waiting(watch: Stopwatch, dut: string, sim: string, duration: string): string[] {
  writeFileSync(join(watch.dir, `${duration}.vec`), `write CF 4\nwait ${duration}\nread CF 4\n`);
  return rtcTb('run', `${duration}.vec`, '--dut', dut, '--sim', sim, '--no-waves');
}

/** The reference core with a shift register beside it that never repeats soon, and that reaches a pin. */
function unskippable(watch: Stopwatch): string {
  const description = JSON.parse(readFileSync(CORE, 'utf8')) as { sources: string[] };
  const noise =
    'reg [30:0] noise = 1; always @(posedge clk) noise <= {noise[29:0], noise[30] ^ noise[27]}; wire awake = noise != 0 &&';
  mkdirSync(join(watch.dir, 'noisy'), { recursive: true });
  const path = join(watch.dir, 'noisy/dut.json');
  writeFileSync(
    path,
    JSON.stringify({
      ...{ ...description, $schema: undefined, crystal: undefined, tie: { en_32k: 1 } },
      sources: description.sources.map((name) => join(RTL, name)),
      overrides: [{ replace: 'wire awake =', with: noise }],
      ...{ clock: { port: 'clk', clocksPerSecond: 32_768 }, bus: { type: 'strobes' }, latencyNs: undefined },
    }),
  );
  return path;
}

export function* engineRows(watch: Stopwatch): Generator<Row> {
  // Verilator would take most of an hour, so it runs one idle RTC second, and its time is scaled to the suite's.
  const rtcSeconds = Number((JSON.parse(watch.run(full(FIFTY_MHZ, 'builtin', '--json'))) as Report).simulatedNs) / 1e9;
  watch.run(waiting(watch, FIFTY_MHZ, 'verilator', '1ms'));
  const [ours, second, start] = watch.compare(
    withEmptyCache(full(FIFTY_MHZ, 'builtin')),
    waiting(watch, FIFTY_MHZ, 'verilator', '1001ms'),
    waiting(watch, FIFTY_MHZ, 'verilator', '1ms'),
  );
  yield {
    ...{ work: '`full`, hard-coded 50 MHz, Yosys included', ours, goal: { faster: 100 } },
    peer: `Verilator, compiled, scaled to ${Math.round(rtcSeconds)} RTC seconds`,
    theirs: { ...second, seconds: (second.seconds - start.seconds) * rtcSeconds },
  };

  const [first, compiling] = watch.compare(
    withEmptyCache(full(CORE, 'builtin')),
    withEmptyCache(full(CORE, 'verilator')),
  );
  yield {
    work: '`full`, reference core, first run',
    ours: first,
    peer: 'Verilator with its compile',
    theirs: compiling,
    goal: { faster: 3 },
  };
  for (const sim of ['builtin', 'verilator']) watch.run(full(CORE, sim, '--only', 'REG-1'));
  const [again, cached] = watch.compare(full(CORE, 'builtin'), full(CORE, 'verilator'));
  yield { work: 'The same, cached', ours: again, peer: 'Verilator, cached', theirs: cached, goal: { faster: 2 } };

  const noisy = unskippable(watch);
  for (const sim of ['builtin', 'verilator']) watch.run(waiting(watch, noisy, sim, '1ms'));
  const [stepped, verilated] = watch.compare(
    waiting(watch, noisy, 'builtin', '1h'),
    waiting(watch, noisy, 'verilator', '1h'),
  );
  yield {
    work: '118 million clocks that cannot be skipped',
    ours: stepped,
    peer: 'Verilator, cached',
    theirs: verilated,
    goal: { atMost: 4 },
  };
}

export function* deepRows(watch: Stopwatch): Generator<Row> {
  for (const bus of ['parallel', 'serial']) {
    const [ours] = watch.compare(rtcTb('verify', '--dut', join(RTL, `${bus}.json`), '--level', 'deep'));
    yield withinBudget(`\`deep\`, ${bus} reference core`, ours, 60);
  }
}
