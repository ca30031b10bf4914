import { sequence } from '../../dut/design';
import { append, groupBy } from '../../support/group-by';
import { labelOf, type NamedBit } from '../source/names';
import type { SourceIndex } from '../source/source-index';
import { copy, type Edit, fixed, INVERSE, levelAt, spell } from './edit';
import { isCompared, matchedWord, type Moment } from './evidence';
import { type Graph } from './graph';
import { lineScopeOf, netsAfter } from './guards';
import type { OtherResult } from './other-operators';
import { numberAt, RIGHT } from './sensitivity';
import type { Site } from './site';
import type { Sites } from './sites';

const GATES: Readonly<Record<string, number>> = { and: 0b1000, or: 0b1110, xor: 0b0110 };
const MOST_CONSTANTS = 24;
const LEAST_DIVISOR = 1000;
const NARROW = 6;
const MOST_VALUES = 4;
const WIDEST_MATCHED = 8;
/** A wider constant that is not compared is a table, of which one bit will mend nearly anything. */
const WIDEST_NUMBER = 24;

/** `h1` and `d1`, or `wr_addr` and `rd_addr`. */
const isAlike = (a: string, b: string): boolean => a[0] === b[0] || a.at(-1) === b.at(-1);

type Proposal = Omit<Edit, 'site'>;

/** The edits of a site that need no new condition. */
export class Proposer {
  /** By scope and name, the net at each index. */
  private readonly wires: Map<string, { named: NamedBit; net: number }[]> = new Map();

  constructor(
    private readonly sites: Sites,
    private readonly graph: Graph,
    private readonly sources: SourceIndex,
    private readonly others: ReadonlyMap<number, readonly OtherResult[]>,
    private readonly clocksPerSecond: number,
  ) {
    for (const [net, names] of sites.names)
      for (const named of names)
        if (named.wire && named.width > 1 && graph.readers.has(net as number))
          append(this.wires, named.wire, { named, net: net as number });
  }

  /** `moments` are those in which the site mattered to a wrong bit. */
  propose(site: Site, moments: readonly Moment[]): Edit[] {
    if (this.graph.resets.has(site.nets[0])) return [];
    if (site.isRepeat) return this.otherValues(site, moments).map((proposal) => ({ site, ...proposal }));
    const proposals = site.nets.every((net) => net < 2)
      ? [...this.constants(site, moments), ...this.wiresForConstant(site)]
      : [
          ...this.bitEdits(site),
          ...this.operators(site),
          ...this.otherWires(site),
          ...this.widerReductions(site),
          ...this.labels(site, moments),
          ...this.zero(site),
          ...this.slices(site),
          ...this.otherValues(site, moments),
        ];
    return proposals.map((proposal) => ({ site, ...proposal }));
  }

  private constants(site: Site, moments: readonly Moment[]): Proposal[] {
    const { nets, node, uses } = site;
    const old = nets.reduceRight((sum, level) => 2 * sum + level, 0);
    const wanted = moments.flatMap(({ levels, marks }) => {
      if (!isCompared(site))
        return marks.reduce((value, given, i) => (given & (RIGHT - 1) ? value ^ (1 << i) : value), old);
      const other = numberAt(levels, node!.inputs[uses[0][0].port === 'A' ? 'B' : 'A']);
      return node!.cell.type.includes('e') && !/[lg]/.test(node!.cell.type) ? other : [other, other + 1, other - 1];
    });
    // A number without a size has 32 bits, of which few matter.
    const flips = nets.slice(0, Math.max(NARROW, old.toString(2).length + 1)).map((_, i) => old ^ (1 << i));
    // 11 for 'h11, or the other way round.
    const otherBases = [parseInt(String(old), 16), Number(old.toString(16))];
    const divisors = old < LEAST_DIVISOR ? [] : this.divisorsNear(old);
    const slipOf = (value: number): number => {
      if (divisors.includes(value)) return 1;
      if (old >= 2 ** WIDEST_NUMBER && !isCompared(site)) return 0.85;
      // One more or less in a long count would hardly be seen.
      if (Math.abs(value - old) === 1 && old >= LEAST_DIVISOR) return 0.93;
      if (Math.abs(value - old) === 1) return flips.includes(value) ? 1 : 0.99;
      if (otherBases.includes(value) || value === 2 * old || value === Math.floor(old / 2)) return 0.95;
      if (flips.includes(value)) return Math.max(value, old) < 2 ** NARROW ? 0.92 : 0.75;
      return Math.max(value, old) >= 2 ** WIDEST_MATCHED ? 0.55 : isCompared(site) ? 0.88 : 0.7;
    };
    const values = [
      ...new Set([
        ...divisors,
        old + 1,
        old - 1,
        ...otherBases,
        2 * old,
        Math.floor(old / 2),
        ...wanted.slice(0, MOST_CONSTANTS),
        ...flips,
      ]),
    ];

    return values
      .filter((value) => value >= 0 && value < 2 ** nets.length && value !== old)
      .map((value) => ({
        kind: 'constant',
        bits: nets.flatMap((net, i) => (levelAt(value, i) === net ? [] : [fixed(i, 1 - net)])),
        plausibility: slipOf(value),
        text: `with ${spell(value)} for ${spell(old)}`,
      }));
  }

