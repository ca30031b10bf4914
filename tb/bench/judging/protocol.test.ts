import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../../support/testing/cli';
import { play, started } from '../testing/play';

const WARNINGS: Record<string, string[]> = {
  'faults/24-hour-mode-needs-reset.vec': [],
  'faults/busy-is-latched.vec': [],
  'faults/deselected-bus-floats.vec': [],
  'faults/impossible-year-is-kept.vec': ['impossible-date'],
  'faults/weekday-is-a-free-counter.vec': [],
  'habits/amiga-500.vec': [],
  'habits/aros.vec': ['unguarded-read'],
  'habits/linux.vec': [],
  'habits/netbsd.vec': ['irq-cleared'],
  'habits/romwbw.vec': ['hours-not-rewritten', 'unguarded-read'],
  'habits/snes-cartridge.vec': [],
};

test.each(
  ['faults', 'habits'].flatMap((folder) =>
    readdirSync(join(ROOT, 'vectors', folder)).map((name) => `${folder}/${name}`),
  ),
)('vectors/%s gets the warnings that it deserves, and no error', async (name) => {
  const text = readFileSync(join(ROOT, 'vectors', name), 'utf8').replace(/#.*/g, '');
  const part = /^part (.*)/m.exec(text)![1];
  expect(await play(part, text)).toMatchObject({ errors: [], warnings: WARNINGS[name] });
  expect((await play(part, text, { strict: true })).errors).toEqual(WARNINGS[name]);
  expect((await play(part, text, { off: WARNINGS[name] })).findings).toEqual([]);
});

const AT_CARRY = `${started()} wait 999ms;`;
const BUSY = `${started()} wait 1s; write CD 5; read CD xx11;`;
const ALL = 'read S1 x x x x x x x x x x x x x;';

describe('each rule, broken and kept', () => {
  test.each([
    ['6242', 'access-while-busy', `${BUSY} read S1`, `${BUSY} read CE; write CD 4; wait 200us; read S1`],
    [
      '72421',
      'access-during-adjust',
      `${started()} write CD C; wait 76us; read S1`,
      `${started()} write CD C; wait 76.3us; read S1`,
    ],
    [
      '4513',
      'access-during-adjust',
      `${started()} write CD A; write Y1 1`,
      `${started()} write CD A; wait 125us; write CD 3; write Y1 1`,
    ],
    ['6242', 'unguarded-read', `${AT_CARRY} wait 900us; ${ALL}`, `${AT_CARRY} wait 900us; ${ALL} ${ALL}`],
    ['6242', 'unguarded-read', ALL, `${started()} wait 500ms; ${ALL}`],
    [
      '6242',
      'unguarded-read',
      `${AT_CARRY} wait 900us; ${ALL}`,
      `${AT_CARRY} write CD 5; wait 900us; ${ALL} write CD 4`,
    ],
    [
      '6242',
      'unguarded-read',
      `${AT_CARRY} write CE 6; write CD 0; wait 900us; ${ALL}`,
      `${AT_CARRY} write CE 6; write CD 0; wait 900us; ${ALL} read CD`,
    ],
    [
      '6242',
      'unguarded-write',
      `${started()} wait 1s; write CD 5; write Y1 1`,
      `${started()} wait 1.001s; write CD 5; write Y1 1`,
    ],
    [
      '62421',
      'hours-not-rewritten',
      `${started()} write CF 1; write H1 3 4; write CF 0`,
      `${started()} write CF 3; write CF 2; write H1 3 4`,
    ],
    [
      '6242',
      'hold-too-long',
      `${started()} write CD 5; wait 1s; write CD 4`,
      `${started()} write CD 5; wait 999ms; write CD 4`,
    ],
    ['62421', 'hold-retry', `${BUSY} write CD 4; wait 60us; write CD 5`, `${BUSY} write CD 4; wait 61us; write CD 5`],
    [
      '6242',
      'irq-cleared',
      `${started()} write CE 2; write CD 0; wait 20ms; write CD 1`,
      `${started()} write CE 2; write CD 0; wait 20ms; write CD 5`,
    ],
    ['6242', 'hour-mode-ignored', `${started()} write CF 0`, `${started()} write CF 4`],
    [
      '62421',
      'hour-mode-ignored',
      `${started()} write CF 0`,
      `${started()} write CF 0; write CF 3; write CF 2; write H1 1 0`,
    ],
    ['72421', 'hours-not-rewritten', `${started()} write CF 0`, `${started()} write CF 2; write H1 1 0`],
    [
      '72421',
      'impossible-date',
      `${started()} write CF 6; write D1 1 3; write CF 4; wait 1s`,
      `${started()} write CF 6; write D1 1 3; write MO1 7; write CF 4; wait 1s`,
    ],
    [
      '6242',
      'impossible-date',
      `${started()} write CF 6; write D1 9 2 2 0 3 2`,
      `${started()} write CF 6; write D1 9 2 2 0 4 2`,
    ],
    ['4513', 'read-during-adjust', `${started()} write CD A; read Y1`, `${started()} write CD A; wait 125us; read Y1`],
    [
      '6242',
      'unguarded-write',
      `${started()} wait 500ms; write Y1 1`,
      `${started()} wait 500ms; write CF 6; write Y1 1`,
    ],
    ['6242', 'irq-not-cleared', `${started()} write CE 6; wait 20ms`, `${started()} write CE 6; write CD 0; wait 20ms`],
    ['6242', 'irq-not-cleared', `${started()} write CE 7; wait 1s; write CE 6`, `${started()} write CE 4`],
    ['4513', 'irq-not-cleared', `${started()} write CE 6; write CD 2`, `${started()} write CE 6; read CD`],
    ['72421', 'temperature-range', 'temp 71; write CF 4', 'temp 70; write CF 4'],
    ['72423', 'temperature-range', 'temp -41; write CF 4', 'temp -40; temp 85; write CF 4'],
    ['6242', 'test-mode', 'write CF 8', 'write CF 4'],
    [
      '4513',
      'fr-ignored',
      `${started()} frame open; send C 0; wait 1.1s; receive x x x 1xxx; frame close`,
      `${started()} frame open; send C 0; wait 1.1s; receive x x x 1xxx; frame close; ${ALL}`,
    ],
  ])('%s: %s', async (part, rule, broken, kept) => {
    const severity = rule.startsWith('access-') ? 'error' : 'warning';
    expect((await play(part, broken)).findings).toMatchObject([{ rule, side: 'host', severity }]);
    expect((await play(part, kept)).findings).toEqual([]);
  });
});
