import type { Logic } from '../../../model/kernel/logic';
import { fromNs } from '../../../model/kernel/time';
import { STOP_LAG_MAX_NS } from '../../../model/parts/family';
import { CE, ITRPT } from '../../../model/parts/registers';
import { Bench } from '../../bench/bench';
import { modelDevice } from '../../bench/model-device';
import { ScenarioOver } from '../../suite/checks';
import { MS, Rtc, SECOND } from '../../suite/rtc';
import { coveredOn, type Scenario } from '../../suite/scenario';
import type { Step } from '../../vector/step';
import { guardNs } from './corners';
import type { Audience } from './vector';

/** The slowest chip still makes a carry in this time, wherever its divider was. */
const ONE_CARRY_NS = SECOND + 2 * MS;
/** STD.P is looked at this often in the wait for one edge. */
const LOOKS = 4;

/** Plays a scenario in a way that suits other chips too: it waits where the scenario would poll. */
class BlindRtc extends Rtc {
  private get phaseIsKnown(): boolean {
    return this.part.behaviour.unclearedTicks !== undefined;
  }

  /** Where a carry may be under way at any time, STOP gets more than it needs. */
  override get settleNs(): number {
    return super.settleNs + (this.phaseIsKnown ? 0 : MS / 2);
  }

  override async startAt(time: string): Promise<number> {
    await this.setTime(time);
    return this.elapsedNs;
  }

  override async awaitStep(): Promise<string> {
    await this.waitNs(ONE_CARRY_NS + this.settleNs);
    return 'a second later';
  }

  override async findCarry(everyNs: number, withinNs: number, from?: Logic): Promise<number | undefined> {
    const [first, startedNs] = [this.steps.length, this.elapsedNs];
    const carryNs = await super.findCarry(everyNs, withinNs, from);
    this.steps.splice(first, Infinity, { kind: 'wait', duration: fromNs(this.elapsedNs - startedNs) });
    return carryNs;
  }

  /** Only the last poll stays, since on the RTC-4513 it clears the flag. */
  override async findFlag(everyNs: number, withinNs: number, context: string): Promise<number> {
    const [first, startedNs] = [this.steps.length, this.elapsedNs];
    const flagNs = await super.findFlag(everyNs, withinNs, context);
    const polls = this.steps.length - 1 - first;
    if (polls > 0) this.steps.splice(first, polls, { kind: 'wait', duration: fromNs(flagNs - startedNs) });
    return flagNs;
  }

  /** Another chip's edge comes at another time, so the level is also stated between the edges. */
  override async awaitStdp(level: 'low' | 'open', timeoutNs: number): Promise<boolean> {
    const [first, startedNs] = [this.steps.length, this.elapsedNs];
    const reached = await super.awaitStdp(level, timeoutNs);
    const pieceNs = Math.floor((this.elapsedNs - startedNs) / LOOKS);
    if (pieceNs >= this.settleNs / 2) {
      const wait: Step = { kind: 'wait', duration: fromNs(pieceNs) };
      const look: Step = { kind: 'stdp', level: level === 'low' ? 'open' : 'low', comment: this.requirement };
      this.steps.splice(first, Infinity, wait, ...Array.from({ length: LOOKS - 1 }, () => [look, wait]).flat());
    }
    // An interrupt stays, so by the end of the timeout every chip has it.
    if (level === 'low' && reached && !this.phaseIsKnown && this.interrupts) await this.until(startedNs + timeoutNs);
    return reached;
  }

  private get interrupts(): boolean {
    const last = this.steps.findLast((step) => step.kind === 'write' && step.address === CE);
    return last?.kind === 'write' && (last.values[0] & ITRPT) !== 0;
  }
}

/** The steps of a scenario on the latest chip there can be, so that what follows an edge does so on every chip. */
export async function record(it: Scenario, audience: Audience): Promise<Step[]> {
  const { traits, parts } = audience;
  const freedoms = {
    unclearedTicks: 1,
    restartLagNs: Math.ceil(STOP_LAG_MAX_NS) + 2 * guardNs(audience),
    crystalPpm: -Math.max(...parts.map(({ crystal }) => crystal.tolerancePpm)),
    firstReadEdge: traits.firstReadEdge,
  };
  const bench = new Bench({ part: parts[0], device: { ...modelDevice(parts[0], { freedoms }), traits } });
  const rtc = new BlindRtc(bench, coveredOn(it, parts[0]));
  await bench.plug();
  await bench.play({ kind: 'timing', preset: 'relaxed' }, () => undefined);
  await it.run(rtc).catch((error: unknown) => {
    if (!(error instanceof ScenarioOver)) throw error;
  });
  // A check may fail here because the polls are gone. It is then masked like any other that depends on the chip.
  return rtc.steps.map((step) => (step.comment ? { ...step, comment: step.comment.split(' ')[0] } : step));
}
