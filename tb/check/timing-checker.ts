import type { IntervalSink } from '../../model/bus/interval-sink';
import { Instant, type Time, toNsText } from '../../model/kernel/time';
import { type Limit, PARALLEL_RULES } from '../../model/parts/part';
import type { Side } from '../verdict/report';
import type { FindingLog } from './finding-log';

/** Captures go down to femtoseconds; beyond that a difference is rounding. */
const toFemtoseconds = (ns: number): number => (Number.isInteger(ns) ? ns : Math.round(ns * 1e6) / 1e6);

/** How far an interval of whole samples may be off, where a file rounds their times to the nanosecond. */
export const roundingNs = (sampleNs: number): number => (Number.isInteger(sampleNs) ? 1e-6 : Math.min(1, sampleNs / 2));

/** Holds measured intervals to their limits, and keeps the smallest margin of each. */
export class TimingChecker implements IntervalSink {
  /** Counts the host's certain violations, so that a monitor can tell whether an access was clean. */
  hostViolations = 0;
  private readonly hostMargins: Float64Array = new Float64Array(PARALLEL_RULES.length).fill(Infinity);
  private readonly deviceMargins: Float64Array = new Float64Array(PARALLEL_RULES.length).fill(Infinity);
  private readonly skipped: boolean[] = PARALLEL_RULES.map(() => false);

  /** With a resolution, an interval is known only to within one sample. */
  constructor(
    private readonly now: Time,
    private readonly log: FindingLog,
    readonly resolutionNs: number,
  ) {}

  skip(limit: Limit): void {
    this.skipped[limit.index] = true;
  }

  forgetMargins(): void {
    this.hostMargins.fill(Infinity);
    this.deviceMargins.fill(Infinity);
  }

  marginNs(limit: Limit, side: Side): number | undefined {
    const margin = (side === 'host' ? this.hostMargins : this.deviceMargins)[limit.index];
    return margin === Infinity ? undefined : margin;
  }

  /** An interval that the host must keep at least as long as the limit. */
  interval(limit: Limit, ns: number, beganAgoNs: number): void {
    const margin = ns - limit.ns;
    if (margin >= this.resolutionNs && margin >= this.hostMargins[limit.index]) return;
    this.judge(limit, 'host', margin, ns, beganAgoNs, 'at least');
  }

  /** An interval that must not outlast the limit. */
  atMost(limit: Limit, side: Side, ns: number, beganAgoNs: number): void {
    this.judge(limit, side, limit.ns - ns, ns, beganAgoNs, 'at most');
  }

  /** An interval that is still not over. */
  overdue(limit: Limit, ns: number, message: string): void {
    // Its end is later than now, so being at the limit is already too late.
    if (ns - limit.ns >= this.resolutionNs)
      this.judge(limit, 'device', Math.min(limit.ns - ns, -1e-6), ns, ns, 'at most', message);
  }

  /** Whether only the rounding of its times puts an interval more than one sample past its limit. */
  private isRoundedSample(margin: number, ns: number, bound: string): boolean {
    const { resolutionNs } = this;
    if (resolutionNs === 0) return false;
    const errorNs = ns - Math.round(ns / resolutionNs) * resolutionNs;
    const exactMargin = bound === 'at least' ? margin - errorNs : margin + errorNs;
    return Math.abs(errorNs) <= roundingNs(resolutionNs) && exactMargin >= -resolutionNs - 1e-6;
  }

  private judge(
    limit: Limit,
    side: Side,
    roughMargin: number,
    ns: number,
    beganAgoNs: number,
    bound: string,
    text?: string,
  ): void {
    if (this.skipped[limit.index]) return;
    const margin = toFemtoseconds(roughMargin);
    const margins = side === 'host' ? this.hostMargins : this.deviceMargins;
    if (margin < margins[limit.index]) margins[limit.index] = margin;
    if (margin >= this.resolutionNs) return;
    const uncertain = margin >= -this.resolutionNs || this.isRoundedSample(margin, ns, bound);
    if (side === 'host' && !uncertain && !this.log.isOff(limit.rule)) this.hostViolations++;
    this.log.add(limit.rule, uncertain ? `${side}?` : side, () => {
      const measuredNs = toFemtoseconds(ns);
      const isStrobe = side === 'host' && limit.rule === 'tRD';
      const interval = isStrobe ? 'the read strobe lasts' : `${limit.from} to ${limit.to} takes`;
      const doubt = uncertain
        ? `; uncertain, as edges are known only to ${Number(this.resolutionNs.toFixed(3))} ns`
        : '';
      return {
        side,
        severity: uncertain ? 'warning' : 'error',
        measuredNs,
        limitNs: limit.ns,
        fromNs: toNsText(new Instant(this.now).addNs(-beganAgoNs)),
        ...(uncertain && { uncertain }),
        message: `${text ?? `${interval} ${measuredNs} ns`}, and must be ${bound} ${limit.ns} ns${doubt}`,
      };
    });
  }
}
