import { expect, test, vi } from 'vitest';
import { nsBetween, type Time, ZERO } from '../../model/kernel/time';
import { findPart } from '../../model/parts';
import type { Device } from '../bench/device';
import { modelDevice } from '../bench/model-device';
import { runVector } from '../bench/run-vectors';
import { VectorFile } from '../vector/vector-file';
import { metronome } from './clocking';
import { DIVIDED_HZ, estimateRunTime, roughDuration, slowClockNote } from './slow-clock';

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

test("the estimate is the device's pace over the RTC time of the longest lane", async () => {
  const part = findPart('72421');
  const model = modelDevice(part);
  let now: Time = ZERO;
  const device: Device = {
    ...model,
    plug(socket) {
      now = socket.board.scheduler.now;
      return model.plug(socket);
    },
  };
  // A minute of wall time for each RTC second.
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (nsBetween(ZERO, now) / 1e6) * 60);
  const tasks = [30, 10, 10].map(
    (seconds) => (standIn: Device) =>
      runVector(new VectorFile('a.vec', part, [`wait ${seconds}s`]), { device: standIn }),
  );
  expect(await estimateRunTime(device, part, tasks, 2)).toBe(
    'Estimate: about 30 minutes, for 50 seconds of RTC time.\n',
  );
  clock.mockRestore();
});
