import type { Hash } from 'node:crypto';
import { appendFileSync, existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/**
 * Beside the outputs, a digest of each as rtc-tb left it. A mark inside the files would need a form for every format,
 * and some have no room for one. Lines are appended, so that runs may share a folder; the last for a name counts.
 */
export const RECORD_FILE = '.rtc-tb.sha256';

/** Stands for a file that is being written, so that one which a killed run leaves is still known. */
export const UNFINISHED = '0'.repeat(64);

const MOST_OUTDATED_LINES = 500;

// eslint-disable-next-line @typescript-eslint/no-require-imports -- slow to load, and many runs write nothing
export const startDigest = (): Hash => (require('node:crypto') as typeof import('node:crypto')).createHash('sha256');

const keyOf = (path: string): string => JSON.stringify(basename(path)).slice(1, -1);
const recordOf = (path: string): string => join(dirname(path), RECORD_FILE);

function entriesOf(record: string): [name: string, digest: string][] {
  try {
    return [...readFileSync(record, 'utf8').matchAll(/^([0-9a-f]{64}) {2}(.+)$/gm)].map((line) => [line[2], line[1]]);
  } catch {
    return [];
  }
}

export const recordedDigest = (path: string): string | undefined => new Map(entriesOf(recordOf(path))).get(keyOf(path));

function compact(record: string): void {
  const entries = entriesOf(record);
  const latest = [...new Map(entries)];
  if (entries.length - latest.length < MOST_OUTDATED_LINES) return;
  const present = latest.filter(([name]) => existsSync(join(dirname(record), name)));
  const staging = `${record}.${process.pid}`;
  writeFileSync(staging, present.map(([name, digest]) => `${digest}  ${name}\n`).join(''));
  renameSync(staging, record);
}

/** Call it after removing `path`, so that a folder without outputs has no record either. */
export function dropEmptyRecord(path: string): void {
  const record = recordOf(path);
  if (!entriesOf(record).some(([name]) => existsSync(join(dirname(path), name)))) rmSync(record, { force: true });
}

const compacted = new Set<string>();

export function recordDigest(path: string, digest: string): void {
  const record = recordOf(path);
  try {
    if (!compacted.has(record)) compact(record);
    compacted.add(record);
    appendFileSync(record, `${digest}  ${keyOf(path)}\n`);
  } catch {
    // A file may be writable in a folder that is not. It then counts as the user's, which loses nothing.
  }
}
