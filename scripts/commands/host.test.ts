import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { buildExample } from '../../tb/support/testing/c-program';
import { onPath, ROOT, scratch } from '../../tb/support/testing/cli';
import type { Report } from '../../tb/verdict/report';

const { cli, dir, file } = scratch();
const errorsOf = ({ findings }: Report) => findings.filter(({ severity }) => severity === 'error');
const host = (part: string, flags: string, ...command: string[]) =>
  cli(['host', '--part', part, '--json', ...flags.split(' ').filter(Boolean), '--', ...command], {
    env: { RTC_TB_HANG_SECONDS: command.at(-1)!.includes('hang') ? '1' : '' },
  });

describe.skipIf(!onPath('cc'))('the C examples', () => {
  const parallel = (...macros: string[]) => buildExample(dir, ['c-driver/glue.c', 'c-driver/rtc6242.c'], ...macros);
  const serial = (...macros: string[]) => buildExample(dir, ['c-driver/rtc4513.c'], ...macros);
  const NEAR_A_CARRY = '--only get/24-hour/interrupt-pending --gap 10ns';

  test('the correct driver passes the whole sweep with no finding', () => {
    const { status, json } = host('6242', '', parallel());
    expect([status, json().command, json().findings]).toEqual([0, 'host', []]);
    expect((json() as Report).scenarios.filter(({ status }) => status === 'pass')).toHaveLength(20);
  });

  test.each([[[]], [['BIT_BANGED']]])('so does that of the RTC-4513, with %j', (macros) => {
    const { status, json } = host(
      '4513',
      '--only */12-hour/hours --only */24-hour/interrupt-pending --gap 10ns',
      serial(...macros),
    );
    expect([status, json().findings]).toEqual([0, []]);
    expect((json() as Report).rules.some(({ rule }) => rule === 'tWH')).toBe(macros.length > 0);
  });

  test.each([
    [
      'NO_HOLD',
      '--only get/24-hour/carries --gap 10ns',
      'torn-time',
      'while the chip holds 99-12-31 23:59:59 and then',
    ],
    ['IGNORES_BUSY', NEAR_A_CARRY, 'access-while-busy', 'when the carry comes from 190 us before'],
    ['SHORT_TIMEOUT', NEAR_A_CARRY, 'call-failed', 'although the chip works, when the carry comes'],
    [
      'NO_TIMEOUT',
      '--only get/24-hour/oscillator-stopped --gap 1ms',
      'endless-call',
      'when the oscillator has stopped',
    ],
    ['SLOW_UNDER_HOLD', NEAR_A_CARRY, 'lost-second', 'to 200 ms after the call begins'],
    ['HOUR_0', '--only set/12-hour/hours', 'wrong-time', 'in 2 of 24 hours: 0, 12'],
    ['KEEPS_HOLD', '--only set/24-hour/hours', 'control-left', 'set leaves HOLD set'],
  ])('FAULT_%s fails', (fault, flags, rule, message) => {
    const { status, json } = host('6242', flags, parallel(`FAULT_${fault}`));
    expect(status).toBe(1);
    expect(errorsOf(json())).toMatchObject([{ rule, side: 'host', message: expect.stringContaining(message) }]);
  });

  test.each([
    ['IGNORES_FR', [], 'carries', { rule: 'torn-time' }],
    ['FAST_CLOCK', ['BIT_BANGED'], 'hours', { rule: 'tWL', measuredNs: 200, limitNs: 300 }],
    ['EARLY_SAMPLE', ['BIT_BANGED'], 'hours', { rule: 'tRD', measuredNs: expect.closeTo(100, -0.5), limitNs: 250 }],
  ])('FAULT_%s fails on the RTC-4513', (fault, macros, subject, finding) => {
    const { json } = host('4513', `--only get/24-hour/${subject} --gap 0ns`, serial(`FAULT_${fault}`, ...macros));
    expect(errorsOf(json())).toMatchObject([finding]);
  });

  test('a failure has a waveform, a vector file that plays, and a replay that fails until it is mended', () => {
    const report: Report = host('6242', `${NEAR_A_CARRY} --out faulty`, parallel('FAULT_IGNORES_BUSY')).json();
    const { vcd, gtkw, vec, replay } = report.scenarios[0].artifacts!;
    expect([vcd, gtkw, 'faulty/report.html'].map((path) => existsSync(join(dir, path!)))).toEqual([true, true, true]);
    expect(cli(['run', vec!, '--no-waves', '--json']).json().transactions).toBeGreaterThan(30);
    expect(cli(replay!.slice(1)).status).toBe(1);
    expect(cli([...replay!.slice(1, -1), parallel()]).status).toBe(0);
  });

  test('the manual shows a real failure', () => {
    const page = readFileSync(join(ROOT, 'docs/hosts.md'), 'utf8');
    copyFileSync(parallel('FAULT_NO_HOLD'), join(dir, 'driver'));
    const { stdout } = cli(/^rtc-tb (host .*)/m.exec(page)![1].split(' '));
    expect(stdout.replace(/\s+/g, ' ')).toContain(/```text\n([^]*?)```/.exec(page)![1].replace(/\s+/g, ' '));
  });

  test('--header-dir names the folder of the header', () => {
    expect(existsSync(join(cli(['host', '--header-dir']).stdout.trim(), 'rtc_tb.h'))).toBe(true);
  });
});

