import { InputError } from '../../model/input-error';
import { allX, allZ, fromBitText, type Logic, unknownBits } from '../../model/kernel/logic';
import { parseDuration } from '../../model/kernel/time';
import type { Part, TimingRule } from '../../model/parts/part';
import { BUS_PINS, DATA_PIN, PINS } from '../../model/parts/pins';
import { REGISTER_NAMES } from '../../model/parts/registers';
import type { BusMode } from '../../model/parts/pins';
import { didYouMean } from '../support/nearest';
import { quoteUpTo } from '../support/phrases';
import type { Step } from './step';
import { OUTSIDE_CYCLES } from '../../model/parts/part';

const BUS_MODES: Readonly<Record<Part['bus'], readonly BusMode[]>> = {
  parallel: ['direct', 'ale'],
  serial: ['idle-low', 'idle-high'],
};
const LONGEST_INTERVAL_NS = 100_000_000;

const quote = (word: string): string => quoteUpTo(40, word);

function oneOf<T extends string>(word: string | undefined, valid: readonly T[], what: string): T {
  const found = valid.find((choice) => choice.toLowerCase() === word?.toLowerCase());
  if (found) return found;
  if (word === undefined) throw new InputError(`${what} is missing; it is one of ${valid.join(' ')}`);
  throw new InputError(`${quote(word)} is not ${what}${didYouMean(word, valid)}`);
}

function register(word: string | undefined): number {
  if (word && /^0x0?[0-9a-f]$/i.test(word)) return Number(word);
  if (word && /^\d/.test(word))
    throw new InputError(`${quote(word)} is not a register; an address is written 0x0 to 0xF`);
  return REGISTER_NAMES.indexOf(oneOf(word, REGISTER_NAMES, 'a register'));
}

function nibble(word: string): Logic {
  if (/^[0-9a-f]$/i.test(word)) return parseInt(word, 16);
  if (/^[xz]$/i.test(word)) return /x/i.test(word) ? allX(0xf) : allZ(0xf);
  if (/^[01xz]{4}$/i.test(word)) return fromBitText(word);
  throw new InputError(`${quote(word)} is not a value; write one hex digit, or four bits as in x0x1`);
}

function level(word: string | undefined, width: number): Logic {
  if (word === undefined) throw new InputError('the value is missing');
  return width === 4 ? nibble(word) : fromBitText(oneOf(word, ['0', '1', 'x', 'z'], 'a level'));
}

function knownNibbles(words: readonly string[]): number[] {
  if (words.length === 0) throw new InputError('the value is missing');
  const unknown = words.find((word) => unknownBits(nibble(word)) !== 0);
  if (unknown) throw new InputError(`${quote(unknown)} cannot be written; x and z are for expected values`);
  return words.map(nibble);
}

const patterns = (words: readonly string[]): Logic[] => (words.length === 0 ? [allX(0xf)] : words.map(nibble));

function quantity(words: readonly string[], unit: string, min: number, max: number): number {
  const text = words.join(' ');
  const value = Number(new RegExp(`^([-+]?(?:\\d+\\.?\\d*|\\.\\d+)) ?(?:°?${unit})?$`, 'i').exec(text)?.[1]);
  if (value >= min && value <= max) return value;
  throw new InputError(`${quote(text)} is not a number of ${unit} from ${min} to ${max}`);
}

/** The one word that a step takes. */
function single(words: readonly string[]): string | undefined {
  if (words.length > 1) throw new InputError(`${quote(words[1])} is one word too many`);
  return words[0];
}

function pinStep([name, ...rest]: readonly string[], part: Part): Step {
  const pin = oneOf(
    name,
    BUS_PINS[part.bus].filter((own) => own !== 'stdp'),
    `a host pin of the ${part.name}`,
  );
  if (pin === 'cs1' && /[v.]/i.test(rest.join('')))
    return { kind: 'condition', name: 'cs1', value: quantity(rest, 'V', -50, 50) };
  return { kind: 'pin', pin, value: level(single(rest), PINS[pin].width) };
}

