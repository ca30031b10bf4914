import { expect, test } from 'vitest';
import { githubAnnotations } from './annotations';
import { FAILED_RUN, report, scenario, SHORT_WRITE } from '../verdict/testing/samples';

test('failures and unjudged scenarios are errors; stale waivers and unwaived warnings are warnings', () => {
  expect(githubAnnotations(FAILED_RUN).match(/^::.*?::/gm)).toEqual([
    '::error title=calendar/february-ends::',
    '::error title=bus/write::',
    '::error title=stop/freezes::',
    '::warning title=Stale waiver tDH::',
    '::warning title=hold/one-carry-is-kept::',
  ]);
});

test('a finding of a vector file points at its line, and its text stays text', () => {
  const name = 'a,b::c.vec';
  const findings = [{ ...SHORT_WRITE, scenario: name, line: 7, message: '100%\n::stop-commands::x' }];
  expect(githubAnnotations(report({ command: 'run', scenarios: [scenario(name)], findings }))).toBe(
    '::error file=a%2Cb%3A%3Ac.vec,line=7,title=a%2Cb%3A%3Ac.vec::tWW: 100%25%0A::stop-commands::x' +
      '%0Aat 48.210 us, line 7, host side, 3 times%0Ameasured 119 ns, limit 120 ns\n',
  );
});

test('no more are printed than GitHub shows', () => {
  expect(githubAnnotations(report({ findings: Array(30).fill(SHORT_WRITE) })).match(/\n/g)).toHaveLength(10);
});
