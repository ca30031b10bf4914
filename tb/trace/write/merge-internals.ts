import { existsSync } from 'node:fs';
import { InputError } from '../../../model/input-error';
import { FORMS } from '../../support/output-forms';
import { textChunks } from '../../support/text-file';
import { ByteFile } from './byte-file';
import { rangeOf } from './rows';
import { DECIMALS, type Timescale } from './timescale';

const SCOPE = 'internals';
/** None of our own identifiers begins with it. */
const ID_PREFIX = '~';
const CAPTION_SCOPE = 'check';
const CAPTION_PREFIX = '^';
const UNIT_DECIMALS: Readonly<Record<string, number>> = { s: 0, ms: 3, us: 6, ...DECIMALS };

export interface InternalSignal {
  /** As GTKWave names it. */
  readonly path: string;
  readonly width: number | 'real';
}

function* split(path: string, separator: RegExp): Generator<string, undefined> {
  let rest = '';
  for (const chunk of textChunks(path)) {
    const pieces = (rest + chunk).split(separator);
    rest = pieces.pop() as string;
    for (const piece of pieces) if (piece !== '') yield piece;
  }
  // What is left has no separator after it: the simulator was stopped in the middle of a word.
  return undefined;
}

/** A simulator's dump, rewritten piece by piece so that it can stand inside ours. */
class SimulatorDump {
  readonly signals: InternalSignal[] = [];
  readonly declarations: string[] = [`$scope module ${SCOPE} $end`];
  /** Of the changes that come next, in our units; unset at the end of the file. */
  time: bigint | undefined = 0n;
  private readonly words: Generator<string, undefined>;
  /** The power of ten that turns its units into ours. */
  private exponent = 0;

  constructor(
    private readonly path: string,
    timescale: Timescale,
  ) {
    this.words = split(path, /\s+/);
    const scopes = [SCOPE];
    for (let keyword; (keyword = this.word()) !== '$enddefinitions';) {
      if (!keyword?.startsWith('$')) this.refuse('its header is not that of a VCD file');
      const body = this.untilEnd();
      if (keyword === '$timescale') this.exponent = DECIMALS[timescale] - this.decimalsOf(body.join(''));
      if (keyword === '$scope') scopes.push(body[1]);
      if (keyword === '$upscope') scopes.pop();
      if (keyword === '$var') this.declare(scopes, body);
      if (keyword === '$scope' || keyword === '$upscope') this.declarations.push([keyword, ...body, '$end'].join(' '));
    }
    this.declarations.push(...scopes.map(() => '$upscope $end'));
  }

  /** The changes at {@link time}, which then moves on. */
  nextChanges(): string {
    let text = '';
    for (let word; (word = this.word()) !== undefined;) {
      if (word[0] === '#') {
        if (!/^#\d+$/.test(word)) this.refuse(`"${word}" is not a time`);
        const scale = 10n ** BigInt(Math.abs(this.exponent));
        this.time = this.exponent < 0 ? BigInt(word.slice(1)) / scale : BigInt(word.slice(1)) * scale;
        return text;
      }
      if (word === '$comment') {
        this.untilEnd();
      } else if ('bBrRsS'.includes(word[0])) {
        const id = this.word();
        if (id !== undefined) text += `${word} ${ID_PREFIX}${id}\n`;
      } else if (word[0] !== '$') {
        text += `${word[0]}${ID_PREFIX}${word.slice(1)}\n`;
      }
    }
    this.time = undefined;
    return text;
  }

  private declare(scopes: readonly string[], [type, size, id, ...reference]: readonly string[]): void {
    // GTKWave names an integer by rules of its own, and a reg always with its range.
    this.declarations.push(
      `$var ${type === 'integer' ? 'reg' : type} ${size} ${ID_PREFIX}${id} ${reference.join(' ')} $end`,
    );
    if (type === 'parameter' || type === 'event' || type === 'string') return;
    const width = type.startsWith('real') ? 'real' : Number(size);
    const name = reference.join('');
    const hasRange = reference.length > 1 || /:-?\d+\]$/.test(name);
    this.signals.push({ path: [...scopes, hasRange ? name : name + rangeOf({ width })].join('.'), width });
  }

