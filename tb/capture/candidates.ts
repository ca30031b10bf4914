import { type Bus, type PinName, PINS } from '../../model/parts/pins';
import type { Signal } from '../trace/read/trace';
import { type Spelling, spellingsOf } from './spellings';
import { bitsOf, type Connection, indexOfBit, type SignalBit } from './wiring';
import { groupBy } from '../support/group-by';

/** Signals of one scope whose name and width fit a pin. */
export interface Candidate {
  readonly pin: PinName;
  readonly scope: string;
  readonly fit: number;
  readonly distinctive: boolean;
  readonly connection: Connection;
}

export interface Named extends Spelling {
  readonly signal: Signal;
}

/** The logic signals whose name fits a pin, whatever their width. */
export function namedLikePins(signals: readonly Signal[], bus: Bus): Named[] {
  const known = new Map<string, Spelling[]>();
  return signals.flatMap((signal) => {
    if (signal.kind !== 'bits') return [];
    const spellings = known.get(signal.base) ?? spellingsOf(signal.base, bus);
    known.set(signal.base, spellings);
    return spellings.map((spelling) => ({ ...spelling, signal }));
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
  return bits.every((sources) => sources.length > 0) && !byIndex.has(width) ? bits : undefined;
}

export function candidatesAmong(named: readonly Named[]): Candidate[] {
  const isWhole = ({ pin, signal, bit }: Named): boolean => bit === undefined && signal.width === PINS[pin].width;
  const isPiece = ({ pin, signal, bit }: Named): boolean =>
    bit === undefined ? signal.range !== undefined && signal.width < PINS[pin].width : signal.width === 1;
  const candidate = ({ pin, signal, fit, distinctive }: Named, connection?: Connection): Candidate[] =>
    connection ? [{ pin, scope: signal.scope, fit, distinctive, connection }] : [];

  const families = groupBy(
    named.filter(isPiece),
    ({ pin, signal }) => `${pin} ${signal.scope} ${signal.base.toLowerCase().replace(/\d+(?=\D*$)/, '')}`,
  );
  return [
    ...named.filter(isWhole).flatMap((whole) =>
      candidate(
        whole,
        bitsOf(whole.signal).map((bit) => [bit]),
      ),
    ),
    ...[...families.values()].flatMap((pieces) => candidate(pieces[0], assemble(pieces, PINS[pieces[0].pin].width))),
  ];
}
