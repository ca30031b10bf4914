import { allX, lowBits } from '../../../model/kernel/logic';
import type { Part } from '../../../model/parts/part';
import * as R from '../../../model/parts/registers';
import type { Capability } from '../../bench/device';
import type { Feature } from '../../verdict/features';
import type { Rtc } from '../rtc';
import { isParallel, isSerial } from '../scenarios/shared';
import { deselected, hold } from './host';

/** `control` is what CE holds. */
type Move = (rtc: Rtc, control: number) => Promise<unknown>;

/** Something that a host may do at any moment. */
export interface Action {
  readonly name: string;
  readonly needs?: Capability;
  readonly uses?: Feature;
  readonly when?: (part: Part) => boolean;
  /** Over a second ahead, so that a carry comes in between. */
  readonly early?: Move;
  /** Under a millisecond ahead. */
  readonly before?: Move;
  /** `before` comes so soon that the scoreboard is sure that the carry is still to come. */
  readonly isAhead?: true;
  /** What is placed on each clock. */
  readonly act: Move;
  readonly atOnce?: Move;
  /** When all has settled. */
  readonly after?: Move;
  /** It touches the digits, which is not allowed during ADJ. */
  readonly digits?: true;
  /** Every clock of it counts, not just those at its end. */
  readonly long?: true;
}

const release: Move = (rtc) => rtc.writeD(0);
const run: Move = (rtc) => rtc.writeF(0);
const held = { uses: 'hold', before: hold } as const;

/** What a driver does under a HOLD that BUSY has cleared. */
const ifGranted =
  (access: Move): Move =>
  async (rtc, control) => {
    const canAsk = rtc.part.behaviour.hasBusy && !rtc.omits('busy');
    if (!canAsk) await rtc.waitNs(rtc.settleNs);
    else if (!(lowBits((await rtc.read(R.CD))[0]) & R.BUSY)) return;
    await access(rtc, control);
  };

const foreign =
  (cycle: Move): Move =>
  (rtc, control) =>
    deselected(rtc, () => cycle(rtc, control));

const inTurn =
  (...moves: Move[]): Move =>
  async (rtc, control) => {
    for (const move of moves) await move(rtc, control);
  };

const cs1Falls = {
  needs: 'cs1',
  act: (rtc) => rtc.pin('cs1', 0),
  after: (rtc) => rtc.cs1(1),
} as const satisfies Partial<Action>;
const frame =
  (open: boolean): Move =>
  (rtc) =>
    rtc.play({ kind: 'frame', open });
const askForTime: Move = inTurn(frame(true), (rtc) => rtc.play({ kind: 'send', values: [R.READ_MODE, R.S1] }));
/** Up to MI10, which shows fr. */
const receive: Move = (rtc) => rtc.play({ kind: 'receive', expected: new Array(4).fill(allX(0xf)) });

export const ACTIONS: readonly Action[] = [
  {
    name: 'HOLD is set',
    uses: 'hold',
    act: (rtc) => rtc.writeD(R.HOLD),
    atOnce: ifGranted((rtc) => rtc.read(R.S1, R.DIGIT_COUNT).then(() => rtc.write(R.W, 2))),
    after: release,
    digits: true,
  },
  {
    name: 'HOLD is set and a digit written at once',
    uses: 'hold',
    act: (rtc) => rtc.writeD(R.HOLD),
    atOnce: ifGranted((rtc) => rtc.write(R.MI1, 3)),
    after: release,
    digits: true,
  },
  { name: 'HOLD is released', ...held, act: release },
  { name: 'a HOLD that has kept a carry is released', uses: 'hold', early: hold, act: release },
  {
    name: 'HOLD is written with 1 again',
    ...held,
    act: (rtc) => rtc.writeD(R.HOLD),
    atOnce: (rtc) => rtc.read(R.CD),
    after: release,
  },
  { name: 'S1 is written under HOLD', ...held, act: (rtc) => rtc.write(R.S1, 4), after: release, digits: true },
  {
    name: 'MI1 is written and HOLD released',
    ...held,
    act: inTurn((rtc) => rtc.write(R.MI1, 3), release),
    digits: true,
  },
  {
    name: 'a digit is written with a carry kept',
    uses: 'hold',
    early: hold,
    act: (rtc) => rtc.write(R.MI1, 3),
    after: release,
    digits: true,
  },
  { name: 'CD is written with no change', act: release },
  { name: 'the IRQ flag is cleared', act: (rtc) => rtc.procedures.clearFlag() },
  { name: 'ADJ is set', uses: 'adjust', act: (rtc) => rtc.writeD(R.ADJ) },
  { name: 'CE is written with no change', act: (rtc, control) => rtc.write(R.CE, control) },
  {
    name: 'MASK is set',
    act: (rtc, control) => rtc.write(R.CE, control | R.MASK),
    after: (rtc, control) => rtc.write(R.CE, control),
  },
  {
    name: 'MASK is cleared',
    before: (rtc, control) => rtc.write(R.CE, control | R.MASK),
    act: (rtc, control) => rtc.write(R.CE, control),
  },
  { name: 'the period is changed', act: (rtc, control) => rtc.write(R.CE, control ^ R.PERIOD_BITS) },
  { name: 'CF is written with no change', act: run },
  { name: 'STOP is set', uses: 'stop', act: (rtc) => rtc.writeF(R.STOP), after: run },
  { name: 'STOP is set for one cycle', uses: 'stop', act: inTurn((rtc) => rtc.writeF(R.STOP), run) },
  { name: 'RESET is set for one cycle', uses: 'reset', act: inTurn((rtc) => rtc.writeF(R.RESET), run) },
  { name: 'S1 is read', act: (rtc) => rtc.read(R.S1), digits: true, long: true },
  { name: 'CD is read', when: isParallel, act: (rtc) => rtc.read(R.CD) },
  { name: 'another device is written', needs: 'cs0', when: isParallel, act: foreign((rtc) => rtc.write(R.CF, 0xf)) },
  { name: 'another device is read', needs: 'cs0', when: isParallel, act: foreign((rtc) => rtc.read(R.CD)) },
  { name: 'CS1 falls', when: isParallel, ...cs1Falls },
  { name: 'CS1 falls under HOLD', when: isParallel, ...held, ...cs1Falls },
  { name: 'CS1 falls with a carry kept', when: isParallel, uses: 'hold', early: hold, ...cs1Falls },
  { name: 'CS1 rises', when: isParallel, needs: 'cs1', before: (rtc) => rtc.cs1(0), act: (rtc) => rtc.pin('cs1', 1) },
  {
    name: 'CE rises',
    when: isSerial,
    needs: 'frames',
    act: frame(true),
    atOnce: inTurn((rtc) => rtc.play({ kind: 'send', values: [R.READ_MODE, R.S1] }), receive, frame(false)),
    digits: true,
  },
  {
    name: 'CE falls',
    when: isSerial,
    needs: 'frames',
    before: inTurn(askForTime, receive),
    act: frame(false),
    digits: true,
  },
  {
    name: 'a frame that is open is read',
    when: isSerial,
    needs: 'frames',
    before: askForTime,
    isAhead: true,
    act: receive,
    atOnce: inTurn((rtc) => rtc.waitNs(4 * rtc.settleNs), receive, frame(false)),
    digits: true,
    long: true,
  },
];
