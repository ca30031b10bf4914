import { runScenario, type ScenarioOptions, type ScenarioOutcome } from '../run-scenario';
import { type Scenario, scenario } from '../scenario';
import { SCENARIOS } from '../scenarios';
import { TIME_A, TIME_B } from '../scenarios/shared';
import { USUAL_WAYS, type Ways } from './ways';

/** Fewer wrong registers than this are the fault of those registers, or of a carry, and not of the way. */
const MANY_WRONG = 4;

const OTHER_SETTINGS = {
  hold: { covers: 'REG-1', title: 'Digits are taken only under HOLD', then: 'under HOLD' },
  plain: { covers: 'REG-1', title: 'Digits are not taken under STOP', then: 'without STOP' },
  single: { covers: 'SER-2', title: 'Writes do not step the address', then: 'one register a frame' },
  load: { covers: 'REG-1', title: 'Written digits are not taken', then: 'through the load port' },
} as const;
type OtherSetting = keyof typeof OTHER_SETTINGS;

function readsBack(way?: OtherSetting): Scenario {
  const { covers, title, then } = way ? OTHER_SETTINGS[way] : { covers: 'REG-1', title: undefined, then: '' };
  return scenario('setting/time-reads-back', { covers: [covers] }, async (rtc) => {
    for (const time of [TIME_B, TIME_A]) {
      await (rtc.loadsTime ? rtc.load(time) : rtc.stopAt(time));
      await rtc.expectTime(time, 'written under STOP, it reads back as');
    }
    rtc.restate({ title, hint: `The other scenarios set the time ${then}.` });
  });
}

const dayEnds = (uses: 'adjust' | '12-hour'): Scenario =>
  scenario('day-carry', { covers: ['CAL-1'], uses: [uses] }, (rtc) =>
    rtc.rollOver('24-06-15 23:59:59', '24-06-16 00:00:00'),
  );

const named = (name: string): Scenario => SCENARIOS.find((it) => it.name === name) as Scenario;

function wrongRegisters({ result, trace }: ScenarioOutcome): number {
  if (result.status !== 'fail') return result.status === 'pass' ? 0 : Infinity;
  return [...(trace?.misses.values() ?? [])].reduce((sum, { everWrong }) => sum + everWrong.size, 0);
}

/**
 * Finds out what works on one device, once, and only after a scenario has failed. Every scenario tries the usual ways
 * first, so its result does not depend on which others have run.
 */
export class Probes {
  private setting?: Promise<Ways>;
  private dayCarry?: Promise<Ways>;
  private readonly witnesses: [Scenario, Ways][] = [];

  constructor(private readonly options: ScenarioOptions) {}

  /** Runs a scenario, and again in another way where the usual one is at fault. */
  async run(it: Scenario, options: ScenarioOptions): Promise<ScenarioOutcome> {
    let outcome = await runScenario(it, options);
    let ways = USUAL_WAYS;
    const tryAgain = async (other: Ways): Promise<void> => {
      if (other === ways) return;
      ways = other;
      const next = await runScenario(it, options, ways);
      if (next.result.status === 'skipped') return;
      outcome.release(false);
      outcome = next;
    };
    if (outcome.result.status === 'fail') await tryAgain(await (this.setting ??= this.findSetting()));
    if (outcome.result.status === 'fail' && it.covers[0].startsWith('CAL-'))
      await tryAgain(await (this.dayCarry ??= this.findDayCarry(ways)));
    return outcome;
  }

  /** Runs the scenarios that show why a usual way fails, but for those that have run already. */
  async missingWitnesses(done: readonly ScenarioOutcome[]): Promise<ScenarioOutcome[]> {
    const outcomes: ScenarioOutcome[] = [];
    for (const [it, ways] of this.witnesses) {
      if (!done.some(({ result }) => result.name === it.name)) outcomes.push(await runScenario(it, this.options, ways));
    }
    return outcomes;
  }

  private probe(it: Scenario, ways: Ways): Promise<ScenarioOutcome> {
    return runScenario(it, { ...this.options, artifacts: undefined }, ways);
  }

  private async findSetting(): Promise<Ways> {
    const { part, device } = this.options;
    const usual = wrongRegisters(await this.probe(readsBack(), USUAL_WAYS));
    if (usual < MANY_WRONG || usual === Infinity) return USUAL_WAYS;
    const others: OtherSetting[] = ['hold', 'plain'];
    if (part.bus === 'serial') others.push('single');
    if (device.traits.loads) others.push('load');
    for (const setting of others) {
      const ways = { ...USUAL_WAYS, setting };
      if (wrongRegisters(await this.probe(readsBack(), ways)) >= usual / 2) continue;
      this.witnesses.push([readsBack(setting), USUAL_WAYS]);
      return ways;
    }
    if (!device.traits.readOnly) this.witnesses.push([named('registers/digits-store-every-value'), USUAL_WAYS]);
    return USUAL_WAYS;
  }

  private async findDayCarry(usual: Ways): Promise<Ways> {
    const midnight = named('hours/24-hour-midnight');
    if ((await this.probe(midnight, usual)).result.status !== 'fail') return usual;
    this.witnesses.push([midnight, usual]);
    for (const dayCarry of ['adjust', '12-hour'] as const) {
      const ways = { ...usual, dayCarry };
      if ((await this.probe(dayEnds(dayCarry), ways)).result.status === 'pass') return ways;
    }
    return usual;
  }
}
