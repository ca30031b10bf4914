import { type Bus, type PinName, PINS } from '../../model/parts/pins';
import type { Signal } from '../trace/read/trace';
import { splitPath } from './signal-lookup';
import { type Spelling, spellingsOf } from './spellings';
import { bitsOf, type Connection, indexOfBit, type SignalBit } from './wiring';
import { groupBy } from '../support/group-by';

/** Signals of one scope whose name and width fit a pin. */
export interface Candidate {
  readonly pin: PinName;
  readonly scope: string;
  readonly fit: number;
  readonly distinctive: boolean;
  /** A bit that no signal is named for has no sources. */
  readonly connection: Connection;
}

export interface Named extends Spelling {
  readonly signal: Signal;
  readonly scope: string;
}

export const isWhole = ({ connection }: Candidate): boolean => connection.every((sources) => sources.length > 0);

/** The logic signals, and those that cannot be read, whose name fits a pin, whatever their width. */
export function namedLikePins(signals: readonly Signal[], bus: Bus): Named[] {
  const known = new Map<string, Spelling[]>();
  return signals.flatMap((signal) => {
    if (signal.kind !== 'bits' && !signal.fault) return [];
    const { scope, leaf } = splitPath(signal);
    const spellings = known.get(leaf) ?? spellingsOf(leaf, bus);
    known.set(leaf, spellings);
    return spellings.map((spelling) => ({ ...spelling, signal, scope }));
  });
}

/**
 * Joins D0 to D3, or d[1:0] and d[3:2]. With a D4 beside them they are an analyser's channels
 * or part of a wider bus, and nothing tells which four reach the chip.
 */
function assemble(pieces: readonly Named[], width: number): Connection | undefined {
  const byIndex = groupBy(
    pieces.flatMap(({ signal, bit }) => bitsOf(signal).map((source) => ({ source, index: bit ?? indexOfBit(source) }))),
    ({ index }) => index,
  );
  const bits = Array.from(
    { length: width },
    (_, index): SignalBit[] => byIndex.get(index)?.map(({ source }) => source) ?? [],
  );
  return bits.some((sources) => sources.length > 0) && !byIndex.has(width) ? bits : undefined;
}

export function candidatesAmong(all: readonly Named[]): Candidate[] {
  const named = all.filter(({ signal }) => !signal.fault);
  const isVector = ({ pin, signal, bit }: Named): boolean => bit === undefined && signal.width === PINS[pin].width;
  const isPiece = ({ pin, signal, bit }: Named): boolean =>
    bit === undefined ? signal.range !== undefined && signal.width < PINS[pin].width : signal.width === 1;
  const candidate = ({ pin, scope, fit, distinctive }: Named, connection?: Connection): Candidate[] =>
    connection ? [{ pin, scope, fit, distinctive, connection }] : [];

  const families = groupBy(
    named.filter(isPiece),
    ({ pin, signal }) => `${pin} ${signal.scope} ${signal.base.toLowerCase().replace(/\d+(?=\D*$)/, '')}`,
  );
  return [
    ...named.filter(isVector).flatMap((whole) =>
      candidate(
        whole,
        bitsOf(whole.signal).map((bit) => [bit]),
      ),
    ),
    ...[...families.values()].flatMap((pieces) => candidate(pieces[0], assemble(pieces, PINS[pieces[0].pin].width))),
  ];
}
