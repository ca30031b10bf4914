import { append, groupBy } from '../../support/group-by';
import { assigns, statementsBefore } from '../source/assignments';
import { type Multiplexer, multiplexersOf } from '../source/branches';
import { type NamedBit, namedBits, nameOfBits, scopeOf } from '../source/names';
import type { SourceIndex } from '../source/source-index';
import { type Assignment, type Token } from '../source/statements';
import { type NetBit, type Netlist, rangesOf } from '../netlist';
import { callLines } from './calls';
import { canFloat, type Graph, isMultiplexer, isProcessCell, isRegister, isWriter, type Node } from './graph';
import { lineKeyOf, netOf, type Place, type Site, type Use } from './site';
import { wiringSites } from './wiring-sites';

/** Wider values are cut into pieces of this size. */
const MOST_BITS = 28;

const isSelfAssignment = ({ left, right }: Assignment): boolean =>
  left.length === right.length && left.every(({ text }, i) => text === right[i].text);
const usesOf = (node: Node, port: string): Use[] => node.inputs[port].map((_, index) => ({ node, port, index }));
const bitOf = ({ node, port, index }: Use): NetBit => node.cell.connections[port][index];

/** Divides a design among the lines of its source. */
export class Sites {
  readonly all: Site[] = [];
  readonly names: ReadonlyMap<NetBit, readonly NamedBit[]>;
  /** For a site in a function, the line of its call. */
  readonly calls: ReadonlyMap<Site, number>;
  private readonly multiplexers: Map<Node, Multiplexer> = new Map();
  private readonly places: Map<Use | Node, Place> = new Map();
  private readonly operands: Site[] = [];
  private readonly byLine: ReadonlyMap<string, Site[]>;
  private readonly order: ReadonlyMap<Node, number>;

  constructor(
    private readonly netlist: Netlist,
    private readonly graph: Graph,
    private readonly sources: SourceIndex,
  ) {
    this.names = namedBits(netlist);
    this.order = new Map(graph.logic.map((node, i) => [node, i]));
    const byCell = new Map(multiplexersOf(netlist, sources).map((found) => [found.cell, found]));
    const nodes = graph.nodes.filter(({ name }) => name !== undefined);
    for (const node of nodes) {
      const found = byCell.get(netlist.cells[node.name!]);
      if (found?.branch || (found && isProcessCell(node))) this.multiplexers.set(node, found);
    }
    this.addConditions();
    this.addSelectors();
    for (const [node, found] of this.multiplexers) this.addArms(node, found);
    for (const node of nodes) if (isRegister(node.cell) || isWriter(node.cell)) this.addStored(node);
    for (const node of graph.logic.toReversed()) if (node.name && !this.multiplexers.has(node)) this.addCell(node);
    this.calls = callLines(netlist, sources, graph, [...this.all, ...this.operands]);
    for (const site of wiringSites(netlist, sources, this.names, this.operands, this.calls)) this.add(site);
    // An operand that only repeats a result on its own line would give each edit twice.
    const resultsAt = new Map(this.all.flatMap((site) => (site.kind === 'result' ? [[String(site.nets), site]] : [])));
    const repeats = ({ nets, line, uses }: Site): boolean =>
      resultsAt.get(String(nets))?.line === line && graph.readers.get(nets[0])!.length <= uses[0].length;
    this.all.push(
      ...this.operands.flatMap((site) => (!repeats(site) ? site : site.kept ? { ...site, isRepeat: true } : [])),
    );
    this.byLine = groupBy(this.all, lineKeyOf);
  }

  on(place: Place): readonly Site[] {
    return this.byLine.get(lineKeyOf(place)) ?? [];
  }

  /** The level at which a site has no say in the gate on its line that it feeds. */
  neutralLevel(site: Site): number | undefined {
    const readers = this.graph.readers.get(site.nets[0]);
    const user = this.on(site).find(({ kind, node }) => kind === 'result' && readers?.includes(node!));
    const type = (site.kind === 'operand' ? site.node : user?.node)?.cell.type ?? '';
    return type.endsWith('and') ? 1 : /[$_]or$/.test(type) ? 0 : undefined;
  }

  /** The output of the register that a value goes to, through the multiplexers of its process. */
  private registerBitOf({ node, index }: Use): number | undefined {
    const net = node.output[index % node.output.length];
    if (isRegister(node.cell)) return net;
    for (const reader of this.graph.readers.get(net) ?? []) {
      const port = ['D', 'A', 'B'].find((name) => reader.inputs[name]?.includes(net));
      if (port && (isRegister(reader.cell) || (isProcessCell(reader) && isMultiplexer(reader.cell))))
        return this.registerBitOf({ node: reader, port, index: reader.inputs[port].indexOf(net) });
    }
    return undefined;
  }

