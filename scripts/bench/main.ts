// `npm run bench -- [GROUP...]`: measures the built package beside its peers, and prints the table of docs/speed.md.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkRows } from './check-rows';
import { deepRows, engineRows } from './engine-rows';
import { hostRows } from './host-rows';
import { formatRow, type Row, Stopwatch } from './measure';
import { runRows } from './run-rows';
import { startRows, verifyRows } from './verify-rows';

const GROUPS: Readonly<Record<string, { rounds: number; rows(watch: Stopwatch): Iterable<Row> | AsyncIterable<Row> }>> =
  {
    run: { rounds: 3, rows: runRows },
    check: { rounds: 3, rows: checkRows },
    verify: { rounds: 3, rows: verifyRows },
    engine: { rounds: 3, rows: engineRows },
    host: { rounds: 3, rows: hostRows },
    deep: { rounds: 1, rows: deepRows },
    start: { rounds: 11, rows: startRows },
  };

async function bench(names: readonly string[]): Promise<void> {
  const unknown = names.find((name) => !Object.hasOwn(GROUPS, name));
  if (unknown) throw new Error(`there is no group "${unknown}"; the groups are ${Object.keys(GROUPS).join(', ')}`);
  console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}\n`);
  console.log('| Work | rtc-tb | Peer | Its time | Ratio | Goal |\n|---|---|---|---|---|---|');
  for (const name of names) {
    const dir = mkdtempSync(join(tmpdir(), 'rtc-tb-bench-'));
    try {
      for await (const row of GROUPS[name].rows(new Stopwatch(dir, GROUPS[name].rounds))) console.log(formatRow(row));
    } finally {
      rmSync(dir, { recursive: true, force: true });
    }
  }
}

bench(process.argv.length > 2 ? process.argv.slice(2) : Object.keys(GROUPS)).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
