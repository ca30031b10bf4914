import { isNet, type NetBit, type Netlist } from '../netlist';

/** A bit of a wire or variable, as the source names it. */
export interface NamedBit {
  /** The path of its instance, with a dot after each level. */
  readonly scope: string;
  readonly name: string;
  readonly index: number;
  /** The key of its wire in the netlist. Missing for a value that a variable has only on the way through a process. */
  readonly wire?: string;
  readonly width: number;
}

/** `$2\name[7:4]$31`, which may be a function's variable or result. */
const TEMPORARY = /(?:^|\.)\$\d+[\\$](.+?)\[(\d+):(\d+)\](?:\$\d+)?$/;
/** What Yosys puts between a statement and an array. */
const YOSYS_OWN = /\$(?:memwr|mem2bits|splitcmplxassign)\$/;
/** A variable with a part select whose place varies is assigned through a copy. */
const COPY_OF = /^lookahead\\(.+)\$\d+$/;
const IN_UNNAMED_BLOCK = /\$unnamed_block\$\d+\.\w+$/;

/** The instance of a cell or an unnamed wire, from the name that `flatten` gave it. */
export const scopeOf = (name: string): string =>
  /^\$flatten((?:\\[^$]*?\.)+)\$/.exec(name)?.[1].replaceAll('\\', '') ?? '';

export const labelOf = ({ name, index, width }: NamedBit): string => (width > 1 ? `${name}[${index}]` : name);

/** All the names of each net. */
export function namedBits({ netnames, cells }: Netlist): Map<NetBit, NamedBit[]> {
  const instances = Object.keys(cells).filter((name) => cells[name].type === '$scopeinfo');
  const scopes = [...new Set([...Object.keys(cells).map(scopeOf), ...instances.map((name) => `${name}.`)])];
  scopes.sort((a, b) => b.length - a.length);
  const names = new Map<NetBit, NamedBit[]>();
  for (const [key, { bits, hide_name, offset = 0, upto }] of Object.entries(netnames)) {
    const isHidden = hide_name === 1 && !IN_UNNAMED_BLOCK.test(key);
    const [, variable, , low] = TEMPORARY.exec(key) ?? [];
    if (isHidden && (!variable || YOSYS_OWN.test(key))) continue;
    const path = isHidden ? variable.replace(COPY_OF, '$1') : key;
    const name = path.endsWith('$result') ? /([^.$]*)\$func/.exec(path)![1] : path.replace(/.*\./, '');
    const scope = isHidden ? scopeOf(key) : (scopes.find((prefix) => key.startsWith(prefix)) ?? '');
    for (const [i, bit] of bits.entries()) {
      const index = isHidden ? Number(low) + i : offset + (upto ? bits.length - 1 - i : i);
      const named = { scope, name, index, wire: isHidden ? undefined : key, width: bits.length };
      if (isNet(bit)) names.set(bit, [...(names.get(bit) ?? []), named]);
    }
  }
  return names;
}

/** `hour` or `hour[7:6]`, for neighbouring bits of one variable, the lowest first. */
export function nameOfBits(bits: readonly (NamedBit | undefined)[], { netnames }: Netlist): string | undefined {
  const [low] = bits;
  if (!low || bits.some((bit, i) => bit?.name !== low.name || bit.index !== low.index + i)) return undefined;
  if (bits.length === netnames[low.scope + low.name]?.bits.length) return low.name;
  return `${low.name}[${bits.length > 1 ? `${low.index + bits.length - 1}:` : ''}${low.index}]`;
}