  private add(site: Omit<Site, 'nets'>): void {
    const uses = site.uses.filter(([use]) => !['x', 'z'].includes(bitOf(use) as string));
    for (let low = 0; low < uses.length; low += MOST_BITS) {
      const piece = uses.slice(low, low + MOST_BITS);
      // The rest of a number without a size.
      if (low > 0 && uses.length <= 32 && piece.every(([use]) => netOf(use) === 0)) continue;
      const isStored = site.kind === 'assigned' && !this.sources.functionAt(site);
      const kept = piece.flatMap(([use]) => (isStored ? (this.registerBitOf(use) ?? []) : []));
      const nets = piece.map(([use]) => netOf(use));
      this.operands.push({ ...site, uses: piece, nets, kept: kept.length === nets.length ? kept : undefined });
    }
    // A cell that Yosys gives no line, such as a part select, belongs to the line that uses it.
    for (const [use] of uses) {
      const driver = this.graph.drivers.get(netOf(use));
      if (driver && !this.places.has(driver)) this.places.set(driver, site);
    }
  }

  private placeOf(node: Node): Place | undefined {
    return rangesOf(this.netlist, node.cell.attributes?.src).at(-1) ?? this.places.get(node);
  }

  /** The multiplexers of one statement share their condition. */
  private addConditions(): void {
    const groups = new Map<string, (Use & Place)[]>();
    for (const [node, { file, line, branch, arms }] of this.multiplexers) {
      for (const use of usesOf(node, 'S')) {
        const label = branch?.kind === 'case' ? arms[use.index + 1].block?.labels[0][0] : undefined;
        const key = [scopeOf(node.name!), file, line, branch?.column, label ? [label.line, label.column] : netOf(use)];
        append(groups, key.join(), { ...use, file, line: label?.line ?? line });
      }
    }
    for (const uses of groups.values()) {
      const [{ file, line, node }] = uses;
      this.add({ kind: 'condition', file, line, scope: scopeOf(node.name!), uses: [uses] });
    }
  }

  /** The word that a `case` compares with its labels. */
  private addSelectors(): void {
    const groups = new Map<string, Place & { comparisons: Set<Node> }>();
    for (const [node, { file, line, branch }] of this.multiplexers) {
      if (branch?.kind !== 'case') continue;
      const key = [scopeOf(node.name!), file, line].join();
      if (!groups.has(key)) groups.set(key, { file, line, comparisons: new Set() });
      for (const comparison of node.inputs.S.flatMap((net) => this.comparisonsBehind(net)))
        groups.get(key)!.comparisons.add(comparison);
    }
    for (const { file, line, comparisons } of groups.values()) {
      const [first] = comparisons;
      const alike = [...comparisons].filter(({ inputs }) => String(inputs.A) === String(first.inputs.A));
      const uses = first?.inputs.A.map((_, index) => alike.map((node) => ({ node, port: 'A', index })));
      if (first) this.add({ kind: 'wiring', file, line, scope: scopeOf(first.name!), target: 'the selector', uses });
    }
  }

  private comparisonsBehind(net: number): Node[] {
    const node = this.graph.drivers.get(net);
    if (node?.cell.type === '$reduce_or') return node.inputs.A.flatMap((other) => this.comparisonsBehind(other));
    return node?.cell.type === '$eq' && isProcessCell(node) ? [node] : [];
  }

  /** The names of the variable that a multiplexer's output goes to, or the cell that writes it to an array. */
  private destination(net: number, scope: string): readonly NamedBit[] | Use {
    const named = this.names.get(net)?.filter((bit) => bit.scope === scope) ?? [];
    if (named.length > 0) return named;
    for (const node of this.graph.readers.get(net) ?? []) {
      const port = Object.keys(node.inputs).find((name) => name !== 'S' && node.inputs[name].includes(net));
      if (!port) continue;
      const index = node.inputs[port].indexOf(net);
      if (isWriter(node.cell)) return { node, port, index };
      const next = node.output[index % node.output.length];
      if (isRegister(node.cell)) return this.names.get(next)?.filter((bit) => bit.scope === scope) ?? [];
      if (
        (this.multiplexers.has(node) || (isProcessCell(node) && isMultiplexer(node.cell))) &&
        this.order.get(node)! > (this.order.get(this.graph.drivers.get(net)!) ?? -1)
      )
        return this.destination(next, scope);
    }
    return [];
  }

  private addArms(node: Node, { file, line, branch, arms }: Multiplexer): void {
    const width = node.output.length;
    const lanes = [...usesOf(node, 'A'), ...usesOf(node, 'B')];
    for (const [i, { block }] of arms.entries()) {
      const fallback = branch?.arms.find(({ labels }) => labels.length === 0);
      const statements = statementsBefore(branch, block ?? (i === 0 ? fallback : undefined));
      const uses = lanes.slice(i * width, (i + 1) * width);
      this.addAssigned(uses, node.output, file, statements, branch ? undefined : line);
    }
  }