  /** What a divider's constant is likely to be: a power of two, or the clock's rate over one, or one less. */
  private divisorsNear(old: number): number[] {
    return [1, this.clocksPerSecond]
      .map((base) => Math.round(base * 2 ** Math.round(Math.log2(old / base))))
      .flatMap((value) => [value, value - 1]);
  }

  /** A label of a `case`, or one comparison of several, that is missing or too many. */
  private labels(site: Site, moments: readonly Moment[]): Proposal[] {
    const nets = matchedWord(site, this.graph);
    if (!nets || nets.length > WIDEST_MATCHED) return [];
    const isCase = site.kind === 'condition' && !this.sources.namesOn(site).includes('if');
    const isOneOfSeveral = isCase || this.sites.neutralLevel(site) === 0;
    const selects = isCase ? site.uses[0][0].node.inputs.S : [];
    const free = moments.filter(({ levels }) => selects.every((net) => net === site.nets[0] || !levels[net]));
    const levelsByValue = new Map(free.map(({ levels }) => [numberAt(levels, nets), levels[site.nets[0]]]));
    return [...(isOneOfSeveral ? levelsByValue : [])].map(([value, level]) => ({
      kind: 'label',
      bits: [fixed(0, 1 - level)],
      only: { nets, value },
      plausibility: 0.88,
      text: `with ${spell(value)} ${level ? 'left out' : 'matched too'}`,
    }));
  }

  private zero({ kind, nets }: Site): Proposal[] {
    if (kind !== 'assigned' || nets.length === 1) return [];
    return [{ kind: 'constant', bits: nets.map((_, i) => fixed(i, 0)), plausibility: 0.85, text: 'with 0 instead' }];
  }

