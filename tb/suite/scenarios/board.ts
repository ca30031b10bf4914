import { CRYSTAL_HZ, PARABOLA, START_UP_MAX_NS } from '../../../model/parts/family';
import * as R from '../../../model/parts/registers';
import { errorEnvelope } from '../../check/scoreboard/oscillator-tracker';
import { expectCarry } from '../causes/measure-carry';
import { MS, type Rtc, SECOND, US } from '../rtc';
import { type Scenario, scenario } from '../scenario';
import { TIME_A } from './shared';

/** Where the bench makes the clock, only a divider that cannot be exact needs any tolerance. One count in 32,768 is 30 ppm. */
const BENCH_CLOCK_PPM = 12;

/** Lowers the supply and raises it again, with tCDR and tR met exactly. */
export async function dip(rtc: Rtc, volts: number, ns: number): Promise<void> {
  const { limits, supply } = rtc.part;
  const hasCs1 = rtc.part.bus === 'parallel' && rtc.has('cs1');
  await rtc.waitNs(rtc.accessNs + 2 * US);
  if (hasCs1) await rtc.pin('cs1', 0);
  await rtc.waitNs(limits.tCDR?.ns ?? 0);
  await rtc.condition('vdd', volts);
  await rtc.waitNs(ns);
  await rtc.condition('vdd', supply.nominalVolts);
  await rtc.waitNs(limits.tR?.ns ?? 0);
  if (hasCs1) await rtc.pin('cs1', 1);
  await rtc.waitNs(rtc.settleNs);
}

export const BOARD_SCENARIOS: readonly Scenario[] = [
  scenario('oscillator/keeps-time', { covers: ['OSC-1'], level: 'full', grainNs: MS }, async (rtc) => {
    const seconds = 8;
    const coarseNs = 200 * US + 2 * rtc.accessNs;
    const fineNs = 5 * US + rtc.accessNs;
    await rtc.until((await rtc.locateCarry(coarseNs)) + SECOND - coarseNs - 500 * US - rtc.latencyNs);
    const carryNs = (await rtc.findCarry(fineNs, 2 * coarseNs + MS + 2 * rtc.latencyNs, 1)) ?? rtc.elapsedNs;
    const ppm =
      rtc.has('crystal') && !rtc.has('analog')
        ? { min: -BENCH_CLOCK_PPM, max: BENCH_CLOCK_PPM }
        : errorEnvelope(rtc.part);
    const doubtNs = fineNs + 2 * rtc.latencyNs + 35 * US;
    const dueNs = (error: number): number => carryNs + (seconds * SECOND) / (1 + error * 1e-6);
    await expectCarry(rtc, {
      seconds: seconds + 1,
      dueNs: dueNs(0),
      earliestNs: dueNs(ppm.max) - doubtNs - rtc.accessNs,
      latestNs: dueNs(ppm.min) + doubtNs,
      when: `${seconds} s after another, within ${ppm.min} to +${ppm.max} ppm,`,
    });
  }),

  scenario(
    'oscillator/stopped-crystal-stops-the-clock',
    { covers: ['OSC-2'], needs: ['crystal'], level: 'full' },
    async (rtc) => {
      await rtc.startAt('12:00:00');
      await rtc.wait('10ms');
      await rtc.condition('crystal', 0);
      await rtc.wait('1.05s');
      await rtc.expectTime('12:00:00', '1.05 s after the crystal stopped it is');
    },
  ),

  scenario('oscillator/stopped-crystal-sticks-busy-and-adj', { covers: ['OSC-3'], needs: ['analog'] }, async (rtc) => {
    await rtc.startAt('12:00:00');
    await rtc.condition('crystal', 0);
    await rtc.hold();
    await rtc.expect(R.CD, 'xx11', () => 'HOLD was set with the crystal stopped');
    await rtc.writeD(R.ADJ);
    await rtc.wait('1ms');
    await rtc.expect(R.CD, '1xxx', () => 'ADJ was set a millisecond ago with the crystal stopped');
  }),

  scenario(
    'oscillator/slows-away-from-25-degrees',
    { covers: ['OSC-4'], needs: ['analog', 'stdp'], level: 'full' },
    async (rtc) => {
      const { ppmPerDegreeSquared: curve, turningCelsius: turning } = PARABOLA;
      const celsius = rtc.part.crystal.operatingCelsius.max;
      await rtc.setTime('12:00:00');
      await rtc.select('second', 'pulse');
      const edges: number[] = [];
      while (edges.length < 2) {
        await rtc.expectEdge('open', 20 * MS, 'a pulse should have ended');
        edges.push(await rtc.expectEdge('low', SECOND + MS, 'a second has passed'));
      }
      await rtc.condition('temp', celsius);
      const slowerNs = (spread: number): number =>
        -(curve.typical - spread * curve.spread) *
        ((celsius - turning.typical + spread * turning.spread) ** 2 - turning.spread ** 2) *
        1000;
      const dueNs = 2 * edges[1] - edges[0];
      await rtc.expectEdge('open', 20 * MS, 'a pulse should have ended');
      await rtc.expectSteady('open', dueNs + slowerNs(-1), `at ${celsius} degrees a second must be longer than at 25`);
      await rtc.expectEdge('low', slowerNs(1) - slowerNs(-1), `at ${celsius} degrees a second is too long`);
    },
  ),

  scenario('oscillator/follows-xt', { covers: ['OSC-5'], needs: ['analog'], level: 'full' }, async (rtc) => {
    await rtc.condition('xt', 2 * CRYSTAL_HZ);
    await rtc.startAt('12:00:00');
    await rtc.wait('1.25s');
    await rtc.expectTime('12:00:02', '1.25 s after 12:00:00, with 65,536 Hz on XT, it is');
  }),

  scenario('supply/back-up-keeps-time', { covers: ['PWR-1'], needs: ['power-good'], level: 'full' }, async (rtc) => {
    const control = R.periodBits('hour') | R.ITRPT | R.MASK;
    await rtc.startAt(TIME_A);
    await rtc.write(R.CE, control);
    await dip(rtc, rtc.part.supply.backupVolts, 2100 * MS);
    await rtc.expectTime(TIME_A.replace(':45', ':47'), `2.1 s on the back-up supply after ${TIME_A} it is`);
    await rtc.expect(R.CE, [control, R.HOURS_24]);
    if (rtc.part.behaviour.hasRamAndFlags) await rtc.expect(R.S10, '0xxx', () => 'the oscillator has not stopped');
  }),

  scenario(
    'supply/recovers-from-a-loss',
    { covers: ['PWR-2', 'FLAG-2'], needs: ['power-good', 'power-loss'], level: 'full' },
    async (rtc) => {
      await rtc.setTime(TIME_A);
      await dip(rtc, 0, 10 * MS);
      await rtc.waitNs(START_UP_MAX_NS);
      if (rtc.holdsTo('FLAG-2')) await rtc.about('FLAG-2').expect(R.S10, '1xxx', () => 'the supply was lost');
      await rtc.initialise();
      await rtc.about('PWR-2').startAt('12:00:00');
      await rtc.wait('1.05s');
      await rtc.expectTime('12:00:01', 'set to 12:00:00 a second after the supply came back; 1.05 s later');
    },
  ),

  scenario('supply/stopped-crystal-sets-fo', { covers: ['FLAG-2'], needs: ['analog'] }, async (rtc) => {
    await rtc.setTime(TIME_A);
    await rtc.condition('crystal', 0);
    await rtc.wait('10ms');
    await rtc.condition('crystal', 1);
    await rtc.expect(R.S10, '1xxx', () => 'the crystal was stopped for 10 ms');
  }),
];
