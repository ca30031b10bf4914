import { limitNs, type Part } from '../../model/parts/part';
import { nsOf } from '../trace/read/time-units';
import type { Trace } from '../trace/read/trace';

export interface SamplingOptions {
  /** The sample period in attoseconds. It overrides the file's; 0 means that edges are exact. */
  readonly resolutionAs?: bigint;
  /** The longest pulse that is a glitch, in place of one sample; with 0 every pulse counts. */
  readonly glitchAs?: bigint;
}

/** How well a capture shows its edges. Both times are 0 for a simulator's dump. */
export interface Sampling {
  readonly sampleNs: number;
  readonly glitchNs: number;
  readonly notes: readonly string[];
}

/** The limit on a strobe, or on a level of CLK. */
export const shortestPulseNs = (part: Part): number => limitNs(part, part.bus === 'serial' ? 'tWH' : 'tWW');

export const shownNs = (ns: number): string => `${Number(ns.toFixed(3))} ns`;

export function samplingOf(trace: Trace, part: Part, { resolutionAs, glitchAs }: SamplingOptions): Sampling {
  const statedNs = resolutionAs === undefined ? trace.samplePeriodNs : nsOf(resolutionAs);
  const sampleNs = statedNs ?? trace.inferredPeriodNs ?? 0;
  // At such a rate one sample is how a legal strobe looks.
  const isTooSlow = sampleNs >= shortestPulseNs(part);
  const rate = `${Number((1000 / sampleNs).toPrecision(6))} MHz`;
  const notes = [
    statedNs === undefined &&
      trace.fromAnalyser &&
      (sampleNs > 0
        ? `The file states no sample rate; ${rate} was inferred from its times. --resolution overrides it.`
        : 'The file states no sample rate, and has too few edges to infer one, so they are taken as exact. Give --resolution.'),
    sampleNs > 0 && `Edges are known to one sample of ${shownNs(sampleNs)}.`,
    isTooSlow && glitchAs === undefined && 'One sample is as long as a legal pulse, so none is taken for a glitch.',
  ];
  return {
    sampleNs,
    glitchNs: glitchAs === undefined ? (isTooSlow ? 0 : sampleNs) : nsOf(glitchAs),
    notes: notes.filter((note) => typeof note === 'string'),
  };
}
