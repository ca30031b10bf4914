import { afterEach, expect, test, vi } from 'vitest';
import { progressOn } from './progress';
import { scenario } from '../verdict/testing/samples';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

function record(isTTY: boolean) {
  const written: string[] = [];
  return { written, progress: progressOn({ isTTY, columns: 46, write: (text) => written.push(text) }, 4) };
}

test('a log gets notes, and a plain count when it has been quiet for ten seconds', () => {
  vi.useFakeTimers();
  const { written, progress } = record(false);
  progress.note('compiling');
  progress.done(scenario('a', { status: 'fail' }));
  vi.advanceTimersByTime(10_000);
  progress.done(scenario('b'));
  progress.done(scenario('c'));
  progress.stop();
  expect(written).toEqual(['compiling\n', '2/4, 1 failed\n']);
});

test('a terminal gets a bar that fits its width and is wiped at the end', () => {
  vi.stubEnv('TERM', 'xterm');
  vi.stubEnv('NO_COLOR', '1');
  const { written, progress } = record(true);
  progress.done(scenario('calendar/february-ends'));
  progress.stop();
  expect(written).toEqual(['\r\x1b[K[#####---------------] 1/4  calendar/february', '\r\x1b[K']);
});
