import { expect, test } from 'vitest';
import { metronome } from './clocking';
import { DIVIDED_HZ, slowClockNote } from './slow-clock';

const at = (hz: number) =>
  ({ kind: 'uniform', lowPs: 1, highPs: 1, group: 1, metronome: metronome(hz), stoppable: false }) as const;

test('only a clock that is fast for its simulator gets a note', () => {
  expect(slowClockNote(at(2_000_000), 'icarus')).toContain('2,000,000 clocks a simulated second');
  expect(slowClockNote(at(2_000_000), 'verilator')).toBeUndefined();
  expect(slowClockNote(at(DIVIDED_HZ), 'ghdl')).toBeUndefined();
});
