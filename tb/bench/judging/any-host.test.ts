import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomFreedoms } from '../../../model/core/freedoms';
import { Random } from '../../../model/kernel/random';
import { findPart } from '../../../model/parts';
import { play, started } from '../testing/play';

const hex = (max: number) => fc.noBias(fc.nat(max)).map((value) => value.toString(16));
const write = (register: fc.Arbitrary<string>, value: fc.Arbitrary<string>) =>
  fc.tuple(register, value).map(([r, v]) => `write ${r} ${v}`);
const address = hex(15).map((digit) => `0x${digit}`);

const step = (serial: boolean) =>
  fc.oneof(
    write(address, hex(15)),
    write(fc.constantFrom('CD', 'CE'), hex(15)),
    write(fc.constantFrom('CD', 'CF'), hex(7)),
    fc.constantFrom(
      'write S1 9 5 9 5 3 2',
      'write S1 9 5 9 5 1 5 8 2 2 0',
      'write CF 4',
      'write CD 4',
      'read CD',
      `read S1 ${'x '.repeat(16)}`,
    ),
    fc.constant(`read S1 ${'x '.repeat(16)}`),
    fc
      .oneof(fc.nat(400), fc.nat(20_000), fc.integer({ min: 999_000, max: 1_000_300 }), fc.nat(3_000_000))
      .map((us) => `wait ${us}us`),
    fc.oneof(
      {
        weight: 1,
        arbitrary: fc.constantFrom(
          'crystal stop',
          'vdd 1; wait 1ms; vdd 5',
          'timing tDS 30; write Y1 1; timing limits',
          'temp 70',
        ),
      },
      { weight: 3, arbitrary: fc.constant('crystal run') },
      {
        weight: 6,
        arbitrary: fc.constant(
          serial ? 'frame open; send C D; frame close' : 'wait 2us; pin cs1 0; wait 2us; pin cs1 1; wait 2us',
        ),
      },
    ),
  );

test.each(['MSM6242B', 'RTC-62421', 'RTC-72421', 'RTC-4513'])(
  'whatever a host does to a legal %s, the device is never blamed',
  async (name) => {
    const part = findPart(name);
    const steps = fc.array(step(part.bus === 'serial'), { minLength: 1, maxLength: 40, size: 'max' });
    await fc.assert(
      fc.asyncProperty(fc.noShrink(fc.nat(1000)), fc.boolean(), steps, async (seed, initialised, lines) => {
        const freedoms = seed < 200 ? {} : randomFreedoms(part, new Random(seed));
        const { findings } = await play(name, `${initialised ? started() : ''} ${lines.join('; ')}; wait 1ms`, {
          freedoms,
        });
        expect(findings.filter(({ side, severity }) => side === 'device' && severity === 'error')).toEqual([]);
      }),
      { seed: 1, numRuns: 600 },
    );
  },
);
