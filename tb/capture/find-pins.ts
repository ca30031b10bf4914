import { InputError } from '../../model/input-error';
import { BUS_PINS, type Bus, type Condition, DATA_PIN, type PinName, PINS } from '../../model/parts/pins';
import { didYouMean } from '../support/nearest';
import { quote } from '../trace/read/quote';
import type { Signal, Trace } from '../trace/read/trace';
import { type Candidate, candidatesAmong, isWhole, namedLikePins } from './candidates';
import { MapExpression } from './map-expression';
import { missingPinsError, REQUIRED_PINS } from './missing-pins';
import type { MapEntry } from './pin-map';
import { endsWithPath, listNames, splitPath } from './signal-lookup';
import { conditionNamed, conditionsOf } from './spellings';
import {
  type BitSource,
  type Connection,
  isSignalBit,
  mergeConnections,
  type SignalBit,
  type Target,
  targetsOf,
  widthOfTarget,
  type Wiring,
} from './wiring';
import { groupBy } from '../support/group-by';

type Capture = Pick<Trace, 'name' | 'signals'> & Partial<Pick<Trace, 'fromAnalyser'>>;

/** An analyser with no more channels cannot have been on every pin of the parallel bus. */
const FEW_CHANNELS = 8;

/** What the map says. A bit that it leaves to the names has no sources; a pin that it calls unprobed is null. */
interface Mapped {
  readonly logic: Map<Target, (readonly BitSource[])[] | null>;
  readonly conditions: Map<Condition, Signal | number | null>;
}

function scopeFilter({ name, signals }: Capture, scope?: string): (signal: Signal) => boolean {
  if (scope === undefined) return () => true;
  const scopes = [...new Set(signals.map((signal) => splitPath(signal).scope))];
  const chosen = new Set(scopes.filter((path) => endsWithPath(path.toLowerCase(), scope.toLowerCase())));
  if (chosen.size === 0) throw new InputError(`${name} has no scope ${quote(scope)}${didYouMean(scope, scopes)}`);
  return (signal) => chosen.has(splitPath(signal).scope);
}

function applyMap(capture: Capture, bus: Bus, map: readonly MapEntry[], inScope: (signal: Signal) => boolean): Mapped {
  const mapped: Mapped = { logic: new Map(), conditions: new Map() };
  for (const entry of map) {
    const { bit, expression: text, place } = entry;
    const target = entry.target as Target;
    const expression = new MapExpression(text, place, capture.signals, inScope);
    if (entry.isReal) {
      mapped.conditions.set(entry.target as Condition, expression.isUnprobed ? null : expression.real());
    } else if (target === 'cs1' && expression.realSignal()) {
      mapped.logic.set('cs1', null);
      mapped.conditions.set('cs1', expression.real());
    } else if (expression.isUnprobed && bit === undefined) {
      mapped.logic.set(target, null);
    } else if (bit === undefined) {
      mapped.logic.set(target, [
        ...expression.logic(target, widthOfTarget(target, bus), target === 'a' || target === 'd'),
      ]);
    } else {
      const bits = mapped.logic.get(target) ?? Array.from({ length: widthOfTarget(target, bus) }, () => []);
      [bits[bit]] = expression.logic(target + bit, 1);
      mapped.logic.set(target, bits);
    }
  }
  if (mapped.logic.has('cs1') && !mapped.conditions.has('cs1')) mapped.conditions.set('cs1', null);
  return mapped;
}

/** Those with the highest score. */
function best<T>(items: readonly T[], score: (item: T) => number): T[] {
  const highest = items.reduce((most, item) => Math.max(most, score(item)), -Infinity);
  return items.filter((item) => score(item) === highest);
}

/**
 * Scores each scope by how many of the pins that every capture needs it holds, so that a task's
 * argument `a` loses to the `a` that stands beside the strobes. A signal named by the map breaks a tie.
 */
function scoreScopes(
  candidates: readonly Candidate[],
  bus: Bus,
  mappedBits: readonly SignalBit[],
): Map<string, number> {
  const mappedScopes = new Set(mappedBits.map(({ signal }) => splitPath(signal).scope));
  const scores = new Map<string, number>();
  for (const [scope, members] of groupBy(candidates, (candidate) => candidate.scope)) {
    const held = REQUIRED_PINS[bus].filter((pin) => members.some((member) => member.pin === pin));
    scores.set(scope, held.length + (mappedScopes.has(scope) ? 0.5 : 0));
  }
  return scores;
}

function findCondition(
  capture: Capture,
  bus: Bus,
  condition: Condition,
  score: (scope: string) => number,
): Signal | undefined {
  const named = capture.signals.filter(({ kind, base }) => kind === 'real' && conditionNamed(base, bus) === condition);
  const found = best(named, ({ scope }) => score(scope));
  // A real port gets an identifier of its own in most simulators, so the innermost stands for those around it.
  const innermost = found.filter(({ scope }) => !found.some((other) => other.scope.startsWith(`${scope}.`)));
  if (new Set(innermost.map(({ channel }) => channel)).size <= 1) return innermost[0];
  const key = condition === 'cs1' ? 'cs1_volts' : condition;
  throw new InputError(
    `${capture.name}: ${condition} could be ${listNames(innermost)}; choose with --map ${key}=SIGNAL`,
  );
}

/**
 * Takes the bits that nothing was found for as not probed, where the map says so or the analyser has no channels
 * left that could be them. Returns the pins that are still missing, with the names of their missing bits.
 */
