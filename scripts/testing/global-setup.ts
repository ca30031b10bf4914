import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** Lays the package out as it is published, so that tests run the real command line. Types are checked elsewhere. */
function build(root: string, folder: string) {
  const dist = join(folder, 'dist');
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  const { stdout } = spawnSync(process.execPath, [tsc, '--noCheck', '--declaration', 'false', '--outDir', dist], {
    cwd: root,
    encoding: 'utf8',
  });
  if (!existsSync(join(dist, 'scripts/cli.js'))) throw new Error(`the build failed:\n${stdout}`);
  for (const name of ['package.json', 'tb/include']) cpSync(join(root, name), join(folder, name), { recursive: true });
  return dist;
}

export default function setup() {
  const root = resolve(__dirname, '../..');
  mkdirSync(join(root, 'node_modules/.cache'), { recursive: true });
  const folder = mkdtempSync(join(root, 'node_modules/.cache/rtc-tb-'));
  // A build that is known to be current saves the wait.
  process.env.RTC_TB_TEST_BUILD ??= build(root, folder);
  // npm and Chromium write to the home folder whatever they are asked to do.
  mkdirSync((process.env.HOME = join(folder, 'home')));
  process.env.npm_config_cache = join(folder, 'npm');
  process.env.XDG_CONFIG_HOME = join(folder, 'config');
  process.env.XDG_CACHE_HOME = join(folder, 'cache');
  // Most of each Verilator build is its run-time library, which is the same every time.
  if (spawnSync('ccache', ['--version']).status === 0)
    Object.assign(process.env, { OBJCACHE: 'ccache', CCACHE_DIR: join(folder, 'ccache') });
  return () => rmSync(folder, { recursive: true, force: true });
}
