import { afterEach, expect, test, vi } from 'vitest';
import { scratch } from './testing/cli';
import { readText, TextReader } from './text-file';

const { file } = scratch();
const warnings = () => vi.spyOn(process.stderr, 'write').mockReturnValue(true);
afterEach(() => vi.restoreAllMocks());

test('UTF-8 is read without a warning wherever a piece ends', () => {
  const written = warnings();
  const bytes = Buffer.from('\uFEFFµ € 時計 𝄞');
  for (let cut = 0; cut <= bytes.length; cut++) {
    const reader = new TextReader('pieces');
    const pieces = [bytes.subarray(0, cut), bytes.subarray(cut)].map((it) => reader.decode(it, { stream: true }));
    expect(pieces.join('') + reader.decode()).toBe('µ € 時計 𝄞');
  }
  expect(written).not.toHaveBeenCalled();
});

test('lines in a legacy code page are read as Windows-1252, and the first is named', () => {
  const written = warnings();
  const path = file(
    'mixed',
    Buffer.concat([Buffer.from('時計\r\n'), Buffer.from('"M\xfcller" \x80\ncaf\xe9', 'latin1')]),
  );
  expect(readText(path)).toBe('時計\r\n"Müller" €\ncafé');
  expect(written.mock.calls).toEqual([[expect.stringMatching(/mixed:2: not UTF-8.*"Müller" is wrong/)]]);
});