  private decimalsOf(timescale: string): number {
    const match = /^1(0{0,2})([munpf]?s)$/.exec(timescale) ?? this.refuse(`"${timescale}" is not a timescale`);
    return UNIT_DECIMALS[match[2]] - match[1].length;
  }

  private word(): string | undefined {
    return this.words.next().value;
  }

  private untilEnd(): string[] {
    const body: string[] = [];
    for (let word; (word = this.word()) !== undefined && word !== '$end';) body.push(word);
    return body;
  }

  private refuse(cause: string): never {
    this.words.return(undefined);
    throw new InputError(`${this.path}: ${cause}`);
  }
}

/** A simulator that stopped early may have left no file, or only the start of one. */
export function hasWholeHeader(path: string): boolean {
  if (!existsSync(path)) return false;
  for (const word of split(path, /\s+/)) if (word === '$enddefinitions') return true;
  return false;
}

/** Rows of text that show from one time on, and the time up to which the dump is drawn out. */
export interface Captions {
  readonly texts: Readonly<Record<string, string>>;
  readonly from: bigint;
  readonly until: bigint;
}

export const captionPath = (name: string, text: string): string => `${CAPTION_SCOPE}.${name}[${8 * text.length - 1}:0]`;

function captionLines({ texts }: Captions): { declarations: string; changes: string } {
  const rows = Object.entries(texts).map(([name, text], i) => ({ name, text, id: `${CAPTION_PREFIX}${i}` }));
  const bits = (text: string): string =>
    [...Buffer.from(text, 'latin1')].map((code) => code.toString(2).padStart(8, '0')).join('');
  const variables = rows.map(
    ({ name, text, id }) => `$var wire ${8 * text.length} ${id} ${name} [${8 * text.length - 1}:0] $end\n`,
  );
  return {
    declarations: `$scope module ${CAPTION_SCOPE} $end\n${variables.join('')}$upscope $end\n`,
    changes: rows.map(({ text, id }) => `b${bits(text)} ${id}\n`).join(''),
  };
}

/** GTKWave shows one file at a time, so this interleaves a dump of ours and a simulator's into a third. */
export function mergeInternals(
  paths: { own: string; internals?: string; merged: string },
  timescale: Timescale,
  captions?: Captions,
): InternalSignal[] {
  const other = paths.internals === undefined ? undefined : new SimulatorDump(paths.internals, timescale);
  let pending = captions && { ...captions, ...captionLines(captions) };
  const merged = new ByteFile(paths.merged, FORMS.vcd);
  let present: bigint | undefined;
  const moveTo = (time: bigint): void => {
    if (pending && pending.from <= time) {
      const { from, changes } = pending;
      pending = undefined;
      moveTo(from);
      merged.text(changes);
    }
    if (time !== present) merged.text(`#${(present = time)}\n`);
  };
  const copyOtherBefore = (limit?: bigint): void => {
    while (other?.time !== undefined && (limit === undefined || other.time < limit)) {
      moveTo(other.time);
      merged.text(other.nextChanges());
    }
  };
  try {
    for (const line of split(paths.own, /\n/)) {
      if (line.startsWith('$enddefinitions'))
        merged.text(`${other ? `${other.declarations.join('\n')}\n` : ''}${pending?.declarations ?? ''}`);
      if (line[0] === '#') {
        const time = BigInt(line.slice(1));
        copyOtherBefore(time);
        moveTo(time);
      } else {
        merged.text(`${line}\n`);
      }
    }
    copyOtherBefore();
    if (captions && captions.until > present!) moveTo(captions.until);
  } finally {
    merged.close();
  }
  return other?.signals ?? [];
}
