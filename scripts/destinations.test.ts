import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratch } from '../tb/support/testing/cli';

const { cli, file, dir } = scratch();
const read = (name: string) => readFileSync(join(dir, name), 'utf8');
file('cap.vec', 'part 6242\nwrite Y1 5\nread Y1 5\n');
file('afile', '');
file('clone.v', 'precious');

test.each(['vcd', 'gtkw'])("run keeps a user's .%s, and replaces its own", (extension) => {
  mkdirSync(join(dir, extension));
  file(`${extension}/cap.${extension}`, 'precious');
  for (let i = 0; i < 2; i++) expect(cli(['run', 'cap.vec', '--out', extension]).stdout).toContain('cap.rtc-tb.gtkw');
  expect(read(`${extension}/cap.${extension}`)).toBe('precious');
});

test("verify keeps a user's vector file, and replaces its own", () => {
  const name = 'hold-kept-carry-adds-to-a-write';
  mkdirSync(join(dir, 'kept'));
  file(`kept/${name}.vec`, 'precious');
  for (let i = 0; i < 2; i++) cli(['verify', '--part', '6242', '--only', 'HOLD-5', '--keep-all', '--out', 'kept']);
  expect(read(`kept/${name}.vec`)).toBe('precious');
  expect(readdirSync(join(dir, 'kept')).filter((it) => it.startsWith(name) && it.endsWith('.vec'))).toEqual([
    `${name}.rtc-tb.vec`,
    `${name}.vec`,
  ]);
});

test.each([
  ['verify missing.v --part 6242 --out afile', '--out afile: is a file, not a folder'],
  ['run cap.vec --out afile/below', '--out afile/below: afile is a file, not a folder'],
  ['check missing.vcd --part 6242 --junit .', '--junit .: is a folder, not a file'],
  ['init missing.v --part 6242 --dut afile/dut.json', '--dut afile/dut.json: afile is a file, not a folder'],
  ['verify clone.v --part 6242 --junit clone.v', '--junit clone.v: is an input'],
  ['check missing.vcd --part 6242 --log clone.v', '--log clone.v: exists, and is not'],
])('%s is refused before any work', (command, cause) => {
  expect(cli(command.split(' '))).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});

test('trying a folder leaves nothing behind', () => {
  const before = readdirSync(dir);
  expect(cli(['run', 'missing.vec', '--out', 'new/folder']).status).toBe(2);
  expect(readdirSync(dir)).toEqual(before);
});

const CAPTURE = join(ROOT, 'waves/examples/direct-write.vcd');
const check = (...flags: string[]) => cli(['check', CAPTURE, '--part', '72421', '--no-waves', ...flags]);

test.each([
  ['--log', 'bus.txt', 'bus.txt'],
  ['--vec', 'bus.vec', 'bus.vec'],
  ['--out', 'reports', 'reports/report.json'],
])('%s replaces its own file, and an edited one only with --force', (flag, value, path) => {
  expect([check(flag, value).status, check(flag, value).status]).toEqual([0, 0]);
  const own = read(path);
  const edited = own.replace('1', '2');
  file(path, edited);
  expect(check(flag, value)).toMatchObject({ status: 2, stderr: expect.stringContaining('was edited since') });
  expect(read(path)).toBe(edited);
  expect(check(flag, value, '--force').status).toBe(0);
  expect(read(path)).toBe(own);
});

test('an input is kept even with --force, by whatever name', () => {
  file('pins.map', 'cs1=cs1\n');
  symlinkSync('pins.map', join(dir, 'link.txt'));
  const refused = { status: 2, stderr: expect.stringContaining('is an input of this command') };
  expect(check('--map', '@pins.map', '--log', 'link.txt', '--force')).toMatchObject(refused);
  expect(read('pins.map')).toBe('cs1=cs1\n');
  check('--out', 'shard');
  const report = read('shard/report.json');
  expect(cli(['merge', 'shard/report.json', '--out', 'shard', '--force'])).toMatchObject(refused);
  expect(read('shard/report.json')).toBe(report);
});

test('an edited replay and an edited filter outlive a rerun, and go with --force', () => {
  const words = ['verify', '--part', '6242', '--only', 'hold/one-carry-is-kept', '--keep-all', '--out', 'edits'];
  const paths = ['edits/hold-one-carry-is-kept.vec', 'edits/gtkwave-registers.txt'];
  cli(words);
  const own = paths.map(read);
  paths.forEach((path, i) => file(path, `${own[i]}read S1\n`));
  expect(cli(words)).toMatchObject({ status: 0, stdout: expect.stringContaining(`${paths[0]} is yours and was kept`) });
  expect(paths.map(read)).toEqual(own.map((text) => `${text}read S1\n`));
  cli([...words, '--force']);
  expect(paths.map(read)).toEqual(own);
});

test.each(['check missing.vcd --part 6242', 'verify --level wrong'])('%s leaves no earlier pass', (command) => {
  const flags = ['--out', 'stale', '--junit', 'stale/own.xml'];
  expect(check(...flags).status).toBe(0);
  expect(cli([...command.split(' '), ...flags]).status).toBe(2);
  expect(readdirSync(join(dir, 'stale'))).toEqual([]);
});

test("--force does not cost a user's file when the run has nothing to put there", () => {
  file('mine.xml', 'precious');
  expect(cli(['check', 'missing.vcd', '--part', '6242', '--junit', 'mine.xml', '--force']).status).toBe(2);
  expect(read('mine.xml')).toBe('precious');
});
