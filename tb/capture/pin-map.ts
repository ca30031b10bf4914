import { existsSync } from 'node:fs';
import { InputError } from '../../model/input-error';
import type { Bus, Condition } from '../../model/parts/pins';
import { didYouMean } from '../support/nearest';
import { readText } from '../support/text-file';
import { quote } from '../trace/read/quote';
import { conditionNamed, conditionsOf, spellingsOf } from './spellings';
import { type Target, targetsOf, widthOfTarget } from './wiring';

/** One `pin=signal`. */
export interface MapEntry {
  readonly target: Target | Condition;
  /** Set where the target is a condition, such as `vdd` or `cs1_volts`. */
  readonly isReal?: true;
  /** Set where only one bit of the pin is meant. */
  readonly bit?: number;
  readonly expression: string;
  /** For messages. */
  readonly place: string;
}

const SPLIT_NAMES: readonly (readonly [RegExp, Target])[] = [
  [/^(?:d|data)_?in?(\d)?$/, 'din'],
  [/^(?:d|data)_?o(?:ut)?(\d)?$/, 'dout'],
  [/^(?:(?:d|data)_?)?oe$/, 'oe'],
];

/** Splits at the separators that stand outside braces and quotes. */
export function splitList(text: string, separators: string = ','): string[] {
  const items = [''];
  let depth = 0;
  let inQuotes = false;
  for (const character of text) {
    if (character === '"') inQuotes = !inQuotes;
    else if (!inQuotes) depth += Number(character === '{') - Number(character === '}');
    if (depth === 0 && !inQuotes && separators.includes(character)) items.push('');
    else items[items.length - 1] += character;
  }
  return items.map((item) => item.trim());
}

function targetNamed(name: string, bus: Bus): Pick<MapEntry, 'target' | 'isReal' | 'bit'> | undefined {
  const key = name.toLowerCase().replace(/\[(\d+)\]$/, '$1');
  for (const [pattern, target] of SPLIT_NAMES) {
    const match = pattern.exec(key);
    if (match) return { target, bit: match[1] === undefined ? undefined : Number(match[1]) };
  }
  const spellings = spellingsOf(key, bus);
  if (spellings.length === 1) return { target: spellings[0].pin, bit: spellings[0].bit };
  const condition = conditionNamed(key, bus) ?? conditionsOf(bus).find((known) => known === key);
  return condition && { target: condition, isReal: true };
}

function parseEntry(item: string, place: string, bus: Bus): MapEntry {
  const equals = item.indexOf('=');
  const [name, expression] = [item.slice(0, equals).trim(), item.slice(equals + 1).trim()];
  if (equals < 1 || expression === '') {
    throw new InputError(`${place}: ${quote(item)} should be pin=signal; several signals for one pin go in braces`);
  }
  const named = targetNamed(name, bus);
  if (!named) {
    const hint = didYouMean(name, [...targetsOf(bus), 'vdd']);
    throw new InputError(`${place}: a ${bus} part has no pin ${quote(name)}${hint}`);
  }
  const { target, bit } = named;
  if (bit !== undefined && bit >= widthOfTarget(target as Target, bus)) {
    throw new InputError(`${place}: ${target} has no bit ${bit}`);
  }
  return { ...named, expression, place };
}

function parseLine(line: string, place: string, bus: Bus): MapEntry[] {
  const items = splitList(line, ',;').filter((item) => item !== '');
  return items.map((item) => parseEntry(item, place, bus));
}

function parseFile(path: string, bus: Bus): MapEntry[] {
  const lines = readText(path).split(/\r*\n|\r/);
  const entries = lines.flatMap((line, index) => parseLine(line.replace(/(^|\s)#.*/, ''), `${path}:${index + 1}`, bus));
  if (entries.length === 0) throw new InputError(`${path}: maps no pins; write one pin=signal a line`);
  return entries;
}

/** Each value is a list of `pin=signal` or the path of a file of them. A later value overrides an earlier one. */
export function parsePinMap(values: readonly string[], bus: Bus): MapEntry[] {
  return values.flatMap((value) => {
    const isFile = value.startsWith('@') || !value.includes('=') || existsSync(value);
    const entries = isFile ? parseFile(value.replace(/^@/, ''), bus) : parseLine(value, '--map', bus);
    const seen = new Set<string>();
    for (const { target, isReal, bit, place } of entries) {
      const name = `${target}${bit ?? ''}`;
      if (seen.has(name + isReal)) throw new InputError(`${place}: ${name} is mapped twice`);
      seen.add(name + isReal);
    }
    return entries;
  });
}
