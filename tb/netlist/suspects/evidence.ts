import { canFloat, type Graph } from './graph';
import { COMPARISONS, type Levels, type Marks, numberAt, RIGHT } from './sensitivity';
import type { Site, Use } from './site';
import type { Visitor } from './slice';

/** For each site and run. A counter would otherwise fill the list. */
const MOST_MOMENTS = 60;
const ALIKE_MOMENTS = 3;

/** All the times in one run at which a site had the same value, and mattered to the same observed bits. */
export interface Moment {
  readonly levels: Levels;
  /** For each bit of the site. For an operand of a comparison, only those of the comparison's result. */
  readonly marks: readonly Marks[];
  /** Bit 2n + v is set if watched condition n has had the level v at one of those times. */
  readonly conditions: Int32Array;
}

/** It holds while these nets spell this value. */
export interface Condition {
  readonly nets: readonly number[];
  readonly value: number;
}

/** What the slice of one run has shown. */
export interface Evidence {
  readonly moments: ReadonlyMap<Site, readonly Moment[]>;
  /** As in a moment, for the whole run. */
  readonly conditions: Int32Array;
}

export const hasSeen = ({ conditions }: Pick<Moment, 'conditions'>, at: number): boolean =>
  ((conditions[at >> 5] >> (at & 31)) & 1) === 1;

export const isCompared = ({ kind, node }: Site): boolean => kind === 'operand' && node!.cell.type in COMPARISONS;

/** The word that a condition or a comparison holds against constants, as a `case` does. */
export function matchedWord({ kind, nets }: Site, { drivers }: Graph): readonly number[] | undefined {
  if (nets.length > 1 || (kind !== 'condition' && kind !== 'result')) return undefined;
  let node = drivers.get(nets[0]);
  if (kind === 'condition' && node?.cell.type === '$reduce_or') node = drivers.get(node.inputs.A[0]);
  return node?.cell.type === '$eq' && node.inputs.B.every((net) => net < 2)
    ? node.inputs.A.slice(0, node.inputs.A.findLastIndex((net) => net > 0) + 1)
    : undefined;
}

/** The slots whose marks belong to each bit of a site. */
export function slotsOf(site: Site): number[][] {
  if (isCompared(site)) return [[site.node!.output[0]]];
  if (site.kind === 'result') return site.nets.map((net) => [net]);
  // The gates that stand for a tri-state driver read its nets, and leave its own slots alone.
  const slotOf = ({ node, port, index }: Use): number =>
    canFloat(node) && port === 'S' ? node.inputs[port][index] : node.slots[port] + index;
  return site.uses.map((uses) => uses.map(slotOf));
}

export function marksOf(slots: readonly (readonly number[])[], marks: Int32Array): Marks[] {
  return slots.map((ofBit) => ofBit.reduce((all, slot) => all | marks[slot], 0));
}

interface Watched {
  readonly site: Site;
  readonly slots: readonly (readonly number[])[];
  readonly flat: Int32Array;
  readonly keyNets: Int32Array;
}

/** Collects from a slice where each site mattered. An edit may depend on one of the `conditions`. */
export class EvidenceCollector {
  private readonly watched: readonly Watched[];

  constructor(
    sites: readonly Site[],
    private readonly conditions: readonly Condition[],
    graph: Graph,
  ) {
    this.watched = sites.map((site) => {
      const slots = slotsOf(site);
      const node = site.kind === 'result' ? graph.drivers.get(site.nets[0]) : isCompared(site) ? site.node : undefined;
      const operands = node && node.output.length === 1 ? Object.values(node.inputs).flat() : [];
      const keyNets = Int32Array.from(
        [...site.nets, ...(site.kept ?? []), ...operands, ...(matchedWord(site, graph) ?? [])].filter((net) => net > 1),
      );
      return { site, slots, flat: Int32Array.from(slots.flat()), keyNets };
    });
  }

  collect(slice: (visit: Visitor) => void): Evidence {
    const { watched, conditions } = this;
    const found = watched.map(() => new Map<number, Moment>());
    const present = new Int32Array(Math.ceil(conditions.length / 16));
    const seen = present.slice();
    slice((levels, marks) => {
      present.fill(0);
      for (let n = 0; n < conditions.length; n++)
        present[n >> 4] |= 1 << (2 * (n & 15) + Number(numberAt(levels, conditions[n].nets) === conditions[n].value));
      for (let k = 0; k < present.length; k++) seen[k] |= present[k];
      for (let i = 0; i < watched.length; i++) {
        const { slots, flat, keyNets } = watched[i];
        let any = 0;
        for (let k = 0; k < flat.length; k++) any |= marks[flat[k]];
        if (any === 0) continue;
        // Two moments that share a hash by chance only blur the estimate.
        let key = 0;
        for (let k = 0; k < flat.length; k++) key = (Math.imul(key, 31) + marks[flat[k]]) | 0;
        for (let k = 0; k < keyNets.length; k++) key = (Math.imul(key, 3) + levels[keyNets[k]]) | 0;
        // An edit may bring in a net that is not in the key, so a few moments that made a bit wrong are kept apart.
        for (let k = 1; k < ALIKE_MOMENTS && any & (RIGHT - 1) && found[i].has(key & 0x3fffffff); k++) key++;
        const known = found[i].get(key & 0x3fffffff);
        if (known) for (let k = 0; k < present.length; k++) known.conditions[k] |= present[k];
        else if (found[i].size < MOST_MOMENTS)
          found[i].set(key & 0x3fffffff, { levels, marks: marksOf(slots, marks), conditions: present.slice() });
      }
    });
    return { moments: new Map(watched.map(({ site }, i) => [site, [...found[i].values()]])), conditions: seen };
  }
}
