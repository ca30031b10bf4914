import { nameOf, rangeText } from './signal-name';
import type { Signal, Trace, TraceSink } from './trace';

export interface ListedSignal {
  name: string;
  width: number;
  /** How many values the file gives for it, the first one included. */
  changes: number;
  kind: Signal['kind'];
  /** A vector's declared bit numbers. */
  range?: string;
}

/** Reads the whole trace. `other` gets its bits and steps too. */
export async function listSignals(trace: Trace, other?: Pick<TraceSink, 'bits' | 'step'>): Promise<ListedSignal[]> {
  const channels = trace.signals.map(({ channel }) => channel);
  const changes = new Float64Array(channels.reduce((most, channel) => Math.max(most, channel), 0) + 1);
  const count = (channel: number): void => void changes[channel]++;
  await trace.read(channels, {
    countsOnly: true,
    bits(channel, digits, from, to) {
      count(channel);
      other?.bits(channel, digits, from, to);
    },
    real: count,
    text: count,
    step: (time) => other?.step(time),
    gap() {},
  });
  return trace.signals.map((signal) => ({
    name: nameOf(signal),
    width: signal.width,
    changes: changes[signal.channel],
    kind: signal.kind,
    range: signal.range && signal.width > 1 ? rangeText(signal.range) : undefined,
  }));
}
