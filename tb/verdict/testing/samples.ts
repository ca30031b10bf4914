import type { Finding, Report, ScenarioResult } from '../report';

/** Text that would do harm in a page, an XML file, a shell or a terminal if it were not kept as text. */
export const MARKUP = `<b id="injected">x</b></style><script>alert('&amp;')</script>]]>`;

export const scenario = (name: string, fields: Partial<ScenarioResult> = {}): ScenarioResult => ({
  name,
  status: 'pass',
  covers: [],
  checks: {},
  transactions: 10,
  simulatedNs: '1000000000',
  wallSeconds: 0.25,
  ...fields,
});

export const report = (fields: Partial<Report> = {}): Report => ({
  version: 1,
  command: 'verify',
  verdict: 'pass',
  part: 'RTC-72421',
  subject: 'clone.v',
  transactions: 1204,
  simulatedNs: '31500412000',
  scenarios: [],
  findings: [],
  requirements: [],
  rules: [],
  coverage: [],
  waivers: [],
  omits: [],
  notes: [],
  ...fields,
});

export const SHORT_WRITE: Finding = {
  rule: 'tWW',
  severity: 'error',
  side: 'host',
  timeNs: '48210',
  message: 'the write pulse is too short',
  measuredNs: 119,
  limitNs: 120,
  fromNs: '48091',
  count: 3,
  excerpt: {
    pins: ['a', 'd', 'wr_n'],
    changes: [
      { timeNs: '1000', values: ['0000', 'zzzz', '1'] },
      { timeNs: '48041', values: ['1101', 'zzzz', '1'] },
      { timeNs: '48091', values: ['1101', 'zzzz', '0'] },
      { timeNs: '48130', values: ['1101', '01x1', '0'] },
      { timeNs: '48210', values: ['1101', '01x1', '1'] },
      { timeNs: '48220', values: ['0000', 'zzzz', '1'] },
    ],
  },
};

export const WRONG_MONTH: Finding = {
  rule: 'read-value',
  severity: 'error',
  side: 'device',
  timeNs: '1000412000',
  message: 'read MO10 MO1 = 01, expected 03',
  expected: '03',
  seen: '01',
  context: 'set 97-02-28 23:59:59, one second later 98-01-01 00:00:00',
  count: 1,
  requirement: 'CAL-4',
  scenario: 'calendar/february-ends',
};

/** A run with something for every section. */
export const FAILED_RUN: Report = report({
  verdict: 'fail',
  level: 'full',
  seed: 7,
  scenarios: [
    scenario('hold/one-carry-is-kept', { covers: ['HOLD-2'], checks: { 'HOLD-2': 4 } }),
    scenario('calendar/february-ends', {
      status: 'fail',
      covers: ['CAL-4'],
      checks: { 'CAL-4': 2 },
      artifacts: {
        vcd: 'out/february #1.vcd',
        gtkw: 'out/february.gtkw',
        replay: ['rtc-tb', 'run', 'out/february.vec', '--dut', "my clone's.json"],
      },
    }),
    scenario('bus/write', { status: 'fail' }),
    scenario('adjust/rounds-up', { status: 'waived', reason: 'no ADJ yet' }),
    scenario('standby/clears-hold', { status: 'skipped', reason: 'the device has no CS1' }),
    scenario('standby/floats', { status: 'skipped', reason: 'the device has no CS1' }),
    scenario('stop/freezes', { status: 'error', reason: 'the simulator stopped:\n::error::$finish at clone.v:12' }),
  ],
  findings: [
    WRONG_MONTH,
    { ...SHORT_WRITE, scenario: 'bus/write' },
    { ...WRONG_MONTH, scenario: 'adjust/rounds-up', severity: 'warning', requirement: undefined, waived: 'no ADJ yet' },
    {
      rule: 'test-bit',
      severity: 'warning',
      side: 'host',
      timeNs: '480',
      message: 'TEST was set',
      count: 1,
      scenario: 'hold/one-carry-is-kept',
    },
  ],
  requirements: [
    { id: 'HOLD-2', text: 'One carry is kept during HOLD', source: 'RTC-72421, CD', status: 'passed' },
    { id: 'CAL-4', text: 'February has 28 days in an ordinary year', source: 'RTC-72421, D1', status: 'failed' },
  ],
  rules: [
    { rule: 'tDS', side: 'host', status: 'passed', limitNs: 80, marginNs: 20.4 },
    { rule: 'tWW', side: 'host', status: 'failed', limitNs: 120, marginNs: -1 },
    { rule: 'tRD', side: 'device', status: 'not applicable', reason: 'the device is clocked' },
    { rule: 'tDR', side: 'device', status: 'not applicable', reason: 'the device is clocked' },
    { rule: 'tAS', side: 'host', status: 'not checked', reason: 'ALE was not used' },
  ],
  coverage: [{ name: 'month ends', bins: 12, missed: ['April', 'June'] }],
  waivers: [
    { match: 'adjust/*', reason: 'no ADJ yet', matched: 1 },
    { match: 'tDH', reason: 'fixed in the next board', matched: 0 },
  ],
  omits: ['standby'],
  notes: ['the device keeps its own time'],
});

/** Every field that a user can influence holds `text`. */
export function reportFullOf(text: string): Report {
  const excerpt = { pins: [text], changes: [{ timeNs: '48091', values: [text] }] };
  const fields = { rule: text, message: text, expected: text, seen: text, context: text, requirement: text };
  return report({
    verdict: 'fail',
    subject: text,
    scenarios: [
      scenario(text, { status: 'fail', covers: [text], artifacts: { gtkw: text, replay: ['rtc-tb', text] } }),
      scenario('skipped', { status: 'skipped', reason: text }),
      scenario('broken', { status: 'error', reason: text }),
    ],
    findings: [{ ...SHORT_WRITE, ...fields, scenario: text, excerpt }],
    requirements: [{ id: text, text, source: text, status: 'failed', reason: text }],
    rules: [{ rule: text, side: 'host', status: 'not checked', reason: text }],
    coverage: [{ name: text, bins: 2, missed: [text] }],
    waivers: [{ match: text, reason: text, matched: 0 }],
    omits: [text],
    mapping: { d: text },
    notes: [text],
  });
}
