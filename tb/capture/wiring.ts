import { BUS_PINS, type Bus, type Condition, DATA_PIN, type PinName, PINS } from '../../model/parts/pins';
import { nameOf, pathOf, rangeText } from '../trace/read/signal-name';
import type { Signal } from '../trace/read/trace';

/** The chip's data input, its data output and that output's enable, for a clone that keeps them apart. */
export const SPLIT_DATA = ['din', 'dout', 'oe'] as const;
export type Target = PinName | (typeof SPLIT_DATA)[number];

export interface SignalBit {
  readonly signal: Signal;
  /** Counted from the value's right end, whatever the declared bit numbers. */
  readonly position: number;
  readonly inverted: boolean;
}
/** `none` is a bit of a bus that was not probed. */
export type BitSource = SignalBit | 0 | 1 | 'none';

/**
 * For each bit of a pin, least significant first, the sources that fit it. The first is the one in use.
 * The others should be the same net seen in other scopes, which only their values can prove.
 */
export type Connection = readonly (readonly BitSource[])[];

/** Where in a capture each pin is. A pin that was not probed is missing. */
export interface Wiring {
  readonly logic: ReadonlyMap<Target, Connection>;
  /** Real-valued signals, or constants. */
  readonly conditions: ReadonlyMap<Condition, Signal | number>;
}

export const targetsOf = (bus: Bus): Target[] => [...BUS_PINS[bus], ...SPLIT_DATA];

export function widthOfTarget(target: Target, bus: Bus): number {
  if (target === 'oe') return 1;
  return PINS[target === 'din' || target === 'dout' ? DATA_PIN[bus] : target].width;
}

export const isSignalBit = (source: BitSource): source is SignalBit => typeof source === 'object';

export const bitsOf = (signal: Signal): SignalBit[] =>
  Array.from({ length: signal.width }, (_, position) => ({ signal, position, inverted: false }));

/** The number under which a bit was declared. */
export function indexOfBit({ signal: { range }, position }: SignalBit): number {
  return range ? range.right + (range.left < range.right ? -position : position) : position;
}

/** Adds each of `others` as further sources, leaving out those that are the same bit under another name. */
export function mergeConnections([first, ...others]: readonly Connection[]): Connection {
  const keyOf = (source: BitSource): string =>
    isSignalBit(source) ? `${source.signal.channel} ${source.position} ${source.inverted}` : String(source);
  return first.map((sources, bit) => {
    const distinct = new Map<string, BitSource>();
    for (const source of [...sources, ...others.flatMap((other) => other[bit])]) {
      if (!distinct.has(keyOf(source))) distinct.set(keyOf(source), source);
    }
    return [...distinct.values()];
  });
}

const quoted = (name: string): string => (/^[!~]|^[01]$|[,;{}=]/.test(name) ? `"${name}"` : name);

function describeRun(run: readonly BitSource[]): string {
  const [lowest] = run;
  if (!isSignalBit(lowest)) return lowest === 'none' ? lowest : lowest ? 'high' : 'low';
  const range = { left: indexOfBit(run[run.length - 1] as SignalBit), right: indexOfBit(lowest) };
  const { signal } = lowest;
  const name = run.length === signal.width ? nameOf(signal) : pathOf(signal) + rangeText(range);
  return (lowest.inverted ? '!' : '') + quoted(name);
}

/** In the syntax of `--map`. `choice` picks among each bit's sources. */
export function describeConnection(connection: Connection, choice: number = 0): string {
  if (connection.every(([source]) => source === 'none')) return 'none';
  const runs: BitSource[][] = [];
  for (const sources of connection) {
    const source = sources[choice] ?? sources[0];
    const last = runs[0]?.at(-1) ?? 0;
    const continues =
      isSignalBit(source) &&
      isSignalBit(last) &&
      source.signal === last.signal &&
      source.position === last.position + 1 &&
      source.inverted === last.inverted;
    if (continues) runs[0].push(source);
    else runs.unshift([source]);
  }
  return runs.length === 1 ? describeRun(runs[0]) : `{${runs.map(describeRun).join(',')}}`;
}

export function describeWiring({ logic, conditions }: Wiring): Record<string, string> {
  const described = Object.fromEntries([...logic].map(([target, bits]) => [target, describeConnection(bits)]));
  for (const [name, source] of conditions) {
    described[name in described ? `${name}_volts` : name] =
      typeof source === 'number' ? String(source) : nameOf(source);
  }
  return described;
}
