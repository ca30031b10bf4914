import { groupBy } from '../../support/group-by';
import type { DesignModel } from './design-model';
import { fixed, levelAt, type Proposal, spell } from './edit';
import { isCompared, matchedWord, type Moment } from './evidence';
import { numberAt, RIGHT } from './sensitivity';
import { constantAt, type Site } from './site';

const MOST_CONSTANTS = 24;
const LEAST_DIVISOR = 1000;
const NARROW = 6;
const MOST_VALUES = 4;
const WIDEST_MATCHED = 8;
/** A wider constant that is not compared is a table, of which one bit will mend nearly anything. */
const WIDEST_NUMBER = 24;

/** What a divider's constant is likely to be: a power of two, or the clock's rate over one, or one less. */
function divisorsNear({ device }: DesignModel, old: number): number[] {
  const { clocking } = device.dut;
  return [1, clocking.kind === 'uniform' ? clocking.metronome.hz : 1]
    .map((base) => Math.round(base * 2 ** Math.round(Math.log2(old / base))))
    .flatMap((value) => [value, value - 1]);
}

export function constants(model: DesignModel, site: Site, moments: readonly Moment[]): Proposal[] {
  const { nets, node, uses } = site;
  const old = constantAt(site);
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
  const divisors = old < LEAST_DIVISOR ? [] : divisorsNear(model, old);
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

/** A label of a `case`, or one comparison of several, that is missing or too many. */
export function labels({ graph, sources, sites }: DesignModel, site: Site, moments: readonly Moment[]): Proposal[] {
  const nets = matchedWord(site, graph);
  if (!nets || nets.length > WIDEST_MATCHED) return [];
  const isCase = site.kind === 'condition' && !sources.namesOn(site).includes('if');
  const isOneOfSeveral = isCase || sites.neutralLevel(site) === 0;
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

export function zero({ kind, nets }: Site): Proposal[] {
  if (kind !== 'assigned' || nets.length === 1) return [];
  return [{ kind: 'constant', bits: nets.map((_, i) => fixed(i, 0)), plausibility: 0.85, text: 'with 0 instead' }];
}

/** No slip, but it shows that a line which needs a rewrite could give what the check calls for. */
export function otherValues({ kind, nets }: Site, moments: readonly Moment[]): Proposal[] {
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
