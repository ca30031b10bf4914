import { sequence } from '../../dut/design';
import { labelOf, type NamedBit } from '../source/names';
import type { DesignModel } from './design-model';
import { type Edit, type Forecast, marksChanged } from './edit';
import { isCompared, type Moment } from './evidence';
import type { Forecaster, MarksByCondition } from './forecast';
import { lineScopeOf, netsAfter } from './guards';
import { type Marks, RIGHT } from './sensitivity';
import type { Site } from './site';
import { keeping } from './store-edits';

const WIDEST_GUARDED = 8;
/** Of each site: the most promising edits, the likeliest, and the most promising with a one-bit signal. */
const KEPT = { promising: 4, likely: 4, single: 16 } as const;
/** A further term seldom belongs beside the power-on reset. */
const RESET_TERM = 0.66;
const LIKELY = 0.85;
/** A term that a line lacks is likelier to be one of the names within this many lines. */
const NEARBY_LINES = 6;
/** Likelier still is a signal that nothing reads. */
const UNUSED_FIT = 1.2;

/** Bit 2g + v is set if an edit changes the level v of a site's bit while the guard is at g. */
const FLIPS = { instead: 0b0110, and: 0b0010, andNot: 0b1000, or: 0b0100, orNot: 0b0001 } as const;

/** A signal that a line could use. */
export interface Term {
  /** Its place among the guards. */
  readonly index: number;
  readonly net: number;
  readonly named: NamedBit;
  readonly isNearby: boolean;
  readonly fit: number;
}

/** A way to bring a term into a site. */
export interface Form {
  /** The level of the term at which it makes a difference, unless both do. */
  readonly activeAt?: number;
  editOf(term: Term): Edit;
  /** Gives, for a term, the marks that it changes in one run. */
  marksOf(forecaster: Forecaster): (term: Term, run: number) => Marks;
}

/** Names that share one of these are easily mistaken for each other. */
const wordsOf = ({ name }: NamedBit): string[] =>
  name
    .toLowerCase()
    .split('_')
    .filter((word) => word.length > 1);

export function termsOf({ guards, graph, sources }: DesignModel, site: Site): Term[] {
  const after = netsAfter(site, graph);
  const lines = sequence(2 * NEARBY_LINES + 1).map((i) => site.line + i - NEARBY_LINES);
  const nearby = new Set(lines.flatMap((line) => sources.namesOn({ file: site.file, line })));
  return guards.flatMap(({ net, names }, index) => {
    const named = names.find(({ scope }) => scope === lineScopeOf(site));
    if (!named || after.has(net) || site.nets.includes(net)) return [];
    const isNearby = nearby.has(named.name);
    const closeness = !sources.isRead(site.file, named.name) ? UNUSED_FIT : isNearby ? 1 : 0.88;
    return { index, net, named, isNearby, fit: closeness * (named.width === 1 ? 1 : named.width <= 4 ? 0.75 : 0.6) };
  });
}

/** How plausible a lost `&& s` and a lost `|| s` are. */
function lostTermOdds({ kind, node, nets, outerScope }: Site): [and: number, or: number] {
  // A wire that only renames one bit has little purpose, unless it has lost a term.
  if (kind === 'wiring') return outerScope === undefined && nets.length === 1 ? [0.84, 0.82] : [0.8, 0.76];
  if (kind !== 'result') return kind === 'operand' ? [0.72, 0.7] : [0.77, 0.75];
  // A chain of terms has most likely lost one of its own kind.
  const { type } = node!.cell;
  return type.endsWith('and') ? [0.81, 0.68] : /(?:\$|logic_)or$/.test(type) ? [0.7, 0.81] : [0.78, 0.72];
}

