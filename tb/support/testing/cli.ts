import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll } from 'vitest';

export const ROOT = resolve(__dirname, '../../..');

/** Built once per test run by global-setup.ts, into a folder of that run's own. */
export const CLI = join(process.env.RTC_TB_TEST_BUILD!, 'scripts/cli.js');

export const onPath = (tool: string) => !spawnSync(tool, ['--version'], { stdio: 'ignore' }).error;

/** A temporary folder that is removed after the test file. Call it at the top level of the file. */
export function scratch() {
  const dir = mkdtempSync(join(tmpdir(), 'rtc-tb-test-'));
  afterAll(() => rmSync(dir, { recursive: true, force: true }));
  const file = (name: string, content: string | Uint8Array) => {
    writeFileSync(join(dir, name), content);
    return join(dir, name);
  };
  const cli = (args: string[], options: { input?: string | Buffer; env?: NodeJS.ProcessEnv } = {}) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
      cwd: dir,
      encoding: 'utf8',
      maxBuffer: 1 << 28,
      input: options.input,
      env: { ...process.env, GITHUB_ACTIONS: '', ...options.env },
    });
    return { status, stdout, stderr, json: () => JSON.parse(stdout) };
  };
  return { dir, file, cli };
}
