import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, scratch } from '../tb/support/testing/cli';

const { cli, dir, file } = scratch();
const VERIFY = ['verify', '--part', '6242', '--only', 'hold/one-carry-is-kept'];

/** A limit on the size of files cuts a write short, as a full disk does. */
function withSmallFiles(words: string[], redirection = '') {
  const script = `ulimit -f 8; exec "$@" ${redirection}`;
  return spawnSync('sh', ['-c', script, 'sh', process.execPath, CLI, ...words], { cwd: dir, encoding: 'utf8' });
}

test('a report that standard output takes only in part is no pass', () => {
  expect(withSmallFiles([...VERIFY, '--json'], '> printed.json')).toMatchObject({
    status: 2,
    stderr: 'rtc-tb: standard output cannot be written: the file is larger than allowed\n',
  });
});

test('a report that does not fit is named, and is not in the way of the next run', () => {
  expect(withSmallFiles([...VERIFY, '--out', 'small'])).toMatchObject({
    status: 2,
    stderr: 'rtc-tb: small/report.html: cannot be written: the file is larger than allowed\n',
  });
  expect(readdirSync(join(dir, 'small'))).toEqual([]);
  expect(cli([...VERIFY, '--out', 'small']).status).toBe(0);
});

const withMock = (code: string) => ({ env: { NODE_OPTIONS: `--require ${JSON.stringify(file('mock.cjs', code))}` } });

test('a read-only working folder gets one line', () => {
  const mock = withMock(`for (const call of ['mkdirSync', 'mkdtempSync']) {
    const real = require('fs')[call];
    require('fs')[call] = (path, ...rest) => {
      if (!require('path').resolve(path).startsWith(process.cwd())) return real(path, ...rest);
      throw Object.assign(new Error(), { code: 'EROFS' });
    };
  }`);
  expect(cli([...VERIFY, '--keep-all'], mock)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^rtc-tb: out\/\S+ cannot be written: the file system is read-only\n$/),
  });
});

test('a full temporary folder gets one line', () => {
  const mock = withMock(`require('fs').statfsSync = () => ({ blocks: 9, bsize: 4096, bavail: 0, bfree: 0 });`);
  file('clone.v', 'module clone (input [3:0] a, inout [3:0] d, input rd_n, wr_n); endmodule');
  expect(cli([...VERIFY, 'clone.v', '--sim', 'icarus'], mock)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^rtc-tb: the temporary folder .* is full; name another with TMPDIR\n$/),
  });
});
