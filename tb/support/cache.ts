import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { basename, isAbsolute, join } from 'node:path';
import { atExit } from './children';
import { inWorkDirectory, type WorkDirectory } from './work-directory';

const KEPT_MS = 30 * 86_400_000;
let fallback: string | undefined;

function cacheFolder(): string {
  const base = process.env.XDG_CACHE_HOME;
  const folder = join(base && isAbsolute(base) ? base : join(homedir(), '.cache'), 'rtc-tb');
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.accessSync(folder, fs.constants.W_OK);
    return folder;
  } catch {
    // A read-only home costs a compile a run, and no more.
    if (fallback) return fallback;
    const temporary = fs.mkdtempSync(join(tmpdir(), 'rtc-tb-cache-'));
    atExit(() => fs.rmSync(temporary, { recursive: true, force: true }));
    return (fallback = temporary);
  }
}

/**
 * The folder that holds the files which `build` makes from `inputs`. An entry appears by one rename, so runs that
 * race each build their own, and nobody sees half of one.
 */
export async function cached(
  inputs: readonly (string | Uint8Array)[],
  build: (directory: WorkDirectory) => Promise<readonly string[]>,
): Promise<string> {
  const hash = createHash('sha256');
  for (const input of inputs) hash.update(`${input.length}:`).update(input);
  const root = cacheFolder();
  const entry = join(root, hash.digest('hex').slice(0, 32));
  if (fs.existsSync(entry)) {
    fs.utimesSync(entry, new Date(), new Date());
    return entry;
  }
  await inWorkDirectory(async (directory) => {
    const products = await build(directory);
    const staging = fs.mkdtempSync(`${entry}-`);
    for (const path of products) fs.copyFileSync(path, join(staging, basename(path)));
    try {
      fs.renameSync(staging, entry);
    } catch (error) {
      fs.rmSync(staging, { recursive: true });
      if (!fs.existsSync(entry)) throw error;
    }
  });
  dropUnused(root);
  return entry;
}

function dropUnused(root: string): void {
  for (const name of fs.readdirSync(root).filter((entry) => /^[\da-f]{32}/.test(entry))) {
    const usedMs = fs.statSync(join(root, name), { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Date.now() - usedMs > KEPT_MS) fs.rmSync(join(root, name), { recursive: true, force: true });
  }
}
