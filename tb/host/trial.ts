import { STOP_LAG_MAX_NS, TICK_NS } from '../../model/parts/family';
import type { Part } from '../../model/parts/part';
import { BUS_PINS, PINS } from '../../model/parts/pins';
import * as R from '../../model/parts/registers';
import { Bench } from '../bench/bench';
import { modelDevice } from '../bench/model-device';
import { Session } from '../bench/session';
import { Procedures } from '../bfm/procedures';
import type { RuleSwitches } from '../check/finding-log';
import type { Judgement } from '../check/judge';
import { ACCESS_GAP_NS } from '../check/protocol/access-rules';
import type { Step } from '../vector/step';
import { digitsOf, timeAt } from './calendar-time';
import { ChipProbe } from './chip-probe';
import type { Call, Cpu, Driver } from './driver';
import { type CallLimits, DriverBus, EndlessCall } from './driver-bus';
import type { CallRecord } from './judge-call';
import type { LegalChip } from './legal-chips';

/** One call on a new chip, aimed at one carry. */
export interface Trial {
  readonly call: Call;
  readonly chip: LegalChip;
  readonly cpu: Cpu;
  readonly hours24: boolean;
  /** The second that the carry ends, counted from 00-01-01. */
  readonly second: number;
  /** From the start of the call to that carry; negative if the carry comes first. */
  readonly carryAfterNs: number;
  readonly condition?: 'interrupt-pending' | 'oscillator-stopped';
}

export interface TrialResult {
  readonly trial: Trial;
  /** `init`, and then the call itself unless `init` went wrong. */
  readonly calls: readonly CallRecord[];
  readonly judgement: Judgement;
  readonly steps: readonly Step[];
  readonly simulatedNs: number;
  /** Of its calls. */
  readonly longest: CallLimits;
  readonly movedPins: boolean;
  readonly drivesIntoRead: boolean;
}

export const isEndless = ({ calls }: TrialResult): boolean => calls.at(-1)!.reply.kind === 'endless';

export interface TrialOptions extends RuleSwitches {
  readonly part: Part;
  readonly driver: Driver;
  readonly limits: CallLimits;
}

/** Between two calls, so that the checkers take them for two. */
const IDLE_NS = 2 * ACCESS_GAP_NS;
/** Outlasts a late STOP and an adjustment. */
const SETTLING_NS = Math.ceil(2 * STOP_LAG_MAX_NS);
/** Outlasts every hold and recovery time when the bus changes hands. */
const HANDOVER_NS = 5_000;

class TrialRun {
  readonly calls: CallRecord[] = [];
  readonly probe: ChipProbe = new ChipProbe();
  readonly session: Session;
  movedPins = false;
  readonly longest = { steps: 0, ns: 0 };
  private readonly procedures: Procedures;
  private idlePins = 0;
  private oscillatorStopped = false;

  constructor(
    private readonly trial: Trial,
    private readonly options: TrialOptions,
  ) {
    const { part, strict, off } = options;
    const device = modelDevice(part, { freedoms: trial.chip.freedoms, alter: (chip) => this.probe.attach(chip) });
    this.session = new Session(new Bench({ part, device, strict, off, watch: () => [this.probe] }));
    this.procedures = new Procedures(this.session);
  }

  async play(): Promise<void> {
    const { trial, session, procedures, probe } = this;
    await session.bench.plug();
    this.idlePins = session.bench.host.pins;
    await this.asBench(() => procedures.powerOn(this.startDigits(trial.hours24), trial.hours24));
    if (trial.call.name !== 'init') {
      await this.idle();
      const { reply } = await this.call({ name: 'init' });
      if (reply.kind === 'endless' || reply.kind === 'failed') return;
      await this.idle();
    }
    if (trial.condition === 'interrupt-pending' && !probe.interruptIsEnabled) {
      const period = probe.controlE & R.PERIOD_BITS;
      await this.asBench(() => session.write(R.CE, period | R.ITRPT).then(() => procedures.clearFlag()));
    }
    if (!this.isOnCourse()) await this.asBench(() => this.reload());
    await session.waitNs(this.startNs() - session.elapsedNs);
    this.oscillatorStopped = trial.condition === 'oscillator-stopped';
    if (this.oscillatorStopped) await session.play({ kind: 'condition', name: 'crystal', value: 0 });
    await this.call(trial.call);
  }

