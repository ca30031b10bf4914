import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { freeBase, OutputFile, writeOutput } from './output-file';
import { FORMS } from './output-forms';
import { RECORD_FILE } from './output-record';
import { scratch } from './testing/cli';

const { dir, file } = scratch();
const read = (path: string) => readFileSync(path, 'utf8');

test('an empty file and an unedited output are replaced; an edit of the same size is seen', () => {
  const path = file('a "b".txt', '');
  writeOutput(path, 'one');
  expect(read(writeOutput(path, 'two'))).toBe('two');
  file('a "b".txt', 'TWO');
  expect(() => writeOutput(path, 'three')).toThrow('was edited since');
  expect(read(path)).toBe('TWO');
});

test("a chosen name steps past every file of the user's, and is the same next time", () => {
  file('run.b', 'mine');
  file('run.rtc-tb.a', 'mine');
  const choose = () => freeBase(join(dir, 'run'), { '.a': {}, '.b': {} });
  writeOutput(`${choose()}.a`, 'ours');
  expect(choose()).toBe(join(dir, 'run.rtc-tb-2'));
});

test('a dump that a killed run left unfinished is replaced', () => {
  const path = join(dir, 'killed.vcd');
  new OutputFile(path).write('$version rtc-tb $end\n#12');
  expect(read(writeOutput(path, 'new', FORMS.vcd))).toBe('new');
});

test('the record does not grow for ever', () => {
  const path = file('often.txt', '');
  const folder = join(dir, 'often');
  writeOutput(path, 'x');
  const line = read(join(dir, RECORD_FILE)).split('\n').at(-2);
  mkdirSync(folder);
  file('often/often.txt', 'x');
  file(`often/${RECORD_FILE}`, `${line}\n`.repeat(600));
  writeOutput(join(folder, 'other.txt'), 'y');
  expect(
    read(join(folder, RECORD_FILE))
      .split('\n')
      .filter((it) => it.endsWith('often.txt')),
  ).toEqual([line]);
  expect(readdirSync(folder).sort()).toEqual([RECORD_FILE, 'often.txt', 'other.txt']);
});
