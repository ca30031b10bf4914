import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { onPath, ROOT } from '../support/testing/cli';
import { project } from './testing/project';

const { file, node, vitest } = project();
const page = readFileSync(join(ROOT, 'docs/library.md'), 'utf8');
const examplesOf = (text: string) => [...text.matchAll(/^```js\n\/\/ (\S+)\n([^]*?)^```/gm)];
const examples = examplesOf(page);

test('every code block of docs/library.md names its file', () => {
  expect(examples.length).toBe(page.match(/^```/gm)!.length / 2);
});

for (const [, name, code] of [...examples, ...examplesOf(readFileSync(join(ROOT, 'docs/hosts.md'), 'utf8'))]) {
  test.skipIf(code.includes('dut:') && !onPath('iverilog'))(`${name} runs`, () => {
    file(name, code);
    const { status, stdout, stderr } = name.includes('.test.') ? vitest(name) : node(name);
    expect(status, stdout + stderr).toBe(0);
  });
}
