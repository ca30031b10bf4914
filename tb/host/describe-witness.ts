import { formatTime, fromNs } from '../../model/kernel/time';
import { count } from '../support/phrases';
import type { Finding } from '../verdict/report';
import { type CalendarTime, timeAt, timeText } from './calendar-time';
import type { SetUp } from './plan';
import type { Witness } from './sweeper';

const MOST_DATES_NAMED = 4;

const rounded = (ns: number): string => formatTime(fromNs(Math.round(Number(Math.abs(ns).toPrecision(3)))));

function windowText([from, to]: readonly [number, number]): string {
  if (from >= 0) return `${rounded(from)} to ${rounded(to)} after`;
  return to <= 0 ? `${rounded(to)} to ${rounded(from)} before` : `from ${rounded(from)} before to ${rounded(to)} after`;
}

/** `0, 12 to 23` */
function ranges(numbers: readonly number[]): string {
  const starts = numbers.filter((n) => !numbers.includes(n - 1));
  const ends = numbers.filter((n) => !numbers.includes(n + 1));
  return starts.map((start, i) => (start === ends[i] ? `${start}` : `${start} to ${ends[i]}`)).join(', ');
}

const timeOf = ({ call, second }: SetUp): CalendarTime => (call.name === 'set' ? call.time : timeAt(second));

/** Which of the scenario's trials it takes. */
function extent({ windowNs, setUps, scenario, finding, inPrelude, result }: Witness): string | undefined {
  if (windowNs) return `when the carry comes ${windowText(windowNs)} the call begins`;
  if (result.calls.at(-1)!.oscillatorStopped) return 'when the oscillator has stopped';
  if (inPrelude || finding.seen === undefined || finding.rule === 'tRD') return undefined;
  const times = [...setUps].map(timeOf);
  const share = `${times.length} of ${count(scenario.setUps.length, scenario.varies ?? '')}`;
  if (scenario.varies === 'hour') return `in ${share}: ${ranges(times.map(({ hour }) => hour))}`;
  if (scenario.varies !== 'date') return undefined;
  const dates = times.map((time) => timeText(time).split(' ')[0]);
  return `on ${share}: ${dates.slice(0, MOST_DATES_NAMED).join(', ')}${dates.length > MOST_DATES_NAMED ? ', ...' : ''}`;
}

/** `12-hour mode, a fast CPU, the reference model` */
export function circumstancesOf({ result: { trial } }: Witness): string {
  const pending = trial.condition === 'interrupt-pending' ? ['an interrupt pending'] : [];
  return [`${trial.hours24 ? 24 : 12}-hour mode`, ...pending, trial.cpu.name, trial.chip.name].join(', ');
}

/** The one finding of a cause. */
export function findingOf(witness: Witness): Finding {
  const { finding, windowNs, trials } = witness;
  const where = finding.severity === 'error' ? extent(witness) : undefined;
  return {
    ...finding,
    message: where ? `${finding.message}, ${where}` : finding.message,
    context: circumstancesOf(witness),
    ...(windowNs && { windowNs: [...windowNs] }),
    count: trials,
  };
}