  private addStored(node: Node): void {
    const place = this.placeOf(node);
    if (!place) return;
    const { file, line } = place;
    if (isWriter(node.cell)) {
      const uses = usesOf(node, 'DATA').filter((use) => !this.multiplexers.has(this.graph.drivers.get(netOf(use))!));
      this.add({ kind: 'assigned', file, line, scope: scopeOf(node.name!), uses: uses.map((use) => [use]) });
      return;
    }
    const process = this.sources.outline(file).processes.find((other) => other.line === line);
    const body = process?.statements ?? [];
    // An asynchronous reset has taken the outer `if` away.
    const inner =
      node.inputs.ARST || node.inputs.ALOAD ? body.flatMap((it) => (it.kind === 'if' ? it.arms[1] : [])) : [];
    const statements = [process, ...inner].flatMap((block) => statementsBefore(undefined, block));
    this.addAssigned(usesOf(node, 'D'), node.output, file, statements, process ? undefined : line);
  }

  /** Gives each bit to the last statement that assigns it. Without statements, as in VHDL, all go to `roughLine`. */
  private addAssigned(
    uses: readonly Use[],
    outputs: readonly number[],
    file: string,
    statements: readonly Assignment[],
    roughLine?: number,
  ): void {
    const scope = scopeOf(uses[0].node.name!);
    const valueOf = (tokens: readonly Token[]): number | undefined => this.sources.valueOf(tokens, file);
    const groups = new Map<string, (Use & { line: number; target?: string; bit?: NamedBit })[]>();
    for (const [i, use] of uses.entries()) {
      const net = netOf(use);
      const [driver, to] = [this.graph.drivers.get(net), this.destination(outputs[i], scope)];
      const before = driver && this.multiplexers.get(driver);
      const isCall =
        before &&
        this.sources.functionAt(before) !==
          this.sources.functionAt(this.multiplexers.get(use.node) ?? { file, line: 0 });
      const from = driver && (before ? !isCall : isRegister(driver.cell)) && this.destination(net, scope);
      let line: number | undefined;
      let target: string | undefined;
      let bit: NamedBit | undefined;
      if ('node' in to) {
        const isPassedOn = from && 'node' in from;
        if (isPassedOn || (to.port === 'ADDR' && uses.every((other) => netOf(other) < 2))) continue;
        if (to.port === 'EN') continue;
        // Yosys gives no line to a write whose left side is a concatenation.
        line = this.placeOf(to.node)?.line ?? statements.find(({ left }) => left[0].text === '{')?.line;
        target = to.port === 'ADDR' ? 'the index' : undefined;
      } else {
        const isSame = (other: NamedBit): boolean =>
          to.some(({ name, index }) => name === other.name && index === other.index);
        const statement = statements.find((it) => to.length === 0 || to.some((one) => assigns(it, one, valueOf)));
        const isKept = from && !('node' in from) && (to.length === 0 ? !isRegister(driver.cell) : from.some(isSame));
        if (isKept && !(statement && isRegister(driver.cell) && isSelfAssignment(statement))) continue;
        bit = to.find((one) => !statement || assigns(statement, one, valueOf));
        line = statement?.line ?? roughLine;
        target = statement ? statement.left.map(({ text }) => text).join('') : to[0]?.name;
      }
      if (line !== undefined) append(groups, `${line} ${target}`, { ...use, line, target, bit });
    }
    for (const group of groups.values()) {
      const [{ line, target }] = group;
      const written = group[0].bit
        ? nameOfBits(
            group.map(({ bit }) => bit),
            this.netlist,
          )
        : target;
      this.add({ kind: 'assigned', file, line, scope, target, written, uses: group.map((use) => [use]) });
    }
  }

  private addCell(node: Node): void {
    const place = this.placeOf(node);
    if (!place || isProcessCell(node)) return;
    const common = { file: place.file, line: place.line, scope: scopeOf(node.name!), node };
    const isShared = String(node.output) !== String(this.netlist.cells[node.name!].connections.Y ?? node.output);
    const nets = node.output.filter((net) => this.graph.readers.has(net) || this.graph.outputs.flat().includes(net));
    if (!isShared && !canFloat(node) && nets.length <= MOST_BITS)
      this.all.push({ ...common, kind: 'result', nets, uses: [] });
    for (const port of Object.keys(node.inputs))
      this.add({ ...common, kind: 'operand', uses: usesOf(node, port).map((use) => [use]) });
  }
}
