import type { Period } from '../../../model/parts/registers';
import { type Candidate, NO, SECOND_NS, YES } from './candidate';
import type { LegalStates } from './legal-states';

const PERIOD_64_HZ_NS = SECOND_NS / 64;

/** Whether a 1/64 s boundary lies between two phases. */
const passesBoundary = (from: number, to: number): boolean =>
  Math.floor(to / PERIOD_64_HZ_NS) * PERIOD_64_HZ_NS >= from;

/** What the legal states say about the events that STD.P shows. Mark again whenever the divider is disturbed. */
export class PeriodicEvents {
  private sinceMarkNs = 0;

  constructor(private readonly states: LegalStates) {}

  elapse(ns: number): void {
    this.sinceMarkNs += ns;
  }

  mark(period: Period | undefined): void {
    for (const candidate of this.states.candidates) {
      candidate.fired = NO;
      candidate.owedAtMark = candidate.owed > 0;
    }
    this.states.transitions.period = period;
    this.sinceMarkNs = 0;
  }

  mayHaveFired(): boolean {
    const { transitions, candidates } = this.states;
    const window = transitions.carryWindowNs;
    return candidates.some((candidate) => {
      if (!this.at64Hz) return candidate.fired !== NO || transitions.owedFires(candidate);
      const ranNs = candidate.running ? this.sinceMarkNs * transitions.fastest : 0;
      return passesBoundary(candidate.earliest - ranNs - window, candidate.latest + window);
    });
  }

  mustHaveFired(): boolean {
    const { transitions, candidates } = this.states;
    const window = transitions.carryWindowNs;
    return candidates.every((candidate) => {
      if (!this.at64Hz) return candidate.fired === YES;
      const ranNs = candidate.running ? this.sinceMarkNs * transitions.slowest - 2 * window : 0;
      return ranNs > PERIOD_64_HZ_NS || passesBoundary(candidate.latest - ranNs - window, candidate.earliest - window);
    });
  }

  mayBeFiring(): boolean {
    return this.states.candidates.some((candidate) => this.mayBeFiringIn(candidate));
  }

  /** Whether an event now may be one that HOLD has delayed. */
  mayBeLate(): boolean {
    return !this.at64Hz && this.states.candidates.some((candidate) => candidate.late);
  }

  /** Narrows the states to those with an event now; false if there are none. */
  observe(): boolean {
    if (!this.states.narrow((candidate) => this.mayBeFiringIn(candidate))) return false;
    const window = this.states.transitions.carryWindowNs;
    for (const candidate of this.states.candidates) {
      const boundary = this.at64Hz ? Math.floor((candidate.latest + window) / PERIOD_64_HZ_NS) * PERIOD_64_HZ_NS : 0;
      const onlyOne = this.at64Hz
        ? boundary - PERIOD_64_HZ_NS < candidate.earliest - window
        : candidate.settling && !candidate.late;
      if (!onlyOne) continue;
      candidate.earliest = Math.min(candidate.latest, Math.max(candidate.earliest, boundary - window));
      candidate.latest = Math.max(candidate.earliest, Math.min(candidate.latest, boundary + window));
    }
    return true;
  }

  /** An event has just shown, so the carry that raised it is through the digits within `ns`. */
  settleWithin(ns: number): void {
    if (this.at64Hz) return;
    this.states.develop((candidate) => {
      if (candidate.settling && candidate.owed === 1 && !candidate.held && !candidate.late)
        candidate.settleNs = Math.min(candidate.settleNs, ns);
      return [candidate];
    });
  }

  private get at64Hz(): boolean {
    return this.states.transitions.period === '1/64 s';
  }

  private mayBeFiringIn(candidate: Candidate): boolean {
    const { transitions } = this.states;
    const window = transitions.carryWindowNs;
    if (this.at64Hz) return candidate.running && passesBoundary(candidate.earliest - window, candidate.latest + window);
    const justCounted = candidate.earliest < window && candidate.fired !== NO;
    return justCounted || transitions.owedFires(candidate);
  }
}
