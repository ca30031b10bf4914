import { chmodSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { cached } from './cache';
import { scratch } from './testing/cli';
import type { WorkDirectory } from './work-directory';

const { dir } = scratch();
afterEach(() => vi.unstubAllEnvs());

const DAMAGE: Record<string, (entry: string) => void> = {
  'a lost file': (entry) => rmSync(join(entry, 'program')),
  'a changed file': (entry) => writeFileSync(join(entry, 'program'), 'wh0le'),
  'a lost mode': (entry) => chmodSync(join(entry, 'program'), 0o644),
  'emptied files': (entry) => readdirSync(entry).forEach((name) => writeFileSync(join(entry, name), '')),
  'a file in its place': (entry) => {
    rmSync(entry, { recursive: true });
    writeFileSync(entry, '');
  },
};

test.each(Object.keys(DAMAGE))('an entry with %s is built again, once', async (kind) => {
  vi.stubEnv('XDG_CACHE_HOME', dir);
  const build = vi.fn(async (directory: WorkDirectory) => {
    chmodSync(directory.write('program', 'whole'), 0o755);
    return [directory.path('program')];
  });
  DAMAGE[kind](await cached([kind], build));
  await cached([kind], build);
  const program = join(await cached([kind], build), 'program');
  expect([readFileSync(program, 'utf8'), statSync(program).mode & 0o777]).toEqual(['whole', 0o755]);
  expect(build).toHaveBeenCalledTimes(2);
});
