import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import { basename, isAbsolute, join } from 'node:path';
import { inWorkDirectory, lastingFolder, type WorkDirectory } from './work-directory';

const KEPT_MS = 30 * 86_400_000;
/** In each entry: the fingerprint of each of its files. */
const MANIFEST = '.manifest.json';
let fallback: string | undefined;

export function cacheFolder(): string {
  const base = process.env.XDG_CACHE_HOME;
  const folder = join(base && isAbsolute(base) ? base : join(homedir(), '.cache'), 'rtc-tb');
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.accessSync(folder, fs.constants.W_OK);
    return folder;
  } catch {
    // A read-only home costs a compile a run, and no more.
    return (fallback ??= lastingFolder());
  }
}

function fingerprint(path: string): string {
  const isExecutable = (fs.statSync(path).mode & 0o100) !== 0;
  return `${createHash('sha256').update(fs.readFileSync(path)).digest('hex')}${isExecutable ? ' x' : ''}`;
}

/** A cleaner of old files, a full disk or a restore from a CI cache may leave only a part of an entry. */
function isIntact(entry: string): boolean {
  try {
    const files = Object.entries(JSON.parse(fs.readFileSync(join(entry, MANIFEST), 'utf8')));
    return files.length > 0 && files.every(([name, expected]) => fingerprint(join(entry, name)) === expected);
  } catch {
    return false;
  }
}

function store(products: readonly string[], entry: string): void {
  const staging = fs.mkdtempSync(`${entry}-`);
  try {
    for (const path of products) fs.copyFileSync(path, join(staging, basename(path)));
    const files = fs.readdirSync(staging).map((name) => [name, fingerprint(join(staging, name))]);
    fs.writeFileSync(join(staging, MANIFEST), JSON.stringify(Object.fromEntries(files)));
    if (fs.existsSync(entry) && !isIntact(entry)) fs.rmSync(entry, { recursive: true, force: true });
    fs.renameSync(staging, entry);
  } catch (error) {
    fs.rmSync(staging, { recursive: true, force: true });
    if (!isIntact(entry)) throw error;
  }
}

/**
 * The folder that holds the files which `build` makes from `inputs`. An entry appears by one rename, so runs that
 * race each build their own, and nobody sees half of one. A damaged entry is built again.
 */
export async function cached(
  inputs: readonly (string | Uint8Array)[],
  build: (directory: WorkDirectory) => Promise<readonly string[]>,
): Promise<string> {
  const hash = createHash('sha256');
  for (const input of inputs) hash.update(`${input.length}:`).update(input);
  const root = cacheFolder();
  const entry = join(root, hash.digest('hex').slice(0, 32));
  if (isIntact(entry)) {
    fs.utimesSync(entry, new Date(), new Date());
    return entry;
  }
  await inWorkDirectory(async (directory) => store(await build(directory), entry));
  dropUnused(root);
  return entry;
}

function dropUnused(root: string): void {
  for (const name of fs.readdirSync(root).filter((entry) => /^[\da-f]{32}/.test(entry))) {
    const usedMs = fs.statSync(join(root, name), { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Date.now() - usedMs > KEPT_MS) fs.rmSync(join(root, name), { recursive: true, force: true });
  }
}
