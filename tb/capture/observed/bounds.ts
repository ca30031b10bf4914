import { formatDuration, fromNs } from '../../../model/kernel/time';
import type { Observation } from '../../verdict/report';

/** To three digits, outwards, so that a bound stays one. */
function shown(ns: number, round: (value: number) => number): string {
  const step = Math.max(1, 10 ** (Math.floor(Math.log10(ns)) - 2));
  return formatDuration(fromNs(round(ns / step) * step));
}

/** What polling has shown of one length of time. */
export class Bounds {
  atLeastNs?: number;
  atMostNs?: number;

  lastsFor(ns: number): void {
    this.atLeastNs = Math.max(this.atLeastNs ?? 0, ns);
  }

  isOverBy(ns: number): void {
    this.atMostNs = Math.min(this.atMostNs ?? Infinity, ns);
  }

  /** `what` is followed by the length. */
  report(subject: string, what: string): Observation[] {
    const { atLeastNs, atMostNs } = this;
    const least = atLeastNs ? `at least ${shown(atLeastNs, Math.floor)}` : '';
    const most = atMostNs === undefined ? '' : `at most ${shown(atMostNs, Math.ceil)}`;
    if (!least && !most) return [];
    const varies = (atLeastNs ?? 0) > (atMostNs ?? Infinity);
    const length = varies ? `${most} at one time and ${least} at another` : [least, most].filter(Boolean).join(' and ');
    const exact = atLeastNs === atMostNs && shown(atLeastNs as number, Math.round);
    return [{ subject, text: `${what} ${exact || length}`, atLeastNs, atMostNs }];
  }
}
