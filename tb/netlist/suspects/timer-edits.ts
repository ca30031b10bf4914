// A recording leaves out most steps of dividers and timers, so the slices cannot tell what an edit in their logic does.
import { netNames } from '../netlist';
import type { DesignModel } from './design-model';
import type { Edit, Forecast } from './edit';
import { isRegister, type Node } from './graph';
import { conditionForms, type Form, formsOf, termsOf } from './guard-edits';
import { propose } from './proposals';
import type { Frame } from './recorder';
import type { Site } from './site';

const MOST_TELLING = 5;
const GUESSED_REACH = 0.3;
/** Against a telling signal: a common slip, a name that merely stands near the line, and a timer that no slice has met. */
const WORTH = { slip: 0.5, nearby: 0.55, unmet: 0.6 } as const;
const COMMON = 0.9;

/** A signal's rarer level, and the share of passing runs that have much less of it than each failing run. */
interface Rarity {
  readonly level: number;
  readonly rarity: number;
}

/** Edits in the logic that decides, within one clock, what a timer takes. */
export class TimerEdits {
  /** With what an edit there is worth. */
  readonly sites: Map<Site, number> = new Map();

  private readonly registers: readonly Node[];

  /** `involved` are the sites that bore on a wrong bit. */
  constructor(
    private readonly model: DesignModel,
    involved: readonly Site[],
    private readonly failing: readonly (readonly Frame[])[],
    private readonly passing: readonly (readonly Frame[])[],
  ) {
    const { netlist, graph, sites, recorder } = model;
    const [names, { timers }] = [netNames(netlist), recorder];
    const all = (this.registers = graph.registers.filter(({ output }) => timers.has(names.get(output[0])!)));
    const used = new Set(involved.flatMap(({ nets }) => nets));
    const met = all.filter(({ output }) => output.some((net) => used.has(net)));
    for (const registers of [all, met]) {
      const cone = this.coneOf(registers);
      for (const site of sites.all)
        if (cone.has(site.node!) || site.uses.flat().some(({ node }) => cone.has(node)))
          this.sites.set(site, registers === met ? 1 : WORTH.unmet);
    }
  }

  /** An edit of such a site would cut a timer into pieces, and make every trial beside it slow to skip. */
  isPieceOfOne({ kept = [] }: Site): boolean {
    return this.registers.some(({ output }) => output.includes(kept[0]) && output.length > kept.length);
  }

  /** The common slips, the signals that set the failing runs apart, and those near each line. */
  guesses(): Forecast[] {
    const telling = this.tellingSignals();
    return [...this.sites].flatMap(([site, worth]) => {
      const slips = propose(this.model, site, []).filter(({ plausibility }) => plausibility >= COMMON);
      const forms = this.formsOf(site);
      const guarded = termsOf(this.model, site).flatMap((term) =>
        forms.flatMap((form) => {
          const { level, rarity = 0 } = telling.get(term.net) ?? {};
          if (rarity > 0 && form.activeAt === level)
            return this.guessed(form.editOf(term), worth * (0.8 + 0.2 * rarity));
          return (term.isNearby || rarity > 0) && term.named.width === 1
            ? this.guessed(form.editOf(term), worth * WORTH.nearby)
            : [];
        }),
      );
      return [...slips.map((edit) => this.guessed(edit, worth * WORTH.slip)), ...guarded];
    });
  }

  withGuards(nets: ReadonlySet<number>): Forecast[] {
    return [...this.sites].flatMap(([site, worth]) => {
      const forms = this.formsOf(site);
      return termsOf(this.model, site)
        .filter(({ net }) => nets.has(net))
        .flatMap((term) => forms.map((form) => this.guessed(form.editOf(term), worth)));
    });
  }

  private formsOf(site: Site): Form[] {
    return site.nets.length === 1 ? formsOf(this.model, site) : conditionForms(site);
  }

  private guessed(edit: Edit, worth: number): Forecast {
    const reach = this.failing.map(() => GUESSED_REACH * worth);
    return { edit, twins: [], reach, risks: [], familiarity: 1, promise: edit.plausibility * GUESSED_REACH * worth };
  }

  /** The cells between the registers and inputs, and these nodes. */
  private coneOf(nodes: readonly Node[]): Set<Node> {
    const cone = new Set(nodes);
    for (const node of cone)
      for (const net of Object.values(node.inputs).flat()) {
        const driver = this.model.graph.drivers.get(net);
        if (driver && !isRegister(driver.cell)) cone.add(driver);
      }
    return cone;
  }

  /** By net. Signals that follow the bus would only tell how much a run polls. */
  private tellingSignals(): Map<number, Rarity> {
    const { guards, graph, recorder } = this.model;
    const fromBus = graph.downstream(graph.inputs);
    const nets = guards.flatMap(({ net, names }) => (names[0].width === 1 && !fromBus.has(net) ? net : []));
    const timesOf = (frames: readonly Frame[]): number[][] => {
      const nsAt = nets.map(() => [0, 0]);
      for (let i = 1; i < frames.length; i++) {
        const levels = recorder.allLevels(frames[i - 1].after);
        for (const [n, net] of nets.entries()) nsAt[n][levels[net]] += frames[i].ns - frames[i - 1].ns;
      }
      return nsAt;
    };
    const [failing, passing] = [this.failing.map(timesOf), this.passing.map(timesOf)];
    const rarities = nets.map((net, n): [number, Rarity] => {
      const level = Number(passing.reduce((sum, run) => sum + run[n][0] - run[n][1], 0) >= 0);
      const least = Math.min(...failing.map((run) => run[n][level]));
      return [
        net,
        { level, rarity: passing.filter((run) => run[n][level] < least / 2).length / (passing.length || 1) },
      ];
    });
    return new Map(rarities.sort(([, a], [, b]) => b.rarity - a.rarity).slice(0, MOST_TELLING));
  }
}
