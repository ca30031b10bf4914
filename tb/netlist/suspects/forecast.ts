import { sequence } from '../../dut/design';
import { append } from '../../support/group-by';
import { labelOf, type NamedBit } from '../source/names';
import type { SourceIndex } from '../source/source-index';
import { type Edit, type Forecast, marksChanged, shareReached } from './edit';
import { isCompared, type Moment } from './evidence';
import { type Graph } from './graph';
import type { Guard } from './guards';
import { type Marks, RIGHT } from './sensitivity';
import { originOf, type Site } from './site';
import type { Sites } from './sites';

const WIDEST_GUARDED = 8;
const GUARDS_KEPT = 4;
const LIKELY = 0.85;
/** A term that a line lacks is likelier to be one of the names within this many lines. */
const NEARBY_LINES = 6;
/** Likelier still is a signal that nothing reads. */
const UNUSED_FIT = 1.2;

export type Evidence = ReadonlyMap<Site, readonly Moment[]>;

export interface FailingEvidence {
  readonly evidence: Evidence;
  readonly wrongBits: number;
}

/** Names that share one of these are easily mistaken for each other. */
const wordsOf = ({ name }: NamedBit): string[] =>
  name
    .toLowerCase()
    .split('_')
    .filter((word) => word.length > 1);

/** Says from the slices which edits reach the wrong bits and leave the right ones alone. */
export class Forecaster {
  private readonly runs: readonly Evidence[];
  private readonly familiarities: Map<Site, number> = new Map();

  constructor(
    private readonly failing: readonly FailingEvidence[],
    passing: readonly Evidence[],
    private readonly guards: readonly Guard[],
    private readonly graph: Graph,
    private readonly names: Sites['names'],
    private readonly sources: SourceIndex,
  ) {
    this.runs = [...failing.map(({ evidence }) => evidence), ...passing];
  }

  /** Each edit by itself, and together with its twins. Those that reach no wrong bit are left out. */
  plain(edits: readonly Edit[]): Forecast[] {
    const families = new Map<string, Edit[]>();
    for (const edit of edits) if (edit.kind !== 'signal') append(families, `${originOf(edit.site)} ${edit.text}`, edit);
    const isFamily = (family: Edit[]): boolean =>
      family.length > 1 && new Set(family.map(({ site }) => site)).size === family.length;
    return [...[...families.values()].filter(isFamily), ...edits.map((edit) => [edit])].flatMap((family) => {
      const changedIn = (run: Evidence, edit: Edit): Marks =>
        run.get(edit.site)!.reduce((all, moment) => all | marksChanged(edit, moment), 0);
      const marksIn = (run: Evidence): Marks => family.reduce((all, edit) => all | changedIn(run, edit), 0);
      const [edit] = this.failing.flatMap(({ evidence }) => family.filter((one) => changedIn(evidence, one) & ~RIGHT));
      if (!edit) return [];
      const twins = family.filter((other) => other !== edit);
      return { edit, twins, ...this.weigh(edit, this.runs.map(marksIn)) };
    });
  }

