import { CRYSTAL_HZ, PARABOLA, UNSTATED_START_UP_NS } from '../../../model/parts/family';
import type { Part, Range } from '../../../model/parts/part';
import type { Condition } from '../../../model/parts/pins';
import { NO_TICKS } from './candidate';
import type { LegalStates } from './legal-states';

/** The chip is taken to be a year old when the run begins. */
const AGING_YEARS = 1;
/** For a part that states no limits over temperature, since its crystal is the board's. */
const ANY_WATCH_CRYSTAL: Range = { min: -220, max: 10 };
const NS_IN_A_YEAR = 365.25 * 86_400e9;

/** The frequency error that the datasheet allows at any legal temperature and supply, in ppm. */
export function errorEnvelope(part: Part, years: number = AGING_YEARS, celsius: number = 25): Range {
  const { crystal, supply } = part;
  const volts = Math.max(
    crystal.referenceVolts - supply.backupVolts,
    supply.operatingVolts.max - crystal.referenceVolts,
  );
  const either = crystal.tolerancePpm + crystal.ppmPerVolt * volts + (crystal.agingPpmPerYear ?? 0) * years;
  const { ppmPerDegreeSquared: curve, turningCelsius: turning } = PARABOLA;
  const parabola = (curve.typical - curve.spread) * (Math.abs(celsius - turning.typical) + turning.spread) ** 2;
  const limits = crystal.temperatureLimits.map((limit) => limit.ppm);
  if (limits.length === 0) limits.push(ANY_WATCH_CRYSTAL);
  return {
    min: Math.min(parabola, ...limits.map((ppm) => ppm.min)) - either,
    max: Math.max(...limits.map((ppm) => ppm.max)) + either,
  };
}

/** Follows the supply and the crystal, and sets how fast the legal states may run. */
export class OscillatorTracker {
  private readonly conditions: Record<Condition, number>;
  private ticking = true;
  private ageNs = 0;
  private tunedUntilNs = 0;

  constructor(
    private readonly part: Part,
    private readonly states: LegalStates,
  ) {
    const vdd = part.supply.nominalVolts;
    this.conditions = { vdd, cs1: vdd, temp: 25, crystal: 1, xt: CRYSTAL_HZ };
    this.tune();
  }

  /** Whether the oscillator is known to run at about 32.768 kHz. */
  get normal(): boolean {
    return this.ticking && this.states.transitions.startUpLeftNs === 0 && Math.abs(this.rate - 1) < 1e-3;
  }

  get powered(): boolean {
    return this.conditions.vdd >= this.part.supply.backupVolts;
  }

  /** Call before the states elapse. */
  elapse(ns: number): void {
    const { transitions } = this.states;
    if (transitions.startUpLeftNs > 0) transitions.startUpLeftNs = Math.max(0, transitions.startUpLeftNs - ns);
    if ((this.ageNs += ns) > this.tunedUntilNs) this.tune();
  }

  /** Returns whether the oscillator has stopped with this change. */
  set(name: Condition, value: number): boolean {
    const { states, conditions } = this;
    const { transitions } = states;
    states.develop((candidate) => [candidate]);
    const wasTicking = this.ticking;
    conditions[name] = value;
    const able = this.powered && conditions.crystal !== 0 && this.rate > 0;
    this.ticking = able && (wasTicking || conditions.vdd >= this.part.supply.operatingVolts.min);
    this.tune();
    if (wasTicking && !this.ticking) {
      states.develop((candidate) => transitions.halt(candidate, NO_TICKS));
    } else if (!wasTicking && this.ticking) {
      transitions.startUpLeftNs = this.part.behaviour.startUpNs ?? UNSTATED_START_UP_NS;
      states.develop((candidate) => transitions.resume(candidate, NO_TICKS));
    }
    if (name === 'xt') states.forgetPhase();
    return wasTicking && !this.ticking;
  }

  private get rate(): number {
    return this.part.crystal.builtIn ? 1 : this.conditions.xt / CRYSTAL_HZ;
  }

  private tune(): void {
    const years = Math.floor(this.ageNs / NS_IN_A_YEAR) + AGING_YEARS;
    const { min, max } = errorEnvelope(this.part, years, this.conditions.temp);
    this.tunedUntilNs = years * NS_IN_A_YEAR;
    this.states.transitions.slowest = this.rate * (1 + min * 1e-6);
    this.states.transitions.fastest = this.rate * (1 + max * 1e-6);
  }
}
