import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { onPath, ROOT, scratch } from '../tb/support/testing/cli';

const checkout = scratch().dir;
const { dir, file } = scratch();
const installed = join(dir, 'node_modules/rtc-tb');
const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const PACKED_FROM = [
  'model',
  'tb',
  'scripts',
  'docs',
  'vectors',
  'waves',
  'package.json',
  'tsconfig.json',
  '.npmrc',
  'README.md',
];
let packed: string[];

function run(program: string, words: string[], cwd = dir) {
  const { status, stdout, stderr } = spawnSync(program, words, { cwd, encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}
const node = (...words: string[]) => run(process.execPath, words);

// The tarball is unpacked beside only its declared dependencies, which needs no network.
beforeAll(() => {
  for (const name of PACKED_FROM) cpSync(join(ROOT, name), join(checkout, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(checkout, 'node_modules'));
  mkdirSync(join(checkout, 'dist'));
  writeFileSync(join(checkout, 'dist/stale.js'), '');
  run('npm', ['pack', '--offline'], checkout);
  mkdirSync(installed, { recursive: true });
  run('tar', ['-xzf', join(checkout, `rtc-tb-${manifest.version}.tgz`), '--strip-components=1'], installed);
  packed = readdirSync(installed, { recursive: true, encoding: 'utf8' });
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(dirname(join(dir, 'node_modules', name)), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), join(dir, 'node_modules', name));
  }
});

test('it holds what is read at run time, and no tests or leftovers', () => {
  const needed = ['docs/dut.schema.json', 'docs/examples/byte-wide/adapter.ts', 'vectors/suite/RTC-4513.json'];
  expect(packed).toEqual(expect.arrayContaining([...needed, 'model/rtl/sim/rtc4_parallel_sim.v']));
  expect(packed.filter((path) => /\.test\.|\btesting\/|stale/.test(path))).toEqual([]);
});

test('every link in the packed manual leads to a packed file', () => {
  const pages = packed.filter((path) => path.endsWith('.md'));
  const links = pages.flatMap((page) =>
    [...readFileSync(join(installed, page), 'utf8').matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) =>
      join(dirname(page), target),
    ),
  );
  expect(links).toContain('docs/dut-file.md');
  expect(links.filter((path) => !existsSync(join(installed, path)))).toEqual([]);
});

test('no dependency has an install script, and the lock file names no registry', () => {
  const lock = readFileSync(join(ROOT, 'package-lock.json'), 'utf8');
  const packages = Object.entries<{ dev?: true; hasInstallScript?: true }>(JSON.parse(lock).packages);
  expect(packages.filter(([name, it]) => name !== '' && it.hasInstallScript && !it.dev)).toEqual([]);
  expect(lock).not.toContain('"resolved"');
});

test.skipIf(!onPath('iverilog'))('the command verifies a clone that has an adapter', () => {
  const bin = join(installed, manifest.bin['rtc-tb']);
  const dut = join(installed, 'docs/examples/byte-wide/dut.json');
  expect(readFileSync(bin, 'utf8')).toMatch(/^#!\/usr\/bin\/env node\n/);
  const report = JSON.parse(node(bin, 'verify', '--dut', dut, '--only', 'test', '--out', 'out', '--json'));
  expect([report.verdict, existsSync(join(dir, 'out/report.html'))]).toEqual(['pass', true]);
});

test('the library has its types in ESM and CommonJS, without those of Node', () => {
  const code = `import { createModel, InputError, runBench, type AdapterFactory, type Report } from 'rtc-tb';
export const adapter: AdapterFactory = (ports) => ({ read: async () => ports.get('q'), write: () => ports.clock() });
const year: number = createModel({ part: '72421', time: '97-01-01 00:00:00' }).read(10);
// @ts-expect-error
export const wrong = () => runBench({ part: '72421' }, (rtc) => rtc.write('S2', 0));
runBench({ part: 'none' }, async () => {}).catch((error): Report | void => console.log(year, error instanceof InputError));`;
  const files = [file('user.mts', code), file('user.cts', code)];
  const compilerOptions = { module: 'node16', strict: true, types: [], skipDefaultLibCheck: true };
  file('tsconfig.json', JSON.stringify({ compilerOptions, files }));
  node(join(ROOT, 'node_modules/typescript/bin/tsc'));
  expect([node('user.mjs'), node('user.cjs')]).toEqual(['7 true\n', '7 true\n']);
});
