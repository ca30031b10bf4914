import { Instant, isBefore, nsBetween, type Time } from '../../../model/kernel/time';
import { captionPath, mergeInternals } from './merge-internals';
import type { Span } from './opening-view';
import type { SaveFile } from './save-file';
import { type Timescale, toUnits } from './timescale';

/** If the check comes later than this, the view leaves it out. */
const WIDEST_NS = 10e9;
/** Of the time between the markers, on either side of them. */
const MARGIN = 0.3;

/** One failed check, and what is known of its cause. */
export interface Focus {
  readonly seenAt: Time;
  /** What marks that time: `read`, or a rule's name. */
  readonly label: string;
  readonly expected?: string;
  readonly seen?: string;
  readonly wentWrongAt?: Time;
  /** The device's own signals to show first, with dots between the levels of the hierarchy. */
  readonly signals: readonly string[];
}

const later = (a: Time, b: Time): Time => (isBefore(a, b) ? b : a);

/** Writes the merged dump. `near` is the view of the check alone. */
export function focusedView(
  { seenAt, label, expected, seen, wentWrongAt, signals }: Focus,
  paths: Parameters<typeof mergeInternals>[0],
  timescale: Timescale,
  dump: Span,
  near: Span,
): Omit<SaveFile, 'timescale' | 'rows'> {
  // A window may have left that time out.
  const cause =
    wentWrongAt && isBefore(dump.from, wentWrongAt) && isBefore(wentWrongAt, seenAt) ? wentWrongAt : undefined;
  // Just before the edge, the list of values has those that the suspect line saw.
  const cursor = new Instant(cause ?? seenAt).addNs(-1);
  const gapNs = Math.min(nsBetween(cursor, seenAt), WIDEST_NS);
  const marginNs = Math.ceil(Math.max(MARGIN * gapNs, nsBetween(near.from, near.to) / 2));
  const view = {
    from: later(dump.from, new Instant(cursor).addNs(-marginNs)),
    to: new Instant(cursor).addNs(gapNs + marginNs),
  };
  const texts = Object.entries({ expected, seen }).filter((entry): entry is [string, string] => !!entry[1]);
  const internals = mergeInternals(paths, timescale, {
    texts: Object.fromEntries(texts),
    from: toUnits(later(dump.from, cursor), timescale),
    // GTKWave jumps to time 0 if a view reaches past the end of its dump.
    until: toUnits(new Instant(view.to).addNs(marginNs), timescale),
  });
  const isNamed = (path: string, name: string): boolean =>
    path.replace(/\[\d+:\d+\]$/, '').endsWith(`.dut.${name.replace(/\[(\d+)\]$/, '($1)')}`);
  return {
    dumpPath: paths.merged,
    internals,
    suspects: signals.flatMap((name) => internals.filter(({ path }) => isNamed(path, name))),
    captions:
      texts.length > 0 ? Object.fromEntries(texts.map(([name, text]) => [name, captionPath(name, text)])) : undefined,
    view,
    cursor,
    markers: cause
      ? [
          { time: cause, name: 'went wrong' },
          { time: seenAt, name: label },
        ]
      : [{ time: seenAt, name: label }],
  };
}
