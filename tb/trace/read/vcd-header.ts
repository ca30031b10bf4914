import { MAX_NAME_LENGTH, MAX_SCOPE_DEPTH, MAX_SIGNALS, MAX_TOKEN_BYTES } from './limits';
import { quote } from './quote';
import { parseReference, splitRange } from './signal-name';
import { parsePeriod, statedRate } from './time-units';
import type { TokenWindow } from './token-window';
import type { Signal } from './trace';

/** No declaration has as many words, and the rest of a comment is of no use. */
const KEPT_WORDS = 64;
const DECLARATIONS = ['$var', '$scope', '$upscope', '$timescale', '$enddefinitions'];
const KINDS: ReadonlyMap<string, Signal['kind']> = new Map([
  ...['real', 'realtime', 'shortreal', 'real_parameter'].map((type) => [type, 'real'] as const),
  ['string', 'text'],
  ['event', 'event'],
]);

/** Words are read a character a byte. Names are UTF-8 where that fits, and else left as Latin-1. */
function decodeName(raw: string): string {
  if (!/[\x80-\xff]/.test(raw)) return raw;
  const decoded = Buffer.from(raw, 'latin1').toString();
  return decoded.includes('\ufffd') ? raw : decoded;
}

/** The declarations of a VCD. */
export class VcdHeader {
  readonly signals: Signal[] = [];
  /** By identifier, in channel order. */
  readonly channels: Map<string, number> = new Map();
  /** The words of malformed declarations. A variable of no bits has its identifier alone as its value. */
  readonly strayWords: Set<string> = new Set();
  unitAs?: bigint;
  sampleRate?: bigint;
  /** The program that wrote the file, as `$version` names it. */
  version = '';
  /** The path of each open scope. */
  private readonly scopes: string[] = [''];
  private command?: string;
  private words: string[] = [];

  constructor(private readonly window: TokenWindow) {}

  /** Leaves the window at the first word that is not a declaration. */
  async read(): Promise<void> {
    const { window } = this;
    while (await window.refill()) {
      for (let word; (word = window.word()) !== undefined;) {
        if (this.command !== undefined) {
          this.continueCommand(this.command, word);
        } else if (this.beginsValues(word)) {
          window.at -= word.length;
          if (this.signals.length === 0) throw window.error('the file declares no signals');
          return;
        } else if (word.startsWith('$') && word.toLowerCase() !== '$end') {
          this.command = word.toLowerCase();
          this.words = [];
        } else if (this.signals.length > 0 && !window.atOpenEnd && !word.startsWith('$')) {
          throw window.error(`${quote(word)} is not a declaration`);
        }
      }
    }
    throw window.error('the file ends before its declarations do, so it holds no values');
  }

  /** Some writers leave out `$enddefinitions`. */
  private beginsValues(word: string): boolean {
    return /^\$(enddefinitions|dump)/i.test(word) || (this.signals.length > 0 && /^(#\d|[01xzbr].)/i.test(word));
  }

  private continueCommand(command: string, word: string): void {
    const { words } = this;
    const lower = word.toLowerCase();
    const isIdentifier = command === '$var' && words.length === 2 && /^\d+$/.test(words[1]);
    if (!isIdentifier && lower.endsWith('$end') && (lower === '$end' || command !== '$var')) {
      if (lower !== '$end') words.push(word.slice(0, -'$end'.length));
      this.command = undefined;
      this.finish(command, words);
    } else if (!isIdentifier && DECLARATIONS.includes(lower) && DECLARATIONS.includes(command)) {
      throw this.window.error(`the ${command} before this ${word} has no $end`);
    } else if (words.length < KEPT_WORDS) {
      words.push(word);
    }
  }

  private finish(command: string, words: readonly string[]): void {
    switch (command) {
      case '$var':
        return this.declare(words);
      case '$scope':
        return this.enter(this.nameFrom(words.slice(1)));
      case '$upscope':
        if (this.scopes.length > 1) this.scopes.pop();
        return;
      case '$timescale':
        this.unitAs = parsePeriod(decodeName(words.join(' ')));
        if (this.unitAs) return;
        throw this.window.error(`${quote(words.join(' '))} is not a timescale; it should be like 1 ns or 100ps`);
      case '$version':
        this.version = words.join(' ');
        return;
      case '$comment':
        this.sampleRate ??= statedRate(words.join(' '));
    }
  }

  private enter(name: string): void {
    const { scopes } = this;
    if (scopes.length > MAX_SCOPE_DEPTH) {
      throw this.window.error(`scopes are nested deeper than the limit of ${MAX_SCOPE_DEPTH}`);
    }
    const outer = scopes[scopes.length - 1];
    scopes.push(outer === '' || name === '' ? outer + name : `${outer}.${name}`);
  }

  private declare(words: readonly string[]): void {
    const { window } = this;
    if (this.signals.length === MAX_SIGNALS) throw window.error(`more signals than the limit of ${MAX_SIGNALS}`);
    const [type, size, identifier] = words;
    if (words.length < 4 || !/^\d+$/.test(size)) return this.declareUnreadable(words);
    const width = Number(size);
    if (width >= MAX_TOKEN_BYTES) throw window.error(`a signal is wider than the limit of ${MAX_TOKEN_BYTES - 1} bits`);
    const channel = this.channelOf(identifier);
    const { base, range } = parseReference(this.nameFrom(words.slice(3)), width);
    const kind = KINDS.get(type.toLowerCase()) ?? 'bits';
    this.signals.push({ scope: this.scopes[this.scopes.length - 1], base, range, width, kind, channel });
  }

  /** Any of its words may be its identifier, so values under each are let pass. */
  private declareUnreadable(words: readonly string[]): void {
    const declaration = quote(`$var ${words.join(' ')}`);
    const fault = `${this.window.place()}: ${declaration} should give a type, a width, an identifier and a name`;
    for (const word of words) {
      this.channelOf(word);
      this.strayWords.add(word);
    }
    const { base } = splitRange(this.nameFrom(words.filter((word) => !word.startsWith('[')).slice(-1)));
    // No identifier has a space, so this channel stays empty.
    const channel = this.channelOf(' ');
    this.signals.push({ scope: this.scopes[this.scopes.length - 1], base, width: 0, kind: 'text', channel, fault });
  }

  private channelOf(identifier: string): number {
    const channel = this.channels.get(identifier) ?? this.channels.size;
    this.channels.set(identifier, channel);
    return channel;
  }

  private nameFrom(words: readonly string[]): string {
    const name = words.join(' ');
    if (name.length > MAX_NAME_LENGTH) {
      throw this.window.error(`a name is longer than the limit of ${MAX_NAME_LENGTH} bytes`);
    }
    return decodeName(name).replaceAll(' [', '[');
  }
}
