import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { junitReport } from './junit';
import type { Report } from '../verdict/report';
import { FAILED_RUN, MARKUP, report, reportFullOf, SHORT_WRITE } from '../verdict/testing/samples';

interface Node {
  name: string;
  attributes: Record<string, string>;
  text: string;
}

/** Every element in document order, as a strict parser reads them. */
function parse(input: Report) {
  const nodes: Node[] = [];
  const parser = createRequire(__filename)('sax').parser(true);
  parser.onopentag = ({ name, attributes }: Node) => nodes.push({ name, attributes, text: '' });
  parser.ontext = (text: string) => nodes.length > 0 && (nodes.at(-1)!.text += text.trim());
  parser.write(junitReport(input)).close();
  return (name: string) => nodes.filter((node) => node.name === name);
}

test('each scenario is a case, with the seed and its simulated time', () => {
  const all = parse(FAILED_RUN);
  expect(all('testsuite')[0].attributes).toEqual({
    name: 'RTC-72421, clone.v, full, seed 7',
    tests: '7',
    failures: '2',
    errors: '1',
    skipped: '3',
    time: '1.750',
  });
  expect(all('testcase')[1].attributes).toEqual({
    name: 'calendar/february-ends',
    classname: 'RTC-72421',
    time: '0.250',
  });
  expect(
    all('property')
      .slice(3, 8)
      .map(({ attributes }) => `${attributes.name}=${attributes.value}`),
  ).toEqual(['seed=7', 'transactions=1204', 'simulatedNs=31500412000', 'seed=7', 'simulatedNs=1000000000']);
  expect(all('failure')[0].attributes).toEqual({ message: 'read MO10 MO1 = 01, expected 03', type: 'read-value' });
  expect(all('failure')[0].text).toContain('\n  CAL-4: February has 28 days in an ordinary year\n');
  expect(all('failure')[0].text).toContain('\nreplay rtc-tb run out/february.vec');
  expect(all('skipped').map(({ attributes }) => attributes.message)).toEqual([
    'waived: no ADJ yet',
    'the device has no CS1',
    'the device has no CS1',
  ]);
  expect(all('system-out')[0].text).toBe('test-bit: TEST was set\n  at 480 ns, host side');
});

test.each([
  ['pass', [], { tests: '1', failures: '0', errors: '0' }],
  ['fail', [SHORT_WRITE], { tests: '1', failures: '1', errors: '0' }],
  ['error', [], { tests: '1', failures: '0', errors: '1' }],
] as const)('a verdict of %s shows even without scenarios', (verdict, findings, totals) => {
  const all = parse(report({ command: 'check', verdict, findings: [...findings] }));
  expect(all('testsuites')[0].attributes).toMatchObject(totals);
});

test('markup stays text, and characters that XML cannot hold are spelled out', () => {
  const all = parse(reportFullOf(`${MARKUP}\0\ud800é`));
  expect(all('testcase')[0].attributes.name).toBe(`${MARKUP}\\x00\\xd800é`);
  expect(all('error')[0].text).toBe(`${MARKUP}\\x00\\xd800é`);
  expect(all('script')).toEqual([]);
});

test("the form for Jenkins's xUnit leaves out what its schema refuses, and nothing else", () => {
  const allowed = junitReport(FAILED_RUN)
    .replace(/(<testsuites [^>]*) skipped="3"/, '$1')
    .replace(/(<testcase [^>]*>)\s*<properties>[^]*?<\/properties>/g, '$1');
  const elements = (xml: string) =>
    xml
      .replace(/\s+/g, ' ')
      .replace(/> <\/testcase>/g, (end, at, all) => (/<testcase [^<]*$/.test(all.slice(0, at)) ? '/>' : end));
  expect(elements(junitReport(FAILED_RUN, 'xunit'))).toBe(elements(allowed));
  expect(parse(FAILED_RUN)('testsuites')[0].attributes.skipped).toBe('3');
});

test('a run that ended early is an error, beside its failures', () => {
  const errors = parse({ ...FAILED_RUN, incomplete: 'interrupted by SIGINT' })('error');
  expect(errors.map(({ attributes }) => attributes.message)).toContain('interrupted by SIGINT');
});
