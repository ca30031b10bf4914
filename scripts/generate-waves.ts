import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { RECORD_FILE } from '../tb/support/output-record';
import type { Report } from '../tb/verdict/report';

export const EXAMPLES = resolve(__dirname, '../waves/examples');

const REPORT_FILES = ['report.json', 'report.html', 'junit.xml', RECORD_FILE];

/**
 * Plays each example through `rtc-tb run` and puts its waveform into `folder`. Returns the reports by file name.
 * `cli` is the arguments with which Node starts the command line.
 */
export function generateWaves(cli: readonly string[], folder: string): Record<string, Report> {
  const out = mkdtempSync(join(tmpdir(), 'rtc-tb-waves-'));
  try {
    const vectors = readdirSync(EXAMPLES).filter((name) => name.endsWith('.vec'));
    const reports = vectors.map((name) => {
      const words = [...cli, 'run', join(EXAMPLES, name), '--json', '--out', out];
      const { stdout, stderr } = spawnSync(process.execPath, words, { encoding: 'utf8' });
      const report = (stdout === '' ? {} : JSON.parse(stdout)) as Report;
      if (!report.scenarios) throw new Error(`${name} did not run:\n${stderr}`);
      return [name, report] as const;
    });
    mkdirSync(folder, { recursive: true });
    for (const name of readdirSync(out)) {
      if (!REPORT_FILES.includes(name)) copyFileSync(join(out, name), join(folder, name));
    }
    return Object.fromEntries(reports);
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}

if (require.main === module) {
  const reports = generateWaves(['--require', 'ts-node/register', join(__dirname, 'cli.ts')], EXAMPLES);
  for (const [name, { verdict }] of Object.entries(reports)) console.log(`${verdict.padEnd(5)} ${name}`);
}
