import { HEADER_BITS } from '../../model/bus/serial-meter';
import { PULSE_NS } from '../../model/parts/family';
import { type Bus, type PinName, PINS } from '../../model/parts/pins';
import { READ_MODE, WRITE_MODE } from '../../model/parts/registers';
import { shellCommand } from '../support/phrases';
import type { ChannelLog } from './channel-log';
import { type Guess, guessParallel, lowPulses } from './guess-parallel';
import { type BitSource, bitsOf, describeConnection } from './wiring';

export interface Proposal {
  readonly bus: Bus;
  /** A value for `--map`. */
  readonly map: string;
}

/** The frames that have a mode, an address and whole nibbles, less the others. */
function frameScore(words: readonly number[], ce: number, clk: number, data: number): number {
  let [score, clocks, mode] = [0, 0, 0];
  for (let i = 1; i < words.length; i++) {
    const [before, changed] = [words[i - 1], words[i - 1] ^ words[i]];
    if (((before >> ce) & 1) === 0) continue;
    if (((changed & ~before) >> clk) & 1 && clocks++ < 4) mode |= ((before >> data) & 1) << (clocks - 1);
    if (((changed >> ce) & 1) === 0) continue;
    // A read may have one clock more or fewer than its bits.
    const isWhole = mode === WRITE_MODE ? clocks % 4 === 0 : mode === READ_MODE && clocks % 4 !== 2;
    score += isWhole && clocks > HEADER_BITS ? 1 : -1;
    clocks = mode = 0;
  }
  return score;
}

function guessSerial(log: ChannelLog, active: readonly number[]): Guess | undefined {
  const pulses = new Map(active.map((channel) => [channel, lowPulses(log, channel).length]));
  const [clk] = active.toSorted((a, b) => (pulses.get(b) as number) - (pulses.get(a) as number));
  const others = active.filter((channel) => channel !== clk);
  const choices = others.flatMap((ce) =>
    others.flatMap((data) => (data === ce ? [] : { ce, data, score: frameScore(log.words, ce, clk, data) })),
  );
  const [best] = choices.sort((a, b) => b.score - a.score);
  return best?.score > 0 ? { ce: [best.ce], clk: [clk], data: [best.data] } : undefined;
}

/** Only its pulses tell STD.P: an interrupt looks like any slow signal. */
function isStdp(log: ChannelLog, channel: number): boolean {
  const widths = lowPulses(log, channel).map(([fall, rise]) => log.timesNs[rise] - log.timesNs[fall]);
  return widths.filter((ns) => Math.abs(ns - PULSE_NS) < PULSE_NS / 100).length * 2 > widths.length;
}

/** Tells the pins from how the channels behave; nothing if they do not behave like the `wanted` bus, or like any. */
export function proposeMap(log: ChannelLog, wanted?: Bus): Proposal | undefined {
  const changed = log.words.reduce((bits, word) => bits | (word ^ log.words[0]), 0);
  const changing = [...log.channels.keys()].filter((channel) => (changed >> channel) & 1);
  const stdp = changing.find((channel) => isStdp(log, channel));
  const active = changing.filter((channel) => channel !== stdp);
  const serial = guessSerial(log, active);
  const bus = serial ? 'serial' : 'parallel';
  const guess = (wanted ?? bus) === bus && (serial ?? guessParallel(log, active));
  if (!guess) return undefined;
  if (stdp !== undefined) guess.stdp = [stdp];
  for (const pin of ['a', 'd'] as const) {
    // A top bit may never change. If three probes stand in a row, an idle one beside them is the fourth.
    const [first, second, third, fourth] = guess[pin] ?? [];
    const next = third + (third - second);
    const isRow = fourth === undefined && Math.abs(second - first) === 1 && third - second === second - first;
    if (isRow && next in log.channels && !changing.includes(next)) guess[pin] = [first, second, third, next];
  }
  const entries = Object.entries(guess).map(([pin, channels]) => {
    const bits = Array.from({ length: PINS[pin as PinName].width }, (_, bit): BitSource[] =>
      bit < channels.length ? bitsOf(log.channels[channels[bit]]) : ['none'],
    );
    return `${pin}=${describeConnection(bits)}`;
  });
  return { bus, map: entries.join(',') };
}

export const describeProposal = ({ bus, map }: Proposal): string =>
  `The channels behave like a ${bus} bus with these pins; compare them with your probes:\n  ${shellCommand(['--map', map])}`;
