import { allX, toNibbleText, Z } from '../../../model/kernel/logic';
import type { Random } from '../../../model/kernel/random';
import type { Part } from '../../../model/parts/part';
import { PINS } from '../../../model/parts/pins';
import * as R from '../../../model/parts/registers';
import type { DeviceTraits } from '../../bench/device';
import { HELD, STOPPED } from '../../check/scoreboard/candidate';
import { MS, type Rtc, SECOND } from '../rtc';
import { dip } from '../scenarios/board';
import { inFrame, isSerial, range } from '../scenarios/shared';
import { anyEve } from './eves';
import { anyBusMode, deselected, guarded, noisyDigitsAt, outlook } from './host';

/** One thing that a host may do in any state of the chip. */
export interface Deed {
  readonly name: string;
  /** It leaves the digits undefined or busy for a while. */
  readonly adjusts?: boolean;
  play(rtc: Rtc, random: Random): Promise<unknown>;
}

/** Deeds that differ only in a value. */
export type Family = readonly Deed[];

const deed = (name: string, can: boolean, play: Deed['play']): Family => (can ? [{ name, play }] : []);
const nibbles = (random: Random, count: number): number[] => range(1, count).map(() => random.integer(0, 15));

const writes = (address: number, values: readonly number[]): Family =>
  values.map((value) => ({
    name: `${R.REGISTER_NAMES[address]} is written with ${toNibbleText(value)}`,
    adjusts: address === R.CD && (value & R.ADJ) !== 0,
    play: (rtc) => rtc.write(address, value),
  }));

/** `pick` gives the registers. Under RESET alone nothing is written, since BUSY need not clear. */
const writeDigits =
  (pick: (random: Random) => readonly number[]): Deed['play'] =>
  async (rtc, random) => {
    const { hours24, controls } = await outlook(rtc);
    if (hours24 === undefined) return;
    const digits = noisyDigitsAt(rtc, anyEve(random), hours24, random);
    const write = async (): Promise<void> => {
      const addresses = pick(random);
      if (addresses.length === R.DIGIT_COUNT) return rtc.writeDigits(digits);
      for (const address of addresses) await rtc.write(address, digits[address]);
    };
    if (controls.all & (HELD | STOPPED)) await write();
    else if (controls.any === 0)
      await guarded(rtc, write, hours24 !== rtc.procedures.hours24 || random.pick([true, false]));
  };

async function anyAccesses(rtc: Rtc, random: Random): Promise<void> {
  await rtc.write(R.W, ...nibbles(random, 5));
  await rtc.write(random.integer(R.S1, R.W), ...nibbles(random, 1));
  await rtc.read(R.W, 5);
}

const standBy =
  (during: Deed['play']): Deed['play'] =>
  async (rtc, random) => {
    await rtc.cs1(0);
    await during(rtc, random);
    await rtc.cs1(1);
  };

function parallelDeeds({ has }: DeviceTraits): Family[] {
  const inStandby: [string, Deed['play']][] = [
    ['for a moment', async () => undefined],
    ['for a second', (rtc) => rtc.waitNs(SECOND)],
    ['while the bus is in use', anyAccesses],
  ];
  return [
    ...inStandby.map(([when, during]) => deed(`CS1 is low ${when}`, has.has('cs1'), standBy(during))),
    deed('another device is accessed', has.has('cs0'), (rtc, random) =>
      deselected(rtc, () => anyAccesses(rtc, random)),
    ),
  ];
}

/** Leaves CLK where it was. */
async function clockBy(rtc: Rtc, count: number, dataOf?: () => number): Promise<void> {
  const level = PINS.clk.of(rtc.bench.host.pins);
  for (let edge = 0; edge < 2 * count; edge++) {
    await rtc.waitNs(rtc.accessNs / 8);
    if (dataOf && edge % 2 === level) await rtc.pin('data', dataOf());
    await rtc.waitNs(rtc.accessNs / 8);
    await rtc.pin('clk', edge % 2 === 0 ? 1 - level : level);
  }
  await rtc.waitNs(rtc.accessNs / 4);
  if (dataOf) await rtc.pin('data', Z);
}

