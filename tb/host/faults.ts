import type { RuleSwitches } from '../check/finding-log';
import type { Finding } from '../verdict/report';
import { type CallFault, judgeCall } from './judge-call';
import { CALL_RULES, isProtocolRule } from './rules';
import type { TrialResult } from './trial';

/** A finding of one trial. */
export interface Fault {
  /** The same for all faults that are taken to have one cause. */
  readonly cause: string;
  readonly finding: Finding;
  /** Whether it happened in the `init` before the trial's own call. */
  readonly inPrelude: boolean;
  /** Whether a checker of the pins found it, and so will find it again in a replay of the steps. */
  readonly fromPins: boolean;
}

/** Each call has code of its own for these. The rest tends to be in code that calls share. */
const OF_ONE_CALL: readonly string[] = ['wrong-time', 'torn-time'];

const endlessCause = (oscillatorStopped: boolean): string => `endless-call error${oscillatorStopped ? ' stopped' : ''}`;

/** What the checkers hold against the host. They cannot see whether harm was done, and the probe can. */
function pinFindings({ judgement, drivesIntoRead, trial }: TrialResult, isSerial: boolean, strict: boolean): Finding[] {
  return judgement.findings.flatMap((finding): Finding[] => {
    if (finding.side !== 'host') return [];
    // No program can let go of DATA within nanoseconds of the edge that launches the chip's first bit.
    if (finding.rule === 'contention' && isSerial && !drivesIntoRead) return [];
    // A stopped chip shows BUSY, but its digits stand still.
    const isHarmless = finding.rule === 'access-while-busy' && trial.condition === 'oscillator-stopped';
    return [isHarmless && !strict ? { ...finding, severity: 'warning' } : finding];
  });
}

/** `isTorn` says that the same call is right when no carry comes. */
export function faultsOf(
  result: TrialResult,
  options: RuleSwitches & { isSerial: boolean; isTorn?: boolean },
): Fault[] {
  const { strict = false, off = [], isSerial, isTorn } = options;
  const ownCall = result.calls[result.trial.call.name === 'init' ? 0 : 1];
  const inPrelude = (ns: number): boolean => result.trial.call.name !== 'init' && (!ownCall || ns < ownCall.beganNs);

  const ofCall = ({ call, ns, subject, ...fault }: CallFault, oscillatorStopped: boolean): Fault => {
    const torn = isTorn && fault.seen !== undefined && !inPrelude(ns);
    const rule = torn ? 'torn-time' : fault.rule;
    const severity = strict || rule === 'access-while-busy' ? 'error' : CALL_RULES[rule].severity;
    return {
      cause:
        rule === 'endless-call'
          ? endlessCause(oscillatorStopped)
          : [subject ?? rule, severity, ...(subject || OF_ONE_CALL.includes(rule) ? [call] : [])].join(' '),
      finding: { ...fault, rule, severity, side: 'host', timeNs: String(ns), count: 1 },
      inPrelude: inPrelude(ns),
      fromPins: false,
    };
  };
  const seen = pinFindings(result, isSerial, strict);
  // The chip answers a broken bus cycle with X, so all else follows from that.
  const breaksBus = seen.some(({ rule, severity }) => severity === 'error' && !isProtocolRule(rule));
  const harms = breaksBus
    ? []
    : result.calls.flatMap((record) => judgeCall(record).map((fault) => ofCall(fault, record.oscillatorStopped)));
  const others = seen
    .filter(
      ({ rule, severity }) =>
        (!breaksBus || severity === 'error') && !harms.some(({ finding }) => finding.rule === rule),
    )
    .map((finding): Fault => {
      const cause = `${finding.rule} ${finding.severity}`;
      return { cause, finding, inPrelude: inPrelude(Number(finding.timeNs)), fromPins: true };
    });
  return [...harms, ...others].filter(({ finding }) => !off.includes(finding.rule));
}
