import { Random } from '../../../model/kernel/random';
import * as R from '../../../model/parts/registers';
import { type Rtc, US } from '../rtc';
import { isSerial, range } from '../scenarios/shared';
import { deedsOf } from './deeds';
import { anyEve } from './eves';
import { guarded, noisyDigitsAt, outlook, readAll, timeCarry } from './host';
import { enter, HOLDS, leave, type Situation, situationsOf, situationText } from './situations';
import { hasFailed, type Sweep, sweep, type SweepContext } from './sweep';

const CHAIN_SWEEPS = 2;
const CHAINS = 900;
const DEEDS_IN_A_CHAIN = 4;

const settle = (rtc: Rtc): Promise<void> => rtc.waitNs(rtc.settleNs + 100 * US);

async function everyDeed({ trial, device, part, seed }: SweepContext, held: Situation['held']): Promise<void> {
  const random = new Random(seed);
  const deeds = deedsOf(part, device.traits).flat();
  for (const situation of situationsOf(device.traits, held)) {
    for (const deed of deeds) {
      // ADJ is defined only while the clock runs.
      if (deed.adjusts && (held !== 'no HOLD' || situation.halted !== 0) && random.integer(0, 3) > 0) continue;
      await trial(`${situationText(situation)}, ${deed.name}`, async (rtc) => {
        const control = await enter(rtc, situation, random);
        await deed.play(rtc, random);
        await settle(rtc);
        // The RTC-4513 would lose its interrupt to a read of CD.
        if (!isSerial(part) || random.integer(0, 1) === 0 || deed.adjusts) await rtc.read(R.CD, 3);
        if (!deed.adjusts && (held !== 'no HOLD' || situation.halted === 0)) await rtc.read(R.S1, R.D1);
        if (random.integer(0, 2) === 0) await rtc.wait('1s');
        await leave(rtc, control, random);
      });
    }
  }
}

/** What a clone has hidden, such as a mode or a kept carry, shows only when it is used again. */
async function useAgain(rtc: Rtc, random: Random): Promise<void> {
  const { hours24 } = await outlook(rtc);
  if (hours24 === undefined) return;
  await guarded(rtc, () => rtc.writeDigits(noisyDigitsAt(rtc, anyEve(random), hours24, random)));
  if (random.integer(0, 3) === 0 && !rtc.omits('adjust')) await rtc.adjust();
  else await timeCarry(rtc);
  await readAll(rtc);
}

async function chains({ trial, device, part, seed }: SweepContext, index: number): Promise<void> {
  const random = new Random(Math.imul(seed, 7919) + index);
  const { traits } = device;
  const all = (traits.omits.has('hold') ? HOLDS.slice(0, 1) : HOLDS).flatMap((held) => situationsOf(traits, held));
  const running = all.filter(({ halted }) => halted === 0);
  const families = deedsOf(part, traits);
  const controlWrites = families.filter(({ length }) => length > 1);
  // A serial access is several times the work.
  for (let left = isSerial(part) ? CHAINS / 2 : CHAINS; left > 0; left--) {
    const situation = random.pick(random.pick([all, running]));
    const chain = range(1, DEEDS_IN_A_CHAIN).map(() => random.pick(random.pick([...families, ...controlWrites])));
    // A look at one register alone, before and after, finds a value that is fetched only when the address changes.
    const [first, count] = random.pick([
      [R.S1, 0],
      [R.S1, 16],
      [R.CD, 3],
      [random.pick([R.S1, R.CD, R.CE, R.CF]), 1],
    ]);
    const played: string[] = [];
    await trial(
      () => [situationText(situation), played.join(', then ')].filter(Boolean).join(', '),
      async (rtc) => {
        const control = await enter(rtc, situation, random);
        for (const deed of chain) {
          if (count === 1) await rtc.read(first);
          if (!hasFailed(rtc)) played.push(deed.name);
          await deed.play(rtc, random);
          await settle(rtc);
          if (count > 0) await rtc.read(first, count);
        }
        await leave(rtc, control, random);
        await useAgain(rtc, random);
      },
    );
  }
}

const RELIES_ON = ['HOUR', 'MODE', 'CAL', 'HOLD', 'BUSY', 'ADJ', 'RESET', 'STDP', 'IRQ', 'MASK', 'CS', 'RAM', 'FLAG'];

export const CONTROLS: readonly Sweep[] = [
  ...HOLDS.map((held, index) =>
    sweep(
      `controls/${['without-hold', 'under-hold', 'with-a-kept-carry'][index]}`,
      { uses: index === 0 ? ['stop'] : ['stop', 'hold'], reliesOn: RELIES_ON },
      (context) => everyDeed(context, held),
    ),
  ),
  ...range(1, CHAIN_SWEEPS).map((index) =>
    sweep(`controls/chains-${index}`, { uses: ['stop'], reliesOn: RELIES_ON }, (context) => chains(context, index)),
  ),
];