function leaveUnprobed(
  capture: Capture,
  bus: Bus,
  logic: Map<Target, Connection>,
  mapped: Mapped,
): Map<PinName, string[]> {
  const isOptional = bus === 'parallel' && (logic.has('rd_n') || logic.has('wr_n'));
  const missing = new Map<PinName, string[]>();
  for (const pin of REQUIRED_PINS[bus]) {
    if ((pin === DATA_PIN[bus] && logic.has('din')) || (mapped.logic.get(pin) === null && isOptional)) continue;
    const names = logic.get(pin)?.flatMap((sources, bit) => (sources.length > 0 ? [] : pin + bit)) ?? [pin];
    if (names.length > 0) missing.set(pin, names);
  }
  if (missing.size === 0 || !isOptional || !capture.fromAnalyser) return missing;

  const taken = new Set([...logic.values()].flat(2).flatMap((source) => (isSignalBit(source) ? source.signal : [])));
  const channels = capture.signals.filter(({ kind }) => kind === 'bits');
  const bitsIn = (signals: readonly Signal[]): number => signals.reduce((sum, { width }) => sum + width, 0);
  const spare = bitsIn(channels.filter((signal) => !taken.has(signal)));
  const absent = [...missing.keys()].filter((pin) => !logic.has(pin));
  const needed = [...missing].reduce((sum, [pin, names]) => sum + (logic.has(pin) ? names.length : PINS[pin].width), 0);
  const mayBeThere = (pin: PinName): boolean => spare >= PINS[pin].width || bitsIn(channels) > FEW_CHANNELS;
  if (spare >= needed || absent.some(mayBeThere)) return missing;
  for (const [target, bits] of logic) {
    logic.set(
      target,
      bits.map((sources) => (sources.length > 0 ? sources : ['none'])),
    );
  }
  return new Map();
}

/** Takes each pin from the map, or else from the names. With `scope`, only names in that scope count. */
export function findPins(capture: Capture, bus: Bus, map: readonly MapEntry[], scope?: string): Wiring {
  const inScope = scopeFilter(capture, scope);
  const mapped = applyMap(capture, bus, map, inScope);
  const mappedBits = [...mapped.logic.values()]
    .flatMap((bits) => bits?.map(([first = 0]) => first) ?? [])
    .filter(isSignalBit);
  const named = namedLikePins(capture.signals.filter(inScope), bus);
  const candidates = candidatesAmong(named);
  const scores = scoreScopes(candidates.filter(isWhole), bus, mappedBits);
  const score = (path: string): number => scores.get(path) ?? 0;
  const isComplete = (path: string): boolean => score(path) >= REQUIRED_PINS[bus].length;
  const anyIsComplete = [...scores.keys()].some(isComplete);

  const isTaken = ({ connection }: Candidate): boolean =>
    connection
      .flat()
      .some((source) => isSignalBit(source) && mappedBits.some(({ signal }) => signal === source.signal));
  const byName = (pin: PinName, mayShare: boolean): Connection | undefined => {
    const fitting = candidates
      .filter((candidate) => candidate.pin === pin && (mayShare || !isTaken(candidate)))
      .filter((candidate) => !anyIsComplete || candidate.distinctive || isComplete(candidate.scope));
    const chosen = best(
      fitting,
      (candidate) => Number(isWhole(candidate)) * 1000 + score(candidate.scope) * 100 + candidate.fit,
    );
    return chosen.length === 0 ? undefined : mergeConnections(chosen.map(({ connection }) => connection));
  };

  const isSplit = Boolean(mapped.logic.get('din') ?? mapped.logic.get('dout') ?? mapped.logic.get('oe'));
  const logic = new Map<Target, Connection>();
  for (const target of targetsOf(bus)) {
    const given = mapped.logic.get(target);
    if (given === null) continue;
    const hasName = (BUS_PINS[bus] as Target[]).includes(target) && !(isSplit && target === DATA_PIN[bus]);
    const found = hasName ? byName(target as PinName, given !== undefined) : undefined;
    const bits = given?.map((sources, bit) => (sources.length > 0 ? sources : (found?.[bit] ?? []))) ?? found;
    const gap = bits?.findIndex((sources) => sources.length === 0) ?? -1;
    if (gap >= 0 && !hasName) throw new InputError(`--map: some bits of ${target} are mapped, but not ${target}${gap}`);
    if (bits?.some(([source]) => source !== 'none')) logic.set(target, bits);
    else if (bits) mapped.logic.set(target, null);
  }
  for (const { pin, signal } of named) {
    const isFound = mapped.logic.get(pin) === null || logic.get(pin)?.every((sources) => sources.length > 0);
    if (signal.fault && !isFound) throw new InputError(signal.fault);
  }
  if (isSplit && (!logic.has('din') || !logic.has('dout') || logic.has(DATA_PIN[bus]))) {
    throw new InputError(`--map: split data needs both din and dout, and they take the place of ${DATA_PIN[bus]}`);
  }
  const missing = leaveUnprobed(capture, bus, logic, mapped);
  if (missing.size > 0) throw missingPinsError(capture, bus, [...missing.keys()], named, [...missing.values()].flat());

  const conditions = new Map<Condition, Signal | number>();
  // Our own dumps declare CS1's voltage even where the pin was not probed.
  const counts = (signal: Signal): boolean => inScope(signal) && (signal.base !== 'standby_level' || logic.has('cs1'));
  const scoped = { name: capture.name, signals: capture.signals.filter(counts) };
  for (const condition of conditionsOf(bus)) {
    const source = mapped.conditions.has(condition)
      ? mapped.conditions.get(condition)
      : findCondition(scoped, bus, condition, score);
    if (source !== null && source !== undefined) conditions.set(condition, source);
  }
  return { logic, conditions };
}
