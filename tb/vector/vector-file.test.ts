import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../model/input-error';
import { findPart } from '../../model/parts';
import { scratch } from '../support/testing/cli';
import { formatVector } from './format';
import { VectorFile } from './vector-file';

const { file } = scratch();
const stepsOf = (vector: VectorFile) => [...vector.batches()].flatMap(({ steps }) => steps);
const parse = (text: string, part?: string) => new VectorFile('a.vec', part ? findPart(part) : undefined, [text]);

const PARALLEL = `part MSM6242B
write CF 7
write S1 9 5 9 5
wait 1.5s
read S1 0 0
read S1
read CD x0x1 z
stdp open
pin cs1 0
pin cs1 3.2V
pin d z
expect d 10xz
bus ale
select off
timing relaxed
timing tRA -1
vdd 3
temp -10.5
crystal stop
xt 32768
`;
const SERIAL =
  'part RTC-4513\nbus idle-high\nframe open\nsend C 0\nbits 101\nreceive x 5\nexpect data z\nframe close\n';

test.each([PARALLEL, SERIAL])('writes every step back as it was read', (text) => {
  const vector = parse(text);
  expect(formatVector(vector.part, stepsOf(vector))).toBe(text);
});

test('reads values, bits and addresses', () => {
  expect(stepsOf(parse('write 0xd a 0101\nREAD mo10 1x0x # note', '6242'))).toEqual([
    { kind: 'write', address: 13, values: [10, 5] },
    { kind: 'read', address: 9, expected: [0b0101_0000_0000_0000_1101] },
  ]);
});

test.each<[string, (text: string) => string | Buffer]>([
  ['a BOM', (text) => `\ufeff${text}`],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16 big-endian without a BOM', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['upper case', (text) => text.toUpperCase()],
  ['tabs, blank lines and no last newline', (text) => text.replaceAll(' ', '\t ').replaceAll('\n', ' \n\n').trimEnd()],
])('%s gives the same steps', (_, vary) => {
  expect(stepsOf(new VectorFile(file('v.vec', vary(PARALLEL))))).toEqual(stepsOf(parse(PARALLEL)));
});

test('counts lines the same wherever the chunks are cut', () => {
  const text = 'part 6242\r\n\r\nread S1\r\nwait 1s';
  for (let cut = 0; cut < text.length; cut++) {
    const vector = new VectorFile('a.vec', undefined, [text.slice(0, cut), text.slice(cut)]);
    expect([...vector.batches()].flatMap(({ lines }) => lines)).toEqual([3, 4]);
  }
});

test('--part wins over the file', () =>
  expect(parse(PARALLEL.replace('xt 32768', ''), '72423').part.name).toBe('RTC-72423'));

test.each([
  ['wirte S1 0', 'did you mean "write"'],
  ['write MI100 0', 'did you mean "MI10"'],
  ['write 5 0', 'an address is written 0x0 to 0xF'],
  ['write S1', 'the value is missing'],
  ['write S1 10', '"10" is not a value'],
  ['write S1 x', 'cannot be written'],
  ['wait 5', '"5" is not a duration'],
  ['stdp high', '"high" is not STD.P\'s level'],
  ['stdp low now', 'one word too many'],
  ['pin stdp 0', 'is not a host pin'],
  ['timing tWW 0', 'from 1 to'],
  ['timing tC1S 5', 'not part of a bus cycle'],
  ['frame open', 'is not a step for the RTC-72421'],
  ['xt 100', 'no XT pin'],
  ['vdd 3,3', 'is not a number of V'],
  ['part 4513', 'the part is already RTC-72421'],
])('names the line of "%s"', (line, cause) => {
  const bad = () => parse(`part 72421\n\n${line}\n`);
  expect(bad).toThrow(/^a\.vec: line 3: /);
  expect(bad).toThrow(cause);
});

test.each([
  ['read S1', 'line 1: no part is named'],
  ['part 4513\n# nothing', 'has no steps'],
  ['part 4513\nsend 3', 'line 2: no frame is open'],
  ['part 4513\nframe open\nread S1', 'line 3: a frame is still open'],
])('refuses %j', (text, cause) => expect(() => parse(text)).toThrow(cause));

test('any words give steps that can be written back, or an InputError', () => {
  const word = fc.oneof(
    fc.constantFrom(...`${PARALLEL}${SERIAL}constructor`.split(/\s/), '\n', '\n'),
    fc.string({ unit: 'binary', maxLength: 4 }),
  );
  fc.assert(
    fc.property(fc.array(word, { maxLength: 5 }), fc.constantFrom('6242', '4513'), (words, part) => {
      let vector;
      try {
        vector = parse(words.join(' '), part);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        return;
      }
      const steps = stepsOf(vector);
      expect(stepsOf(parse(formatVector(vector.part, steps)))).toEqual(steps);
    }),
    { seed: 1, numRuns: 5000 },
  );
});