  /** The best edits that make a bit of the site depend on one more signal, or replace it with one. `only` limits the signals. */
  guarded(site: Site, only?: ReadonlySet<number>): Forecast[] {
    const { nets, kind, node, uses } = site;
    if (isCompared(site) || nets.length > (kind === 'result' ? 1 : WIDEST_GUARDED)) return [];
    const after = this.graph.downstream(
      kind === 'result' ? nets : uses.flat().flatMap((use) => (use.node.inputs.D ? [] : use.node.output)),
    );
    const lines = sequence(2 * NEARBY_LINES + 1).map((i) => site.line + i - NEARBY_LINES);
    const nearby = new Set(lines.flatMap((line) => this.sources.namesOn({ file: site.file, line })));
    const isLogic = kind === 'result' && /logic_[ao]|reduce_and/.test(node!.cell.type);
    const written = this.sources.namesOn(site);
    const isJoined = (net: number): boolean =>
      !!this.names.get(net)?.some(({ name, width }) => width === 1 && written.includes(name));
    const found = nets.flatMap((net, position) => {
      const words = (this.names.get(net) ?? [])
        .filter(({ scope }) => scope === (site.outerScope ?? site.scope))
        .flatMap(wordsOf);
      const isAlike = (other: NamedBit): boolean => wordsOf(other).some((word) => words.includes(word));
      const tables = this.runs.map((run) => this.marksByLevels(run.get(site)!, net, position));
      return this.guards.flatMap((guard, n): Forecast[] => {
        if (only && !only.has(guard.net)) return [];
        const named = guard.names
          .filter(({ scope }) => scope === (site.outerScope ?? site.scope))
          .sort((a, b) => a.width - b.width)[0];
        if (!named || after.has(guard.net) || guard.net === net) return [];
        const isUnused = !this.sources.isRead(site.file, named.name);
        const closeness = isUnused ? UNUSED_FIT : nearby.has(named.name) ? 1 : 0.88;
        const fit = (named.width === 1 ? 1 : 0.75) * (nets.length === 1 || isJoined(net) ? 1 : 0.8) * closeness;
        // Bit 2g + v of `flips` is set if the edit changes the level v while the guard is at g.
        const forecast = (flips: number, plausibility: number, text: (name: string) => string): Forecast[] => {
          const marksIn = (table: Int32Array): Marks =>
            (flips & 1 ? table[4 * n] : 0) |
            (flips & 2 ? table[4 * n + 1] : 0) |
            (flips & 4 ? table[4 * n + 2] : 0) |
            (flips & 8 ? table[4 * n + 3] : 0);
          const wanted = only || plausibility * fit >= LIKELY ? ~RIGHT : RIGHT - 1;
          if (!this.failing.some((_, run) => marksIn(tables[run]) & wanted)) return [];
          const bits = [{ position, inputs: [net, guard.net], table: 0b1010 ^ flips }];
          const kindOfEdit = flips === 0b0110 ? 'signal' : 'guard';
          const edit: Edit = {
            site,
            bits,
            kind: kindOfEdit,
            guard: guard.net,
            plausibility: plausibility * fit,
            text: text(labelOf(named)),
          };
          return [{ edit, twins: [], ...this.weigh(edit, tables.map(marksIn)) }];
        };
        const replaced = forecast(
          0b0110,
          kind === 'result' ? 0.5 : isAlike(named) || named.name === site.target ? 0.88 : 0.66,
          (name) => `with ${name} instead`,
        );
        if (net < 2 || (nets.length > 1 && !isJoined(net))) return replaced;
        // A wire that only renames one bit has little purpose, unless it has lost a term.
        const [and, or] =
          kind === 'wiring' && site.outerScope === undefined && nets.length === 1
            ? [0.84, 0.82]
            : isLogic || kind === 'wiring'
              ? [0.8, 0.76]
              : kind === 'result'
                ? [0.77, 0.68]
                : [0.76, 0.67];
        return [
          ...replaced,
          ...forecast(0b0010, and, (name) => `with && ${name} added`),
          ...forecast(0b1000, and, (name) => `with && !${name} added`),
          ...forecast(0b0100, or, (name) => `with || ${name} added`),
          ...forecast(0b0001, or, (name) => `with || !${name} added`),
        ];
      });
    });
    if (only) return found;
    const promising = found.sort((a, b) => b.promise - a.promise).slice(0, GUARDS_KEPT);
    // A like name, or an unused one, is worth a try whatever the slices fear.
    return [
      ...new Set([...promising, ...found.filter(({ edit }) => edit.plausibility >= LIKELY).slice(0, GUARDS_KEPT)]),
    ];
  }

  /** At 4n + 2g + v: the marks of the moments at which guard n was at g and the site's bit at v. */
  private marksByLevels(moments: readonly Moment[], net: number, position: number): Int32Array {
    const table = new Int32Array(4 * this.guards.length);
    for (const { levels, marks, guardLevels } of moments) {
      for (let i = 0; marks[position] !== 0 && i < 2 * this.guards.length; i++)
        if ((guardLevels[i >> 5] >> (i & 31)) & 1) table[2 * i + levels[net]] |= marks[position];
    }
    return table;
  }

  private weigh({ site, plausibility }: Edit, marks: readonly Marks[]): Omit<Forecast, 'edit' | 'twins'> {
    const { failing } = this;
    const reach = failing.map(({ wrongBits }, run) => shareReached(marks[run], wrongBits));
    const risks: number[] = [];
    let harm = 0;
    for (let run = 0; run < marks.length; run++) {
      if (!(marks[run] & RIGHT)) continue;
      if (run >= failing.length) risks.push(run - failing.length);
      // A failing run is the nearest of all, and a trial in which one of its right bits flips is lost.
      harm +=
        run < failing.length
          ? (0.3 + 2 / (1 + marks.length - failing.length)) / failing.length
          : 1 / (marks.length - failing.length);
    }
    const reached = reach.reduce((sum, share) => sum + Math.sqrt(share), 0) / reach.length;
    if (!this.familiarities.has(site)) {
      const servesWell = (run: Evidence): boolean =>
        run.get(site)!.some((moment) => moment.marks.some((given) => given & RIGHT));
      this.familiarities.set(site, this.runs.filter(servesWell).length / this.runs.length);
    }
    return {
      reach,
      risks,
      familiarity: this.familiarities.get(site)!,
      promise: (plausibility * reached ** 1.5) / (1 + 2 * harm),
    };
  }
}
