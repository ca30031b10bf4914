import { labelOf } from '../source/names';
import type { DesignModel } from './design-model';
import { copy, fixed, INVERSE, type Proposal } from './edit';
import type { Site } from './site';

const GATES: Readonly<Record<string, number>> = { and: 0b1000, or: 0b1110, xor: 0b0110 };

function nameOf({ sites, sources }: DesignModel, site: Site, net: number): string | undefined {
  const written = sources.namesOn(site);
  const named = sites.names.get(net)?.find(({ scope, name }) => scope === site.scope && written.includes(name));
  return named && labelOf(named);
}

export function bitEdits(model: DesignModel, site: Site): Proposal[] {
  const { sites, sources } = model;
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
  const neutral = sites.neutralLevel(site);
  const isJoined = kind === 'wiring' || sources.text(site.file, site.line).includes('{');
  const written = sources.namesOn(site);
  const pieceOf = (net: number): string | undefined =>
    sites.names.get(net)?.find(({ name }) => name !== site.target && written.includes(name))?.name;
  const isOneVector = (net: number, other: number): boolean =>
    pieceOf(net) === pieceOf(other) && written.filter((name) => name === pieceOf(net)).length === 1;
  return nets.flatMap((net, i): Proposal[] => {
    const name = nameOf(model, site, net) ?? (isSingle ? 'it' : `bit ${i}`);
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
      text: `with ${name} and ${nameOf(model, site, other) ?? `bit ${i + 1 + k}`} swapped`,
    }));
    if (net > 1) return [force(0), force(1), inverse, ...swaps];
    return [
      { ...force(1 - net), plausibility: 0.75 },
      ...swaps.filter(({ bits }) => isJoined && bits[0].inputs[0] > 1),
    ];
  });
}

export function operators({ otherResults }: DesignModel, { kind, node, nets }: Site): Proposal[] {
  if (kind !== 'result') return [];
  const { cell, inputs, output } = node!;
  const others = otherResults.get(output[0])?.map(({ nets: other, text }): Proposal => ({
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
export function widerReductions({ signals }: DesignModel, site: Site): Proposal[] {
  const { kind, node, nets } = site;
  const [, operator] = /^\$reduce_(and|or)$/.exec(kind === 'result' ? node!.cell.type : '') ?? [];
  return (operator ? [0, -1] : []).flatMap((end) => {
    const next = signals.nextBit(site, node!.inputs.A.at(end)!, end < 0 ? 1 : -1);
    if (!next) return [];
    const bits = [{ position: 0, inputs: [nets[0], next.net], table: GATES[operator] }];
    return { kind: 'operator' as const, bits, plausibility: 0.95, text: `with ${labelOf(next.named)} included` };
  });
}
