import { expect, test } from 'vitest';
import { metronome } from './clocking';
import { DIVIDED_HZ, roughDuration, slowClockNote } from './slow-clock';

const at = (hz: number) =>
  ({ kind: 'uniform', lowPs: 1, highPs: 1, group: 1, metronome: metronome(hz), stoppable: false }) as const;

test('only a clock that is fast for its simulator gets a note', () => {
  expect(slowClockNote(at(2_000_000), 'icarus')).toContain('2,000,000 clocks a simulated second');
  expect(slowClockNote(at(2_000_000), 'verilator')).toBeUndefined();
  expect(slowClockNote(at(DIVIDED_HZ), 'ghdl')).toBeUndefined();
});

test('an estimate claims no more than two digits', () => {
  expect([0.2, 95, 754, 7100, 9000, 1_234_567].map(roughDuration)).toEqual([
    '1 second',
    '95 seconds',
    '13 minutes',
    '120 minutes',
    '3 hours',
    '14 days',
  ]);
});
