import type { Time } from '../../../model/kernel/time';
import type { Chunks } from './byte-source';
import type { Radix } from './csv-values';

/** Bit numbers as declared: `[3:0]`, `[1:4]`, or `[2]` with both the same. */
export interface BitRange {
  readonly left: number;
  readonly right: number;
}

export interface Signal {
  /** The enclosing scopes, joined by dots; empty outside any scope. */
  readonly scope: string;
  /** Without scope and range. */
  readonly base: string;
  readonly range?: BitRange;
  readonly width: number;
  readonly kind: 'bits' | 'real' | 'text' | 'event';
  /** Where its values arrive. Several names may share one channel. */
  readonly channel: number;
  /** Why its values cannot be read. It is then of the kind `text`, and stops a check only if it is a pin. */
  readonly fault?: string;
}

/** Takes the values of the watched channels in the file's order. Arguments are valid only during a call. */
export interface TraceSink {
  /** It counts values and does not mind what they are, so one whose base is in doubt arrives as text. */
  readonly countsOnly?: boolean;
  /** The ASCII digits from `from` up to `to`, most significant first. There may be fewer than the signal has bits. */
  bits(channel: number, digits: Uint8Array, from: number, to: number): void;
  real(channel: number, value: number): void;
  text(channel: number): void;
  /** The values since the last step are all those of this time. */
  step(time: Time): void;
  /** Recording stopped here, and goes on with the next step. */
  gap(time: Time): void;
}

/** A capture whose header has been read. */
export interface Trace {
  /** For messages. */
  readonly name: string;
  readonly signals: readonly Signal[];
  /** Only where the file states a sample rate. */
  readonly samplePeriodNs?: number;
  /** Whether a logic analyser wrote it, and not a simulator. */
  readonly fromAnalyser: boolean;
  /** Where an analyser's file states no rate: the period that its first times fit, if they are enough to tell. */
  readonly inferredPeriodNs?: number;
  /** Its times are multiples of this many attoseconds. It says nothing of how well they were measured. */
  readonly unitAs: bigint;
  /** What the user should know about the file. Complete after `read`. */
  readonly warnings: readonly string[];
  /** The file and the line that is being read. */
  place(): string;
  /** Reads the rest of the file, once. Resolves to its last time. */
  read(watched: Iterable<number>, sink: TraceSink): Promise<Time>;
}

export interface TraceOptions {
  /** Ends the trace where reading has got to. */
  readonly stop?: AbortSignal;
  /** The time between samples, for a file that counts them and states no rate. */
  readonly samplePeriodAs?: bigint;
  /** The length of one step of the file's times, whatever it states. */
  readonly timeStepAs?: bigint;
  /** The base of the buses in a CSV file that do not state theirs. */
  readonly radix?: Radix;
}

/** Text that the format's reader takes, with what was learnt while unpacking it. */
export interface TraceText {
  readonly name: string;
  readonly chunks: Chunks;
  /** Once the chunks have ended: whether the container around them broke off. */
  wasCut(): boolean;
}
