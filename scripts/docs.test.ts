import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readDutFile } from '../tb/dut/dut-file';
import { ROOT, scratch } from '../tb/support/testing/cli';

const { cli, file, dir } = scratch();
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page: string) => readFileSync(join(ROOT, page), 'utf8');
const blocksOf = (page: string, language: string) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))].map(([, block]) => block);
const commandsOf = (page: string) =>
  blocksOf(page, 'sh').flatMap((block) =>
    [...block.matchAll(/rtc-tb ([a-z]+ [^#\n]*)/g)].map(([, words]) => words.trim().split(/ +/)),
  );

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const targets = [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
});

test('the vector files of the manual pass', () => {
  const blocks = PAGES.flatMap((page) => blocksOf(page, 'vec'));
  expect(blocks.map((block) => cli(['run', file('page.vec', block), '--no-waves']).status)).toEqual([0, 0]);
});

test('the DUT files of the manual are valid', () => {
  const [whole, ...fragments] = blocksOf('docs/dut-file.md', 'json');
  for (const fragment of ['', ...fragments]) {
    const text = JSON.stringify({ ...JSON.parse(whole), ...JSON.parse(`{${fragment}}`) });
    expect(readDutFile(file('page.json', text)).file.sources).toEqual(['my_rtc.v']);
  }
});

test('the capture commands of the manual judge a capture', () => {
  const [plain, signals, mapped, piped] = commandsOf('docs/checking-a-capture.md');
  cpSync(join(ROOT, 'waves/examples/violation.vcd'), join(dir, 'sim.vcd'));
  expect(cli(plain).stdout).toContain('tWW');
  // One write of 5 to Y1, sampled at 24 MHz; D0 comes first.
  const samples = ['00000000111', '10100101110', '10100101100', '10100101110', '00000000111'].flatMap((levels) =>
    Array(6).fill([...levels].join(',')),
  );
  const channels = [...Array(11).keys()].map((n) => `D${n}`).join(',');
  file(
    'board.csv',
    `Time [s],${channels}\n${samples.map((levels, n) => `${(n / 24e6).toFixed(12)},${levels}`).join('\n')}\n`,
  );
  expect(cli(signals).stdout).toContain('D10');
  expect(cli([...mapped, '--json']).json()).toMatchObject({ verdict: 'pass', transactions: 1 });
  expect(cli(piped, { input: readFileSync(join(ROOT, 'waves/examples/serial-read.vcd')) }).stdout).toContain('read');
});

describe('the README', () => {
  const rtl = (...names: string[]) =>
    names.map((name) => readFileSync(join(ROOT, `model/rtl/${name}.v`), 'utf8')).join('\n');
  const core = rtl(
    'rtc4_parallel_core',
    'rtc4_parallel_regs',
    'rtc4_calendar',
    'rtc4_carry',
    'rtc4_divider',
    'rtc4_periodic',
  );
  const faulty = core.replace("year[1:0] == {year[4], 1'b0}", "year[1:0] == 2'b00");
  const only = ['--only', 'calendar/february-ends'];

  test('shows a real failure with nothing installed, and its replay fails too', () => {
    cpSync(join(ROOT, 'docs/examples/faulty'), join(dir, 'docs/examples/faulty'), { recursive: true });
    const [shown] = blocksOf('README.md', 'text');
    const { status, stdout } = cli(commandsOf('README.md')[0], { env: { PATH: '' } });
    expect(status).toBe(1);
    for (const line of shown.trim().split('\n')) expect(stdout).toContain(line.replace(/ +\.\.\.$/, ''));
    expect(cli(/replay +rtc-tb (.*)/.exec(shown)![1].split(' ')).status).toBe(1);
  });

  test('takes a clone with other ports to a verdict', () => {
    const [, init, verify] = commandsOf('README.md').filter(([command]) => ['init', 'verify'].includes(command));
    file('clone.v', faulty);
    expect(cli(init).status).toBe(0);
    expect(cli([...verify, ...only, '--json']).json().findings).toMatchObject([{ requirement: 'CAL-4' }]);
  });
});
