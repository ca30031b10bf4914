import type { Freedoms } from '../../../model/core/freedoms';
import { type Logic, unknownBits, X } from '../../../model/kernel/logic';
import type { Random } from '../../../model/kernel/random';
import type { Part } from '../../../model/parts/part';
import { BUS_PINS, PINS } from '../../../model/parts/pins';
import { Bench } from '../../bench/bench';
import { modelDevice } from '../../bench/model-device';
import { runOnBench } from '../../bench/outcome';
import { StepPlayer } from '../../bench/step-player';
import { VectorFile } from '../../vector/vector-file';

export type PinLog = { ns: number; pins: Logic }[];

/** Plays vector text on the model. The pins between one `temp` step and the next are left out. */
export async function record(part: Part, text: string, freedoms: Partial<Freedoms> = {}) {
  const log: PinLog = [];
  let paused = false;
  const bench = new Bench({
    part,
    device: modelDevice(part, { freedoms }),
    watch: (now) => [
      {
        pins: (pins) => void (paused || log.push({ ns: now.s * 1e9 + now.ns, pins })),
        condition: (name) => void (paused = name === 'temp' ? !paused : paused),
      },
    ],
  });
  const file = new VectorFile('test.vec', part, [text.replaceAll(';', '\n')]);
  const { findings, rules, result } = await runOnBench(bench, file.path, () =>
    new StepPlayer(bench).play(file.batches(), file.path),
  );
  const errors = findings.filter(({ severity }) => severity === 'error').map(({ side, rule }) => `${side} ${rule}`);
  return { log, errors, rules, transactions: result.transactions };
}

export interface Analyser {
  readonly hertz: number;
  /** Each channel is late by up to this. */
  readonly skewNs?: number;
  /** What a line shows that nobody drives, or that is on its way to a level. */
  readonly floats?: 'keeps' | 'high' | 'low' | 'drifts';
  /** The share of edges that ring, and the number of spikes on each channel. */
  readonly ringing?: number;
  readonly spikes?: number;
}

/** A channel's first level, and the samples at which it changes. */
export interface Channel {
  readonly name: string;
  readonly first: number;
  readonly edges: number[];
}

/** A spike that ends one sample before an edge is the same as ringing, so there is none there. */
function disturb(edges: number[], { ringing = 0, spikes = 0 }: Analyser, busy: number[], random: Random) {
  const addPulse = (sample: number) => {
    if (sample > 2 && !edges.some((edge) => edge >= sample && edge <= sample + 2)) edges.push(sample, sample + 1);
  };
  for (const edge of [...edges]) {
    const bounces = random.between(0, 1) < ringing ? random.integer(1, 2) : 0;
    const isRoom = !edges.some((other) => other > edge && other <= edge + 2 * bounces + 1);
    for (let bounce = 0; isRoom && bounce < bounces; bounce++) addPulse(edge + 1 + 2 * bounce);
  }
  for (let i = 0; i < spikes; i++) addPulse(random.pick(busy) + random.integer(-8, 8));
  return edges.sort((a, b) => a - b);
}

/** What an analyser records of each bit of the pins. */
export function sample(part: Part, log: PinLog, analyser: Analyser, random: Random): Channel[] {
  const { hertz, skewNs = 0, floats = 'keeps' } = analyser;
  const phase = random.between(0, 1);
  const sampleAt = (ns: number) => Math.ceil((ns * hertz) / 1e9 + phase);
  const busy = log.map(({ ns }) => sampleAt(ns));
  return BUS_PINS[part.bus].flatMap((pin) =>
    Array.from({ length: PINS[pin].width }, (_, index) => {
      const bit = PINS[pin].offset + index;
      const lateNs = random.between(0, skewNs);
      const edges: number[] = [];
      const first = (log[0].pins >> bit) & 1;
      let level = first;
      for (const { ns, pins } of log) {
        const drifted = random.between(0, 1) < 0.3 ? 1 - level : level;
        const floating = { keeps: level, high: 1, low: 0, drifts: drifted }[floats];
        const next = (unknownBits(pins) >> bit) & 1 ? floating : (pins >> bit) & 1;
        if (next === level) continue;
        level = next;
        // The model's serial output is X from the very edge of CLK. A real one holds for longer than any skew.
        const holdNs = pin === 'data' && PINS.data.of(pins) === X ? skewNs : 0;
        const at = Math.max(sampleAt(ns + lateNs + holdNs), edges.at(-1) ?? 0);
        if (edges.at(-1) === at) edges.pop();
        else edges.push(at);
      }
      return { name: PINS[pin].width > 1 ? pin + index : pin, first, edges: disturb(edges, analyser, busy, random) };
    }),
  );
}

/** As Saleae's Logic 2 exports it: a row for each change, in seconds rounded to the nanosecond, and no rate. */
export function saleaeCsv(channels: readonly Channel[], hertz: number) {
  const samples = [...new Set([0, ...channels.flatMap(({ edges }) => edges)])].sort((a, b) => a - b);
  const passed = channels.map(() => 0);
  const rows = [...samples, samples.at(-1)! + 100].map((at) => {
    const levels = channels.map(({ first, edges }, i) => {
      while (edges[passed[i]] <= at) passed[i]++;
      return first ^ (passed[i] & 1);
    });
    return `${(at / hertz).toFixed(9)},${levels.join(',')}\n`;
  });
  return `Time [s],${channels.map(({ name }) => name).join(',')}\n${rows.join('')}`;
}
