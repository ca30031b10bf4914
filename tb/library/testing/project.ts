import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, scratch } from '../../support/testing/cli';

/** A user's folder, with this run's build of rtc-tb and with vitest. Call it at the top level of a test file. */
export function project() {
  const { dir, file } = scratch();
  const installed = join(dir, 'node_modules/rtc-tb');
  mkdirSync(installed, { recursive: true });
  copyFileSync(join(ROOT, 'package.json'), join(installed, 'package.json'));
  symlinkSync(process.env.RTC_TB_TEST_BUILD!, join(installed, 'dist'));
  symlinkSync(join(ROOT, 'model'), join(installed, 'model'));
  symlinkSync(join(ROOT, 'node_modules/vitest'), join(dir, 'node_modules/vitest'));
  const node = (...words: string[]) =>
    spawnSync(process.execPath, words, { cwd: dir, encoding: 'utf8', env: { ...process.env, NO_COLOR: '1' } });
  const vitest = (...words: string[]) => node('node_modules/vitest/vitest.mjs', 'run', '--reporter=verbose', ...words);
  return { file, node, vitest };
}