function timingStep([name, ...rest]: readonly string[], part: Part): Step {
  const rules = new Set([...Object.keys(part.limits), ...(part.bus === 'parallel' ? ['tDR'] : [])] as TimingRule[]);
  const word = oneOf(name, ['limits', 'relaxed', ...rules], `an interval of the ${part.name}`);
  if (word === 'limits' || word === 'relaxed') {
    single([word, ...rest]);
    return { kind: 'timing', preset: word };
  }
  if (OUTSIDE_CYCLES.includes(word))
    throw new InputError(`${word} is not part of a bus cycle; make it with pin, vdd and wait steps`);
  const mayBeNegative = part.bus === 'parallel' && ['tAW', 'tAR', 'tWA', 'tRA', 'tALW', 'tALR'].includes(word);
  const isPulse = ['tWW', 'tRD', 'tWH', 'tWL', 'tAW-ALE'].includes(word);
  const ns = quantity(rest, 'ns', mayBeNegative ? -100 : Number(isPulse), LONGEST_INTERVAL_NS);
  if (!Number.isInteger(ns)) throw new InputError(`${ns} is not a whole number of nanoseconds`);
  return { kind: 'interval', rule: word, ns };
}

function loadStep(words: readonly string[]): Step {
  const [, weekday, ...pairs] =
    /^(?=.*W([0-6])$)(\d\d)-([01]\d)-([0-3]\d) ([0-2]\d):([0-5]\d):([0-5]\d) W.$/i.exec(words.join(' ')) ?? [];
  if (!weekday) throw new InputError(`${quote(words.join(' '))} is not a time such as 99-12-31 23:59:59 W6`);
  return { kind: 'load', digits: [...weekday, ...pairs.join('')].reverse().map(Number) };
}

type Parser = (words: readonly string[], part: Part) => Step;

function warnStep(words: readonly string[], part: Part): Step {
  oneOf(words[0], ['read', 'stdp', 'expect', ...(part.bus === 'serial' ? ['receive'] : [])], 'a step that compares');
  return { ...parseStep(words, part), warns: true };
}

const COMMON: Readonly<Record<string, Parser>> = {
  write: ([name, ...values]) => ({ kind: 'write', address: register(name), values: knownNibbles(values) }),
  read: ([name, ...values]) => ({ kind: 'read', address: register(name), expected: patterns(values) }),
  wait: (words) => ({ kind: 'wait', duration: parseDuration(words.join(' ').slice(0, 60)) }),
  stdp: (words) => ({ kind: 'stdp', level: oneOf(single(words), ['open', 'low'], "STD.P's level") }),
  warn: warnStep,
  load: loadStep,
  pin: pinStep,
  expect: ([name, ...rest], part) => {
    const pin = oneOf(name, [DATA_PIN[part.bus]], 'the data pin');
    return { kind: 'expect', expected: level(single(rest), PINS[pin].width) };
  },
  bus: (words, part) => ({
    kind: 'bus',
    mode: oneOf(single(words), BUS_MODES[part.bus], `a bus mode of the ${part.name}`),
  }),
  timing: timingStep,
  vdd: (words) => ({ kind: 'condition', name: 'vdd', value: quantity(words, 'V', -50, 50) }),
  temp: (words) => ({ kind: 'condition', name: 'temp', value: quantity(words, 'C', -100, 200) }),
  crystal: (words) => ({
    kind: 'condition',
    name: 'crystal',
    value: Number(oneOf(single(words), ['run', 'stop'], "the crystal's state") === 'run'),
  }),
  xt: (words, part) => {
    if (part.crystal.builtIn) throw new InputError(`the ${part.name} has a built-in crystal and no XT pin`);
    return { kind: 'condition', name: 'xt', value: quantity(words, 'Hz', 0, 1_000_000) };
  },
};

const BY_BUS: Readonly<Record<Part['bus'], Readonly<Record<string, Parser>>>> = {
  parallel: {
    ...COMMON,
    select: (words) => ({ kind: 'select', on: oneOf(single(words), ['on', 'off'], 'a selection') === 'on' }),
  },
  serial: {
    ...COMMON,
    frame: (words) => ({ kind: 'frame', open: oneOf(single(words), ['open', 'close'], "a frame's state") === 'open' }),
    send: (words) => ({ kind: 'send', values: knownNibbles(words) }),
    bits: (words) => {
      if (!/^[01]+$/.test(words.join('')))
        throw new InputError('bits takes zeros and ones, in the order that they are sent');
      return { kind: 'bits', bits: [...words.join('')].map(Number) };
    },
    receive: (words) => ({ kind: 'receive', expected: patterns(words) }),
  },
};

export function parseStep([keyword, ...words]: readonly string[], part: Part): Step {
  const parsers = BY_BUS[part.bus];
  return parsers[oneOf(keyword, Object.keys(parsers), `a step for the ${part.name}`)](words, part);
}