  /** A slice that is a bit too wide or too narrow, or that is padded at the wrong end. */
  private slices(site: Site): Proposal[] {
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
      nets.length <= WIDEST_MATCHED && nets.includes(0) && this.sources.text(site.file, site.line).includes('{');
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

  /** No slip, but it shows that a line which needs a rewrite could give what the check calls for. */
  private otherValues({ kind, nets }: Site, moments: readonly Moment[]): Proposal[] {
    if (kind !== 'assigned' || nets.length === 1 || nets.length > WIDEST_MATCHED) return [];
    const wanted = groupBy(moments, ({ levels }) => numberAt(levels, nets));
    return [...(wanted.size <= MOST_VALUES ? wanted : [])].flatMap(([value, alike]) => {
      const wrong = [...nets.keys()].filter((i) => alike.some(({ marks }) => marks[i] & (RIGHT - 1)));
      const bits = wrong.map((i) => fixed(i, 1 - levelAt(value, i)));
      const other = wrong.reduce((all, i) => all ^ (1 << i), value);
      return wrong.length > 0
        ? {
            kind: 'value' as const,
            only: { nets, value },
            bits,
            plausibility: 0.6,
            text: `if it gives ${spell(other)} for ${spell(value)}`,
          }
        : [];
    });
  }

  /** A number where a word should be. */
  private wiresForConstant(site: Site): Proposal[] {
    if (site.nets.length < 3 || site.nets.length > WIDEST_MATCHED) return [];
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

  private bitEdits(site: Site): Proposal[] {
    const { nets, kind, node } = site;
    const isSingle = nets.length === 1;
    const type = kind === 'result' ? node!.cell.type : '';
    // The slip would have added or dropped a `!`, or mistaken `==` for `!=`.
    const inversion = type.endsWith('not')
      ? 1
      : /^\$(?:eq|ne)$/.test(type)
        ? 0.92
        : /logic|\$(?:and|or|mux)/.test(type)
          ? 0.55
          : type
            ? 0.8
            : 0.92;
    // It would have added a term.
    const neutral = this.sites.neutralLevel(site);
    const isJoined = kind === 'wiring' || this.sources.text(site.file, site.line).includes('{');
    const written = this.sources.namesOn(site);
    const pieceOf = (net: number): string | undefined =>
      this.sites.names.get(net)?.find(({ name }) => name !== site.target && written.includes(name))?.name;
    const isOneVector = (net: number, other: number): boolean =>
      pieceOf(net) === pieceOf(other) && written.filter((name) => name === pieceOf(net)).length === 1;
    return nets.flatMap((net, i): Proposal[] => {
      const name = this.nameOf(site, net) ?? (isSingle ? 'it' : `bit ${i}`);
      const force = (level: number): Proposal => ({
        kind: 'logic',
        bits: [fixed(i, level)],
        plausibility: level === neutral ? (isSingle ? 0.9 : 0.75) : kind === 'condition' && level === 1 ? 0.6 : 0.5,
        text: `with ${name} always ${level}`,
      });
      const inverse: Proposal = {
        kind: 'logic',
        bits: [copy(i, net, INVERSE)],
        plausibility: isSingle ? inversion : kind !== 'result' && /^\w+$/.test(name) ? 0.9 : 0.7,
        text: `with ${name} inverted`,
      };
      const swaps = nets.slice(i + 1, i + 4).map((other, k): Proposal => ({
        kind: 'signal',
        bits: [copy(i, other), copy(i + 1 + k, net)],
        plausibility: kind === 'result' ? 0.4 : !isJoined ? 0.5 : isOneVector(net, other) ? 0.7 : 0.95,
        text: `with ${name} and ${this.nameOf(site, other) ?? `bit ${i + 1 + k}`} swapped`,
      }));
      if (net > 1) return [force(0), force(1), inverse, ...swaps];
      return [
        { ...force(1 - net), plausibility: 0.75 },
        ...swaps.filter(({ bits }) => isJoined && bits[0].inputs[0] > 1),
      ];
    });
  }

  private operators({ kind, node, nets }: Site): Proposal[] {
    if (kind !== 'result') return [];
    const { cell, inputs, output } = node!;
    const others = this.others.get(output[0])?.map(({ nets: other, text }): Proposal => ({
      kind: 'operator',
      bits: nets.map((net, position) => copy(position, other[output.indexOf(net)])),
      plausibility: cell.type === '$eq' ? 0.85 : 0.98,
      text,
    }));
    if (others) return others;
    const [, isLogic, operator] = /^\$(logic_)?(and|or|xor)$/.exec(cell.type) ?? [];
    if (!operator || (isLogic && inputs.A.length + inputs.B.length > 2)) return [];
    const operands = (net: number): number[] => [inputs.A, inputs.B].map((port) => port[output.indexOf(net)] ?? 0);
    return Object.entries(GATES)
      .filter(([name]) => name !== operator)
      .map(([name, table]) => ({
        kind: 'logic',
        bits: nets.map((net, position) => ({ position, inputs: operands(net), table })),
        plausibility: isLogic && name === 'xor' ? 0.7 : 1,
        text: `with ${name.toUpperCase()} for ${operator.toUpperCase()}`,
      }));
  }

  /** `&count[8:0]` for `&count[7:0]`. */
  private widerReductions(site: Site): Proposal[] {
    const { kind, node, nets } = site;
    const [, operator] = /^\$reduce_(and|or)$/.exec(kind === 'result' ? node!.cell.type : '') ?? [];
    return (operator ? [0, -1] : []).flatMap((end) => {
      const next = this.nextBit(site, node!.inputs.A.at(end)!, end < 0 ? 1 : -1);
      if (!next) return [];
      const bits = [{ position: 0, inputs: [nets[0], next.net], table: GATES[operator] }];
      return { kind: 'operator' as const, bits, plausibility: 0.95, text: `with ${labelOf(next.named)} included` };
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

  /** The next bits of the same vector, or the same bits of another. */
  private otherWires(site: Site): Proposal[] {
    if (site.kind === 'result') return [];
    const pieces = groupBy(
      [...new Set(site.nets)].filter((net) => net > 1),
      (net) => this.vectorBit(site, net)?.wire,
    );
    const whole = site.nets.filter((net) => net > 1);
    return (pieces.size > 1 ? [whole, ...pieces.values()] : [whole]).flatMap((own) => this.otherBits(site, own));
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

  private nameOf(site: Site, net: number): string | undefined {
    const written = this.sources.namesOn(site);
    const named = this.sites.names.get(net)?.find(({ scope, name }) => scope === site.scope && written.includes(name));
    return named && labelOf(named);
  }
}