function bitForms({ sites, sources, graph }: DesignModel, site: Site, position: number): Form[] {
  const { nets, kind } = site;
  const net = nets[position];
  const names = sites.names.get(net)?.filter(({ scope }) => scope === lineScopeOf(site)) ?? [];
  const written = sources.namesOn(site);
  const isNamed = names.some(({ name, width }) => width === 1 && written.includes(name));
  const isTerm = nets.length === 1 || isNamed;
  const words = names.flatMap(wordsOf);
  let tables: MarksByCondition[] | undefined;
  const form = (flips: number, odds: (term: Term) => number, text: (name: string) => string): Form => ({
    activeAt: flips === FLIPS.instead ? undefined : Number(flips > 0b11),
    editOf(term) {
      return {
        site,
        bits: [{ position, inputs: [net, term.net], table: 0b1010 ^ flips }],
        kind: flips === FLIPS.instead ? 'signal' : 'guard',
        guard: term.net,
        plausibility: odds(term) * term.fit * (isTerm ? 1 : 0.8),
        text: text(labelOf(term.named)),
      };
    },
    marksOf(forecaster) {
      const [low, high] = (tables ??= [0, 1].map((level) =>
        forecaster.byCondition(site, ({ levels, marks }) => (levels[net] === level ? marks[position] : 0)),
      ));
      return ({ index }, run) =>
        (flips & 1 ? low[run][2 * index] : 0) |
        (flips & 2 ? high[run][2 * index] : 0) |
        (flips & 4 ? low[run][2 * index + 1] : 0) |
        (flips & 8 ? high[run][2 * index + 1] : 0);
    },
  });
  const replaced = form(
    FLIPS.instead,
    ({ named }) => {
      if (kind === 'result') return 0.5;
      const isAlike = named.name === site.target || wordsOf(named).some((word) => words.includes(word));
      return isAlike ? 0.88 : isNamed ? 0.78 : 0.66;
    },
    (name) => `with ${name} instead`,
  );
  if (net < 2 || !isTerm) return [replaced];
  const [and, or] = lostTermOdds(site);
  // The same term added to the whole of a chain of gates would do the same.
  const neutral = nets.length === 1 ? sites.neutralLevel(site) : undefined;
  const added = (flips: number, odds: number, sign: string): Form =>
    form(
      flips,
      () => odds,
      (name) => `with ${sign}${name} added`,
    );
  if (graph.resets.has(net)) return kind === 'condition' ? [added(FLIPS.or, RESET_TERM, '|| ')] : [];
  return [
    replaced,
    ...(neutral === 1 ? [] : [added(FLIPS.and, and, '&& '), added(FLIPS.andNot, and, '&& !')]),
    ...(neutral === 0 ? [] : [added(FLIPS.or, or, '|| '), added(FLIPS.orNot, or, '|| !')]),
  ];
}

/** An assignment that has lost its `if`. */
export function conditionForms(site: Site): Form[] {
  const kept = keeping(site);
  let tables: MarksByCondition | undefined;
  return (kept ? [0, 1] : []).map((activeAt) => ({
    activeAt,
    editOf(term) {
      return {
        site,
        bits: kept!.bits,
        only: { nets: [term.net], value: activeAt },
        kind: 'guard',
        guard: term.net,
        plausibility: 0.76 * term.fit,
        text: `with if (${activeAt ? '!' : ''}${labelOf(term.named)}) before it`,
      };
    },
    marksOf(forecaster) {
      tables ??= forecaster.byCondition(site, (moment: Moment) => marksChanged(kept!, moment));
      return ({ index }, run) => tables![run][2 * index + activeAt];
    },
  }));
}

export function formsOf(model: DesignModel, site: Site): Form[] {
  const { nets, kind, isRepeat } = site;
  const hasBits = !isRepeat && !isCompared(site) && nets.length <= (kind === 'result' ? 1 : WIDEST_GUARDED);
  return [...(hasBits ? nets.flatMap((_, i) => bitForms(model, site, i)) : []), ...conditionForms(site)];
}

/** The best edits that make a site depend on one more signal, or replace a bit of it with one. `only` limits the signals. */
export function guardEdits(
  model: DesignModel,
  forecaster: Forecaster,
  site: Site,
  only?: ReadonlySet<number>,
): Forecast[] {
  const forms = formsOf(model, site);
  const terms = forms.length > 0 ? termsOf(model, site).filter(({ net }) => only?.has(net) ?? true) : [];
  const singles = new Set<Forecast>();
  const found = forms.flatMap((form) => {
    const marksIn = form.marksOf(forecaster);
    return terms.flatMap((term) => {
      const isSingle = term.named.width === 1;
      const wanted = only || isSingle ? ~RIGHT : RIGHT - 1;
      if (!forecaster.failing.some((_, run) => marksIn(term, run) & wanted)) return [];
      const forecast = forecaster.weigh(
        form.editOf(term),
        forecaster.runs.map((_, run) => marksIn(term, run)),
      );
      if (isSingle) singles.add(forecast);
      return forecast;
    });
  });
  if (only) return found;
  found.sort((a, b) => b.promise - a.promise);
  return [
    ...new Set([
      ...found.slice(0, KEPT.promising),
      // A like name, or an unused one, is worth a try whatever the slices fear.
      ...found.filter(({ edit }) => edit.plausibility >= LIKELY).slice(0, KEPT.likely),
      ...found.filter((one) => singles.has(one)).slice(0, KEPT.single),
    ]),
  ];
}