function serialDeeds({ has }: DeviceTraits): Family[] {
  const [hasFrames, hasBits] = [has.has('frames'), has.has('bits')];
  const header = (random: Random): number[] => [random.pick([R.READ_MODE, R.WRITE_MODE]), random.integer(0, 15)];
  const someBits = (rtc: Rtc, random: Random): Promise<unknown> =>
    rtc.play({ kind: 'bits', bits: nibbles(random, random.integer(1, 3)).map((nibble) => nibble & 1) });
  return [
    deed('a frame has an unknown mode', hasFrames, (rtc, random) => {
      const mode = random.pick(range(0, 15).filter((other) => other !== R.READ_MODE && other !== R.WRITE_MODE));
      const next = random.pick([[R.CD], [R.WRITE_MODE, R.CE], [R.READ_MODE, R.CD]]);
      return inFrame(rtc, [mode, ...next], () => rtc.play({ kind: 'send', values: nibbles(random, 5) }));
    }),
    deed('a frame ends before its data', hasFrames, (rtc, random) =>
      inFrame(rtc, header(random).slice(0, random.integer(0, 2)), async () => undefined),
    ),
    deed('a frame ends inside its mode or address', hasBits, (rtc, random) =>
      inFrame(rtc, header(random).slice(0, random.integer(0, 1)), () => someBits(rtc, random)),
    ),
    deed('a frame ends inside a nibble', hasBits, (rtc, random) =>
      inFrame(rtc, [R.WRITE_MODE, random.integer(R.W, R.CF + 2) & 0xf], () => someBits(rtc, random)),
    ),
    deed('a read ends inside a nibble', hasBits, (rtc, random) =>
      inFrame(rtc, [R.READ_MODE, random.integer(0, 15)], () => clockBy(rtc, random.integer(1, 3))),
    ),
    deed('CLK runs while CE is low', hasBits, (rtc, random) =>
      clockBy(rtc, random.integer(1, 13), () => random.integer(0, 1)),
    ),
    deed('a read goes round the registers', true, (rtc, random) =>
      rtc.read(random.integer(0, 15), random.integer(17, 32)),
    ),
    deed('a read pauses for a second', hasFrames, (rtc, random) =>
      inFrame(rtc, [R.READ_MODE, random.integer(0, 15)], async () => {
        await rtc.play({ kind: 'receive', expected: new Array(random.integer(1, 16)).fill(allX(0xf)) });
        await rtc.waitNs(SECOND);
        await rtc.play({ kind: 'receive', expected: new Array(random.integer(4, 20)).fill(allX(0xf)) });
      }),
    ),
  ];
}

export function deedsOf(part: Part, traits: DeviceTraits): Family[] {
  const { has, omits } = traits;
  const modes = range(0, 7).filter((value) => value & R.HOURS_24 || !omits.has('12-hour'));
  const alone = [R.S1, R.S10, R.MI1, R.MI10, R.W];
  return [
    writes(R.CD, range(0, 7)),
    writes(R.CD, range(8, 15)),
    writes(R.CE, range(0, 15)),
    writes(R.CF, modes),
    deed('the IRQ flag is cleared', true, (rtc) => rtc.clearFlag()),
    deed(
      'one digit is written',
      true,
      writeDigits((random) => [random.pick(alone)]),
    ),
    deed(
      'the time is written',
      true,
      writeDigits(() => range(R.S1, R.W)),
    ),
    deed('some registers are read', true, (rtc, random) => rtc.read(random.integer(0, 15), random.integer(1, 3))),
    deed('the bus changes its mode', has.has('ale') || has.has('bits'), anyBusMode),
    deed('a second passes', true, (rtc) => rtc.waitNs(SECOND)),
    deed('some milliseconds pass', true, (rtc, random) => rtc.waitNs(random.integer(MS, 20 * MS))),
    deed('the crystal stands still', has.has('crystal'), async (rtc) => {
      await rtc.condition('crystal', 0);
      await rtc.wait('20ms');
      await rtc.condition('crystal', 1);
      await rtc.wait('1s');
    }),
    deed('the back-up supply takes over', has.has('power-good') && (isSerial(part) || has.has('cs1')), (rtc, random) =>
      dip(rtc, part.supply.backupVolts, random.pick([MS, SECOND])),
    ),
    ...(isSerial(part) ? serialDeeds(traits) : parallelDeeds(traits)),
  ].filter(({ length }) => length > 0);
}
