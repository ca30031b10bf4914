import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../tb/support/testing/cli';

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
