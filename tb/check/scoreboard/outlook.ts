import { SECOND_NS } from './candidate';
import type { Knowledge } from './knowledge';

/** What the scoreboard expects now, so that a stimulus can stay legal and look just where a fault would show. */
export interface Outlook {
  /** The mode in force, if it is known. */
  readonly hours24: boolean | undefined;
  /** HELD, STOPPED and IN_RESET: those that are surely set, and those that may be. */
  readonly controls: { readonly all: number; readonly any: number };
  /** Counted from now: the next carry cannot show before the first time, and must have by the second. */
  readonly nextCarryNs: readonly [earliest: number, latest: number];
}

export function outlookOf({ rules, states }: Knowledge): Outlook {
  const { candidates, transitions } = states;
  const earliest = Math.min(...candidates.map(({ earliest }) => earliest));
  const latest = Math.max(...candidates.map(({ latest }) => latest));
  return {
    hours24: rules.hours24,
    controls: states.controls(),
    nextCarryNs: [
      (SECOND_NS - latest - transitions.bookedAheadNs) / transitions.fastest,
      (SECOND_NS - earliest + transitions.carryWindowNs) / transitions.slowest,
    ],
  };
}
