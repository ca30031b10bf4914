import { Instant, isBefore, nsBetween, type Time } from '../../../model/kernel/time';
import type { Finding } from '../../verdict/report';
import { type PinChange, timeOf } from './pin-history';

/** Changes further apart than this are not one burst of bus traffic. */
const PAUSE_NS = 1_000_000;
const FEWEST_IN_BURST = 4;
const CHANGES_AROUND_FINDING = 24;
const CHANGES_AT_END = 64;
const NARROWEST_NS = 500;
const SPARE = 0.06;

export interface Span {
  readonly from: Time;
  readonly to: Time;
}

/** The times of the changes that lead up to `end` without a pause. */
function burstBefore(end: Time, changes: readonly PinChange[], pauseNs: number): Time[] {
  const times = [...changes.map((change) => change.time).filter((time) => isBefore(time, end)), end];
  const start = times.findLastIndex((time, i) => i === 0 || nsBetween(times[i - 1], time) > pauseNs);
  return times.slice(start);
}

/** The broken interval and the bus cycles that led to it, with some room after. */
export function viewOfFinding(finding: Finding, changes: readonly PinChange[]): Span {
  const moment = timeOf(finding.timeNs);
  const [burstStart] = burstBefore(moment, changes, PAUSE_NS / 100).slice(-CHANGES_AROUND_FINDING);
  const intervalNs = nsBetween(timeOf(finding.fromNs ?? finding.timeNs), moment);
  const beforeNs = Math.max(nsBetween(burstStart, moment), intervalNs * 1.2, NARROWEST_NS);
  return {
    from: new Instant(moment).addNs(-Math.ceil(beforeNs)),
    to: new Instant(moment).addNs(Math.ceil(beforeNs / 2)),
  };
}

/** The last bus cycles if the run ends on some, since at any wider zoom they are hairlines. Otherwise all of it. */
export function viewOfEnd(dump: Span, changes: readonly PinChange[]): Span {
  const burst = burstBefore(dump.to, changes, PAUSE_NS).slice(-CHANGES_AT_END);
  return burst.length > FEWEST_IN_BURST ? { from: burst[0], to: dump.to } : dump;
}

/**
 * GTKWave jumps to time 0 if a view reaches past the end of its dump, so such a view is moved back, with a little
 * to spare for windows of other widths. It is narrowed first if `focus` would fall into that spare part.
 */
export function fitInto(dump: Span, view: Span, focus?: Time): Span {
  const tailNs = focus ? nsBetween(focus, dump.to) : Infinity;
  const wantedNs = nsBetween(view.from, view.to);
  const widthNs = Math.min(wantedNs, Math.max(NARROWEST_NS, tailNs / (2 * SPARE)));
  const latest = new Instant(dump.to).addNs(-Math.ceil(widthNs * (1 + SPARE)));
  const start = isBefore(view.from, latest) && widthNs === wantedNs ? view.from : latest;
  const from = isBefore(start, dump.from) ? dump.from : start;
  return { from, to: new Instant(from).addNs(widthNs) };
}
