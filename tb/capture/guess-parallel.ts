import type { PinName } from '../../model/parts/pins';
import type { ChannelLog } from './channel-log';
import { guessBitOrder, type RawAccess } from './guess-bit-order';

/** For each pin that was found, its channels' numbers in the log, least significant first. */
export type Guess = Partial<Record<PinName, readonly number[]>>;

/** The steps at which a channel falls and rises again. */
type Pulse = readonly [fall: number, rise: number];

/** Noise and odd cycles may break a pattern this often. */
const EXCEPTIONS = 0.05;
const LONGEST_STROBE_NS = 1_000_000;

export function lowPulses({ words }: ChannelLog, channel: number): Pulse[] {
  const pulses: Pulse[] = [];
  for (let i = 1, fall = 0; i < words.length; i++) {
    if ((((words[i] ^ words[i - 1]) >> channel) & 1) === 0) continue;
    if (((words[i] >> channel) & 1) === 0) fall = i;
    else if (fall > 0) pulses.push([fall, i]);
  }
  return pulses;
}

/** Whether it is low in the longest pause, when the bus is surely idle. */
function restsLow({ words, timesNs }: ChannelLog, channel: number): boolean {
  const pauseNs = (step: number): number => timesNs[step + 1] - timesNs[step];
  const idle = timesNs.reduce((longest, _, step) => (pauseNs(step) > pauseNs(longest) ? step : longest), 0);
  return ((words[idle] >> channel) & 1) === 0;
}

/** The channels that change within a pulse, those that fall in it, and those that have a whole low pulse of their own in it. */
function within(words: readonly number[], [fall, rise]: Pulse): Record<'moved' | 'fell' | 'pulsed', number> {
  let [fell, rose, pulsed] = [0, 0, 0];
  for (let i = fall + 1; i < rise; i++) {
    const rising = ~words[i - 1] & words[i];
    pulsed |= fell & rising;
    rose |= rising;
    fell |= words[i - 1] & ~words[i];
  }
  return { moved: fell | rose, fell, pulsed };
}

const shareOf = (words: readonly number[], channel: number): number =>
  words.filter((word) => (word >> channel) & 1).length / words.length;

/** Every access has one strobe, with no other pulse inside it. The two strobes are never low together. */
function findStrobes(log: ChannelLog, active: readonly number[]): number[] {
  const { words, timesNs } = log;
  const lowAtRest = active.filter((channel) => restsLow(log, channel));
  const candidates = active.flatMap((channel) => {
    const pulses = lowPulses(log, channel);
    const falls = pulses.map((pulse) => within(words, pulse).fell);
    // What is low each time that ALE falls is /CS0.
    if (lowAtRest.some((other) => shareOf(falls, other) > 1 - EXCEPTIONS)) return [];
    const widthOf = ([fall, rise]: Pulse): number => timesNs[rise] - timesNs[fall];
    // Strobes are alike, and the rests between accesses are not.
    const usualNs = pulses.map(widthOf).sort((a, b) => a - b)[pulses.length >> 2];
    const isStrobe = (pulse: Pulse): boolean =>
      widthOf(pulse) < Math.min(LONGEST_STROBE_NS, 4 * usualNs) && within(words, pulse).pulsed === 0;
    const lowNs = pulses.reduce((sum, pulse) => sum + widthOf(pulse), 0);
    const score = pulses.reduce((sum, pulse) => sum + (isStrobe(pulse) ? 1 : -1), 0);
    const lowShare = lowNs / timesNs[timesNs.length - 1];
    // Of two that pulse as often, the strobe is the shorter.
    return { channel, score: lowShare > 0.9 ? 0 : score - lowShare / 2, pulses: pulses.length };
  });
  const likely = candidates.filter(({ score }) => score > 0);
  const choices = likely.flatMap((one, index) => [
    { channels: [one.channel], score: one.score },
    ...likely.slice(0, index).flatMap((other) => {
      const both = (1 << one.channel) | (1 << other.channel);
      const overlaps = words.filter((word, i) => (word & both) === 0 && (words[i - 1] & both) !== 0).length;
      const isPair = overlaps <= EXCEPTIONS * Math.min(one.pulses, other.pulses);
      return isPair ? [{ channels: [other.channel, one.channel], score: one.score + other.score + 0.5 }] : [];
    }),
  ]);
  return choices.sort((a, b) => b.score - a.score)[0]?.channels ?? [];
}

/** Tells the pins of the parallel bus among the `active` channels. */
export function guessParallel(log: ChannelLog, active: readonly number[]): Guess | undefined {
  const { words } = log;
  const strobes = findStrobes(log, active).map((channel) => {
    const pulses = lowPulses(log, channel);
    const moves = pulses.map((pulse) => within(words, pulse).moved);
    return { channel, pulses, moves, unrest: moves.filter((moved) => moved !== 0).length / moves.length };
  });
  const pulses = strobes.flatMap((strobe) => strobe.pulses).sort(([a], [b]) => a - b);
  if (pulses.length < 4) return undefined;
  // The chip's data arrives under /RD; the host's is mostly there before /WR.
  strobes.sort((a, b) => b.unrest - a.unrest);
  const [read, write] = strobes.length === 1 && strobes[0].unrest <= EXCEPTIONS ? [undefined, strobes[0]] : strobes;
  let rest = active.filter((channel) => strobes.every((strobe) => strobe.channel !== channel));
  const take = (fits: (channel: number) => boolean): number | undefined => {
    const found = rest.find(fits);
    rest = rest.filter((channel) => channel !== found);
    return found;
  };

  const atEnds = pulses.map(([, rise]) => words[rise - 1]);
  /** For each access, the last step at which this channel was high since the access before. */
  const lastHighs = (channel: number): (number | undefined)[] =>
    pulses.map(([fall], index) => {
      for (let i = fall - 1; i >= (pulses[index - 1]?.[1] ?? 0); i--) if ((words[i] >> channel) & 1) return i;
      return undefined;
    });
  const ale = take(
    (channel) =>
      shareOf(atEnds, channel) === 0 &&
      restsLow(log, channel) &&
      lastHighs(channel).filter((step) => step === undefined).length <= 1 + EXCEPTIONS * pulses.length,
  );
  const latches = ale === undefined ? [] : lastHighs(ale);
  const accesses = atEnds.map((word, i): RawAccess => [words[latches[i] ?? -1] ?? word, word]);
  const atAddresses = accesses.map(([word]) => word);
  const select = take((channel) => shareOf(atAddresses, channel) === 0 && !restsLow(log, channel));

  const isMoving = (channel: number): boolean => shareOf(read?.moves ?? [0], channel) > EXCEPTIONS;
  const shared = ale !== undefined && rest.length <= 4;
  const moving = shared ? [] : rest.filter(isMoving).slice(0, 4);
  const steady = rest.filter((channel) => shared || !isMoving(channel)).slice(0, 8 - moving.length);
  const { address, data } = guessBitOrder(accesses, steady, moving, shared);
  const one = (channel?: number): number[] => (channel === undefined ? [] : [channel]);
  return {
    a: address,
    d: data,
    rd_n: one(read?.channel),
    wr_n: one(write?.channel),
    ...(select !== undefined && { cs0_n: [select] }),
    ...(ale !== undefined && { ale: [ale] }),
  };
}
