import { describe, expect, test } from 'vitest';
import { errorEnvelope } from '../check/scoreboard/oscillator-tracker';
import type { Chip } from '../../model/chip';
import { findPart } from '../../model/parts';
import * as R from '../../model/parts/registers';
import { play, started } from '../bench/testing/play';
import { mutantsOf } from './mutants';
import { reading } from './mutants/mutant';

const ALL = 'read S1 x x x x x x x x x x x x x;';
const MIDNIGHT = '9 5 9 5 3 2 8 2 2 0 7 9 3';

// No step states a value, so only the scoreboard can find these.
describe('it tells a faulty chip from a good one', () => {
  test.each([
    ['every year is a leap year', 'read-value', `${started(MIDNIGHT)} wait 1.5s; ${ALL}`],
    ['W counts modulo 8', 'read-value', `${started(MIDNIGHT.replace(/3$/, '6'))} wait 1.5s; ${ALL}`],
    ['HOLD is ignored', 'read-value', `${started()} wait 1ms; write CD 5; wait 1.5s; read S1`],
    ['no carry is kept', 'read-value', `${started()} wait 1ms; write CD 5; wait 1.5s; write CD 4; wait 1ms; read S1`],
    ['every release adds a second', 'read-value', `${started()} wait 1ms; write CD 5; write CD 4; wait 1ms; read S1`],
    ['STOP is ignored', 'read-value', `${started()} write CF 6; wait 1.5s; read S1`],
    ['RESET keeps the fraction', 'read-value', `${started()} wait 500ms; write CF 5; write CF 4; wait 700ms; read S1`],
    ['ADJ rounds up from 31', 'read-value', `${started()} write S1 0 3; write CD C; wait 1ms; ${ALL}`],
    ['unused bits are stored', 'read-value', `${started()} write S10 8; read S10`],
    ['STOP reads 0', 'control-value', 'write CF 6; read CF'],
    ['BUSY never clears', 'busy-flag', `${started()} wait 1ms; write CD 5; read CD`],
    ['ADJ lasts 3 us too long', 'adjust-flag', `${started()} write CD C; wait 125us; read CD`],
    ['the flag reads 0', 'irq-flag', `${started()} write CE 2; wait 20ms; read CD`],
    ['MASK=1 drives STD.P low', 'stdp-masked', `${started()} wait 1ms`],
    ['the event of each second comes each minute', 'stdp-event', `${started()} write CE 6; write CD 0; wait 1.1s`],
    ['the event of each minute comes each second', 'stdp-event', `${started()} write CE A; write CD 0; wait 1.1s`],
    ['the fast event comes at 32 Hz', 'stdp-event', `${started()} write CE 0; wait 100ms`],
    ['a pulse is 3 ticks too long', 'stdp-release', `${started()} write CE 0; wait 100ms`],
    ['an interrupt ends like a pulse', 'stdp-release', `${started()} write CE 2; wait 100ms`],
    [
      'writing 0 does not clear an interrupt',
      'stdp-release',
      `${started()} write CE 2; wait 20ms; write CD 0; wait 1ms`,
    ],
  ])('%s: %s', async (name, rule, text) => {
    const part = findPart('6242');
    const { alter, freedoms } = mutantsOf(part).find((mutant) => mutant.name === name)!;
    expect((await play('6242', text)).errors).toEqual([]);
    expect((await play('6242', text, { alter, freedoms: freedoms?.(part) })).errors).toEqual([rule]);
  });
});

test('knowing nothing, it still holds a register to what was just written', async () => {
  const { errors } = await play('72421', 'write Y1 5; read Y1', { alter: reading(R.Y1, (value) => value ^ 1) });
  expect(errors).toEqual(['read-value']);
});

test('knowing nothing, it learns the time from reads, even from reads exactly a second apart', async () => {
  const running = (jump: boolean) => ({
    alter: ({ core, board }: Chip) => {
      core.write(R.CF, 5);
      [7, 5, 9, 5, 3, 2, 1, 3, 2, 1, 9, 9, 6].forEach((digit, address) => core.write(address, digit));
      core.write(R.CF, 4);
      if (jump) board.scheduler.at(board.scheduler.now, 4.2e9, () => core.write(R.MO1, 5));
    },
  });
  const text = `wait 500ms; ${`${ALL} wait 1s;`.repeat(6)}`;
  expect((await play('72421', text, running(false))).errors).toEqual([]);
  expect((await play('72421', text, running(true))).findings.filter(({ side }) => side === 'device')).toMatchObject([
    { rule: 'read-value', seen: '5', count: 1 },
  ]);
});

test('over a month it allows the crystal its whole range, and no more', async () => {
  // Grade B, -10 to 70 degrees, 3 V of supply and a year of ageing, from the RTC-72421's manual.
  expect(errorEnvelope(findPart('72421'))).toEqual({ min: -50 - 120 - 15 - 5, max: 50 + 10 + 15 + 5 });
  const text = `${started()} ${`wait 30d; ${ALL}`}`;
  const at = async (crystalPpm: number) => (await play('72421', text, { freedoms: { crystalPpm } })).errors;
  expect([await at(-190), await at(80)]).toEqual([[], []]);
  expect([await at(-260), await at(150)]).toEqual([['read-value'], ['read-value']]);
});

test.each(['6242', '72421', '4513'])('%s: impossible digits may count on in any way', async (part) => {
  const { errors } = await play(
    part,
    `${started('F 7 F 7 F 3 F 3 F 1 F F 7')} ${`wait 1.3s; ${ALL} wait 20h; ${ALL}`.repeat(3)}`,
  );
  expect(errors).toEqual([]);
});

test('registers are X at power-on, or random from a seed', async () => {
  const seen = async (contentsSeed?: number) =>
    (await play('72421', 'read S1 z z z z z z z z z z z z z', { freedoms: { contentsSeed } })).findings[0].seen;
  expect(await seen()).toMatch(/^((0b)?0*x+ ?){13}$/);
  expect(await seen(1)).toMatch(/^([0-9A-F] ?){13}$/);
  expect(await seen(1)).toBe(await seen(1));
  expect(await seen(1)).not.toBe(await seen(2));
});
