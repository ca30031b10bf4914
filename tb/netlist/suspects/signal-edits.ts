import { sequence } from '../../dut/design';
import { append, groupBy } from '../../support/group-by';
import { labelOf, type NamedBit } from '../source/names';
import type { SourceIndex } from '../source/source-index';
import { copy, fixed, type Proposal } from './edit';
import type { Graph } from './graph';
import { lineScopeOf, netsAfter } from './guards';
import type { Site } from './site';
import type { Sites } from './sites';

const WIDEST_WORD = 8;

/** `h1` and `d1`, or `wr_addr` and `rd_addr`. */
const isAlike = (a: string, b: string): boolean => a[0] === b[0] || a.at(-1) === b.at(-1);

/** The edits that take other bits of the design's vectors. */
export class SignalEdits {
  /** By scope and name, the net at each index. */
  private readonly wires: Map<string, { named: NamedBit; net: number }[]> = new Map();

  constructor(
    private readonly sites: Sites,
    private readonly graph: Graph,
    private readonly sources: SourceIndex,
  ) {
    for (const [net, names] of sites.names)
      for (const named of names)
        if (named.wire && named.width > 1 && graph.readers.has(net as number))
          append(this.wires, named.wire, { named, net: net as number });
  }

  /** The next bits of the same vector, or the same bits of another. */
  otherWires(site: Site): Proposal[] {
    if (site.kind === 'result') return [];
    const pieces = groupBy(
      [...new Set(site.nets)].filter((net) => net > 1),
      (net) => this.vectorBit(site, net)?.wire,
    );
    const whole = site.nets.filter((net) => net > 1);
    return (pieces.size > 1 ? [whole, ...pieces.values()] : [whole]).flatMap((own) => this.otherBits(site, own));
  }

  /** A slice that is a bit too wide or too narrow, or that is padded at the wrong end. */
  slices(site: Site): Proposal[] {
    const { kind, nets } = site;
    if (kind === 'result' || nets.length === 1) return [];
    const top = nets.findLastIndex((net) => net > 1);
    const next = top + 1 < nets.length ? this.nextBit(site, nets[top], 1) : undefined;
    const neutral = Number(site.node?.cell.type === '$reduce_and');
    const narrower = (count: number, plausibility: number): Proposal => ({
      kind: 'width',
      bits: sequence(count).map((i) => fixed(top - i, neutral)),
      plausibility,
      text: count === 1 ? `without bit ${top}` : `without bits ${top}:${top - count + 1}`,
    });
    const wider = (next ? [next] : []).map(({ net, named }): Proposal => ({
      kind: 'signal',
      bits: [copy(top + 1, net)],
      plausibility: 0.9,
      text: `with ${labelOf(named)} included`,
    }));
    const isPadded =
      nets.length <= WIDEST_WORD && nets.includes(0) && this.sources.text(site.file, site.line).includes('{');
    const turns = (isPadded ? nets.slice(1) : []).map((_, i): Proposal => {
      const turned = nets.map((_, position) => nets[(position + i + 1) % nets.length]);
      return {
        kind: 'signal',
        bits: turned.map((net, position) => copy(position, net)),
        plausibility: turned[0] > 1 && turned.at(-1) === 0 ? 0.92 : 0.7,
        text: 'with its parts in another order',
      };
    });
    return [...wider, narrower(1, 0.8), ...(top > 1 ? [narrower(2, 0.7)] : []), ...turns];
  }

  /** A number where a word should be. */
  wiresForConstant(site: Site): Proposal[] {
    if (site.nets.length < 3 || site.nets.length > WIDEST_WORD) return [];
    const after = netsAfter(site, this.graph);
    return [...this.wires.values()].flatMap((wire) => {
      const { name, scope, width } = wire[0].named;
      const isWhole = wire.length === width && width === site.nets.length;
      if (!isWhole || scope !== lineScopeOf(site) || wire.some(({ net }) => after.has(net))) return [];
      const bits = wire.toSorted((a, b) => a.named.index - b.named.index).map(({ net }, i) => copy(i, net));
      const plausibility = this.sources.isRead(site.file, name) ? 0.66 : 1;
      return { kind: 'signal' as const, bits, plausibility, text: `with ${name} instead` };
    });
  }

  /** The neighbour of a net in its vector. */
  nextBit(site: Site, net: number, step: number): { named: NamedBit; net: number } | undefined {
    const own = this.vectorBit(site, net);
    return own && this.wires.get(own.wire!)!.find(({ named }) => named.index === own.index + step);
  }

  /** A net as a bit of a vector, by the name that the line reads if there is one. */
  private vectorBit(site: Site, net: number): NamedBit | undefined {
    const names = this.sites.names
      .get(net)
      ?.filter((bit) => bit.scope === lineScopeOf(site) && this.wires.has(bit.wire!));
    return names?.find((bit) => this.isWritten(site, bit)) ?? names?.toSorted((a, b) => a.width - b.width)[0];
  }

  private isWritten(site: Site, { name }: NamedBit): boolean {
    const mentions = this.sources.namesOn(site).filter((other) => other === name).length;
    return mentions > Number(name === site.target);
  }

  private otherBits(site: Site, own: readonly number[]): Proposal[] {
    const { nets } = site;
    const scope = lineScopeOf(site);
    const first = this.vectorBit(site, own[0]);
    if (!first) return [];
    const netsAt = (wire: string, low: number): (number | undefined)[] =>
      own.map((_, i) => this.wires.get(wire)!.find(({ named }) => named.index === low + i)?.net);
    if (String(netsAt(first.wire!, first.index)) !== String(own)) return [];
    const siblings = own.length > 1 ? [...this.wires].filter(([, [{ named }]]) => named.scope === scope) : [];
    const after = netsAfter(site, this.graph);
    // An index that the line does not spell out cannot have slipped there.
    const reach = this.isWritten(site, first) ? 1 : 0.6;
    const likelihoodOf = ({ name, width }: NamedBit): number =>
      !this.sources.isRead(site.file, name) ? 1 : width !== first.width ? 0.6 : isAlike(name, first.name) ? 0.88 : 0.8;
    const choices = [
      ...[-1, 1, -2, 2, -3, 3].map(
        (step) => [first.wire!, first.index + step, reach * (Math.abs(step) === 1 ? 0.92 : 0.85)] as const,
      ),
      ...siblings.flatMap(([wire, [{ named }]]) =>
        wire === first.wire ? [] : [[wire, first.index, likelihoodOf(named)] as const],
      ),
    ];
    return choices.flatMap(([wire, low, plausibility]): Proposal[] => {
      const others = netsAt(wire, low);
      if (others.some((net) => net === undefined || after.has(net))) return [];
      const range = own.length > 1 ? `${low + own.length - 1}:${low}` : low;
      const bits = own.map((net, i) => copy(nets.indexOf(net), others[i]!));
      const guard = own.length === 1 ? others[0] : undefined;
      return [
        {
          kind: 'signal',
          bits,
          guard,
          plausibility,
          text: `with ${this.wires.get(wire)![0].named.name}[${range}] instead`,
        },
      ];
    });
  }
}
