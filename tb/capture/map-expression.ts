import { InputError } from '../../model/input-error';
import { didYouMean } from '../support/nearest';
import { quote } from '../trace/read/quote';
import { nameOf, pathOf, splitRange, widthOf } from '../trace/read/signal-name';
import type { BitRange, Signal } from '../trace/read/trace';
import { splitList } from './pin-map';
import { listNames, lookUp } from './signal-lookup';
import { type BitSource, bitsOf, type Connection, indexOfBit, isSignalBit, mergeConnections } from './wiring';

const UNPROBED = /^(?:none|-)$/i;
const MAX_LENGTH = 8192;
const MAX_NESTING = 8;
const MAX_BITS = 64;
/** Suggestions compare against every name, so they are given only for captures up to this size. */
const MOST_SUGGESTED = 20_000;

/** From the right end to the left. */
const indicesOf = (range: BitRange): number[] =>
  Array.from({ length: widthOf(range) }, (_, i) => range.right + (range.left < range.right ? -i : i));

const invert = (source: BitSource): BitSource =>
  isSignalBit(source) ? { ...source, inverted: !source.inverted } : source === 'none' ? source : source ? 0 : 1;

/** The right-hand side of one `pin=signal`, resolved against a capture's signals. */
export class MapExpression {
  constructor(
    private readonly text: string,
    private readonly place: string,
    private readonly signals: readonly Signal[],
    private readonly inScope: (signal: Signal) => boolean,
  ) {
    if (text.length > MAX_LENGTH) throw this.error(`is longer than the limit of ${MAX_LENGTH} characters`);
  }

  get isUnprobed(): boolean {
    return UNPROBED.test(this.text);
  }

  /** The real-valued signal that it names, if it names one. */
  realSignal(): Signal | undefined {
    const found = this.find(this.text.replace(/^"(.*)"$/, '$1')).flat();
    const reals = found.filter(({ kind }) => kind === 'real');
    if (new Set(reals.map(({ channel }) => channel)).size > 1) throw this.error(`could be any of ${listNames(reals)}`);
    return reals[0];
  }

  real(): Signal | number {
    const source = /^-?\d+(\.\d+)?\s*v?$/i.test(this.text) ? parseFloat(this.text) : this.realSignal();
    if (source !== undefined) return source;
    throw this.find(this.text).length > 0 ? this.error('is not a real-valued signal') : this.notFound(this.text);
  }

  /** With `mayBeNarrow`, too few bits are the low ones, and the others get no sources. */
  logic(pin: string, width: number, mayBeNarrow: boolean = false): Connection {
    const bits = this.evaluate(this.text, width, 0);
    if (bits.length === width) return bits;
    if (mayBeNarrow && bits.length < width) return Array.from({ length: width }, (_, bit) => bits[bit] ?? []);
    const advice = bits.length > width ? `; choose some, as in ${this.text}[${width > 1 ? `${width - 1}:0` : 0}]` : '';
    throw this.error(`has ${bits.length} bit${bits.length === 1 ? '' : 's'}, but ${pin} has ${width}${advice}`);
  }

  /** A constant that states no size gets `width`. */
  private evaluate(text: string, width: number, depth: number): Connection {
    if (depth > MAX_NESTING) throw this.error(`is nested deeper than the limit of ${MAX_NESTING}`);
    if (/^"[^"]*"$/.test(text)) return this.named(text.slice(1, -1), width) ?? this.missing(text.slice(1, -1));
    const named = this.named(text, width);
    if (named && /^[01]$/.test(text)) {
      throw this.error(`${text} is both a channel and a constant; write "${text}" in quotes, or high or low`);
    }
    if (named) return named;
    if (UNPROBED.test(text)) return [['none']];
    if (/^[!~]/.test(text)) return this.evaluate(text.slice(1).trim(), width, depth + 1).map((bit) => bit.map(invert));
    if (/^\{.*\}$/.test(text)) {
      const parts = splitList(text.slice(1, -1)).reverse();
      return parts.flatMap((part) => this.evaluate(part, 1, depth + 1));
    }
    return this.constant(text, width) ?? this.channelRun(text) ?? this.missing(text);
  }

  private constant(text: string, width: number): Connection | undefined {
    const [, size, radix, digits] = /^(\d{1,2})'([bhd])(\w+)$/i.exec(text) ?? [];
    const prefix = { b: '0b', h: '0x' }[radix?.toLowerCase()] ?? '';
    const number = size ? prefix + digits : ({ low: '0', high: '1' }[text.toLowerCase()] ?? text);
    if (!/^(?:\d+|0x[\da-f]+|0b[01]+)$/i.test(number)) return undefined;
    const length = size ? Number(size) : width;
    if (Number(number) >= 2 ** length) throw this.error(`${text} is no signal, and too large for a constant here`);
    return Array.from({ length }, (_, bit) => [((Number(number) >> bit) & 1) as 0 | 1]);
  }

  /** `D7..D4`. */
  private channelRun(text: string): Connection | undefined {
    const [, stem, left, right] = /^(\D*)(\d{1,4})\s*(?:\.\.|:)\s*(?:\1)?(\d{1,4})$/i.exec(text) ?? [];
    if (stem === undefined) return undefined;
    const names = this.indices({ left: Number(left), right: Number(right) }).map((index) => stem + index);
    return names.flatMap((name) => this.named(name, 1) ?? this.missing(name));
  }

  /** A signal or a slice of one, in every scope that has it. */
  private named(text: string, width: number): Connection | undefined {
    const whole = this.find(text);
    const { base, range } = whole.length > 0 ? { base: text, range: undefined } : splitRange(text);
    const vectors = range ? this.find(base) : whole;
    if (vectors.length === 0) return undefined;
    const logic = vectors.filter(([{ kind }]) => kind === 'bits');
    const [[first]] = vectors;
    if (logic.length === 0) throw this.error(first.fault ?? `${nameOf(first)} is not a logic signal`);

    const choices = logic.flatMap((pieces) => this.select(pieces, range) ?? []);
    if (choices.length === 0) throw this.error(`${pathOf(logic[0][0])} does not have all of those bits`);
    const size = choices.some(({ bits }) => bits.length === width) ? width : choices[0].bits.length;
    return mergeConnections(choices.map(({ bits }) => bits).filter((bits) => bits.length === size));
  }

  private select(pieces: readonly Signal[], range?: BitRange): { bits: Connection } | undefined {
    const all = pieces.flatMap(bitsOf);
    if (!range && pieces.length === 1) return { bits: all.map((bit) => [bit]) };
    const wanted = range ? this.indices(range) : [...new Set(all.map(indexOfBit))].sort((a, b) => a - b);
    const bits = wanted.map((index) => all.filter((bit) => indexOfBit(bit) === index));
    return bits.every((sources) => sources.length > 0) ? { bits } : undefined;
  }

  private indices(range: BitRange): number[] {
    if (widthOf(range) > MAX_BITS) throw this.error(`spans ${widthOf(range)} bits`);
    return indicesOf(range);
  }

  private find(name: string): Signal[][] {
    return lookUp(this.signals, name, this.inScope);
  }

  private missing(name: string): never {
    throw this.notFound(name);
  }

  private notFound(name: string): InputError {
    const candidates = this.signals.length > MOST_SUGGESTED ? [] : this.signals;
    const names = candidates.map((signal) => (name.includes('.') ? pathOf(signal) : signal.base));
    return new InputError(`${this.place}: the capture has no signal ${quote(name)}${didYouMean(name, names)}`);
  }

  private error(cause: string): InputError {
    return new InputError(`${this.place}: ${quote(this.text)}: ${cause}`);
  }
}