  /** Far enough back for `init`, and where an interrupt is wanted for the carry that raises it. */
  private startDigits(hours24: boolean): number[] {
    const { second, carryAfterNs, condition, chip } = this.trial;
    // RESET does not always start a whole second.
    const leadNs = carryAfterNs + 10 * IDLE_NS + chip.freedoms.unclearedTicks * TICK_NS;
    const earlier = Math.floor(leadNs / 1e9) + Number(condition === 'interrupt-pending');
    return digitsOf(timeAt(second - earlier), hours24);
  }

  private startNs(): number {
    return (this.probe.endOfSecondNs(this.trial.second) ?? NaN) - this.trial.carryAfterNs;
  }

  /** False if `init` has changed the time, stopped the clock or taken too long. */
  private isOnCourse(): boolean {
    const aheadNs = this.startNs() - this.session.elapsedNs;
    return aheadNs >= IDLE_NS && aheadNs < 4e9 && this.probe.controlsLeft().length === 0;
  }

  /** In the hour mode that the driver has chosen. */
  private async reload(): Promise<void> {
    const { procedures } = this;
    procedures.hours24 = this.probe.state().hours24;
    await this.session.write(R.CD, procedures.idleD);
    await procedures.writeStopped(this.startDigits(procedures.hours24));
  }

  /** The bench's own cycles go through the pins too, so that they are in the replay. They leave no margins. */
  private async asBench(access: () => Promise<void>): Promise<void> {
    const { session } = this;
    const { host, judge } = session.bench;
    const moved = BUS_PINS[session.part.bus].filter((pin) => (host.pins ^ this.idlePins) & PINS[pin].mask);
    for (const pin of moved) await session.play({ kind: 'pin', pin, value: PINS[pin].of(this.idlePins) });
    await session.waitNs(HANDOVER_NS);
    await access();
    await this.idle(SETTLING_NS);
    judge.forgetMargins();
  }

  private async idle(ns: number = IDLE_NS): Promise<void> {
    await this.session.waitNs(ns);
    await this.session.bench.settle();
  }

  private async call(call: Call): Promise<CallRecord> {
    const { session, probe, oscillatorStopped } = this;
    const bus = new DriverBus(session, probe, this.trial.cpu.gapNs, this.options.limits);
    await session.bench.settle();
    const [beganNs, before, events] = [session.elapsedNs, probe.state(), probe.beginCall()];
    const reply = await this.options.driver.call(call, bus).catch((error: unknown) => {
      if (error instanceof EndlessCall) return { kind: 'endless', message: error.message } as const;
      throw error;
    });
    await session.bench.settle();
    const [endedNs, atEnd] = [session.elapsedNs, probe.state()];
    await this.idle(SETTLING_NS);
    probe.endCall();
    const [after, controlsLeft] = [probe.state(), probe.controlsLeft()];
    this.movedPins ||= bus.movedPins;
    this.longest.steps = Math.max(this.longest.steps, bus.steps);
    this.longest.ns = Math.max(this.longest.ns, endedNs - beganNs);
    this.calls.push({ call, reply, beganNs, endedNs, before, atEnd, after, events, controlsLeft, oscillatorStopped });
    return this.calls.at(-1)!;
  }
}

export async function runTrial(trial: Trial, options: TrialOptions): Promise<TrialResult> {
  const run = new TrialRun(trial, options);
  await run.play();
  const { calls, session, longest, movedPins, probe } = run;
  const judgement = await session.bench.close();
  const { steps, elapsedNs: simulatedNs } = session;
  return { trial, calls, judgement, steps, simulatedNs, longest, movedPins, drivesIntoRead: probe.drivesIntoRead };
}