describe('a program that misbehaves', () => {
  const script = (name: string, code: string) => ['sh', file(`${name}.sh`, code)];

  test.each([
    ['crash', 'read x; echo "w d 5"; kill -SEGV $$', 'during "init" it died of SIGSEGV; its last line was "w d 5"'],
    [
      'hang',
      'read x; printf "r d"; sleep 60',
      'printed no line for 1 s, so it hangs or does not flush its output; it left the line "r d"',
    ],
    ['chatter', 'read x; echo Hello; read x', 'it printed "Hello": that is not a line of the protocol'],
    ['wide', 'read x; echo "w d 15"; read x', 'it printed "w d 15": write "w A V"'],
    ['no-time', 'while read x; do echo done; done', 'during "get" it printed "done": write the time'],
    ['frames', 'read x; echo "frame open"; read x', 'frames and pins are for a serial bus'],
    ['writes', 'exec yes "w e 1"', 'floods its output, with 20,000 lines and no read; its last line was "w e 1"'],
    ['reads', 'exec yes "r e"', 'floods its output, without waiting for the answers'],
    ['endings', 'exec yes done', 'it printed "done": the call had ended'],
    ['one-line', 'yes | tr -d "\\n"', 'printed over 1000 characters with no line end'],
  ])('%s gets exit 2 and its line', (name, code, message) => {
    const { status, stderr, json } = host('72421', '', ...script(name, code));
    expect([status, json().verdict]).toEqual([2, 'error']);
    expect(stderr).toContain(message);
  });

  test('is started without a shell, and leaves no child', () => {
    const code = 'sleep 60 & echo $! "$1" > child; read x; exit 3';
    expect(host('72421', '', ...script('parent', code), '$HOME; --json').stderr).toContain('ended with status 3');
    const [pid, ...words] = readFileSync(join(dir, 'child'), 'utf8').trim().split(' ');
    expect(words).toEqual(['$HOME;', '--json']);
    expect(existsSync(`/proc/${pid}`) ? readFileSync(`/proc/${pid}/stat`, 'utf8') : ') Z').toContain(') Z');
    expect(host('72421', '', './absent').stderr).toContain('./absent: could not be started: there is no such program');
  });

  test('upper case, CRLF, a byte-order mark and blank lines are no fault', () => {
    const code = `printf '\\357\\273\\277'; while read x; do printf 'R  F\\r\\n\\r\\n'; read x; printf 'DONE\\r\\n'; done`;
    expect(host('72421', '--only init/24-hour/hours', ...script('windows', code)).status).toBe(0);
  });
});
