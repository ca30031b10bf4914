import { InputError } from '../../model/input-error';

/** The built-in engine cannot run the design as a simulator would. The message is one line that says why. */
export class Unsupported extends InputError {}

/** A numbered net, or a constant. */
export type NetBit = number | '0' | '1' | 'x' | 'z';
/** Least significant bit first. */
export type Signal = readonly NetBit[];

/** As in Yosys's `write_json`. Numbers among the parameters are binary text. */
export interface Cell {
  readonly type: string;
  readonly parameters: Readonly<Record<string, string>>;
  readonly connections: Readonly<Record<string, Signal>>;
  readonly attributes?: { readonly src?: string };
}

interface Vector {
  readonly bits: Signal;
  readonly offset?: number;
  readonly upto?: number;
}

export interface Wire extends Vector {
  readonly hide_name: number;
  readonly signed?: number;
  readonly attributes: { readonly src?: string; readonly init?: string };
}

/** One flattened module. */
export interface Netlist {
  readonly ports: Readonly<Record<string, Vector & { readonly direction: 'input' | 'output' | 'inout' }>>;
  readonly cells: Readonly<Record<string, Cell>>;
  readonly netnames: Readonly<Record<string, Wire>>;
  readonly memories?: Readonly<Record<string, { width: number; start_offset: number; size: number }>>;
  /** The user's path for each file name in a `src` attribute. */
  readonly paths: Readonly<Record<string, string>>;
}

export const isNet = (bit: NetBit | undefined): bit is number => typeof bit === 'number';
export const numberOf = (cell: Cell, parameter: string): number => parseInt(cell.parameters[parameter] ?? '0', 2);
export const constantOf = (text: string): Signal => [...text].reverse() as NetBit[];

/** The one port that a cell drives, if any. */
export function outputPort({ type, connections }: Cell): string | undefined {
  return type.startsWith('$memrd') ? 'DATA' : ['Y', 'Q'].find((port) => port in connections);
}

export interface SourceRange {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** The places that a `src` attribute names, in the user's files. */
export function rangesOf({ paths }: Netlist, src: string = ''): SourceRange[] {
  return src.split('|').flatMap((place) => {
    const [, name, ...numbers] = /^(.*):(\d+)\.(\d+)(?:-(\d+)\.(\d+))?$/.exec(place) ?? [];
    const [line, column, endLine, endColumn] = numbers.map(Number);
    if (!(line > 0) || !paths[name]) return [];
    return [{ file: paths[name], line, column, endLine: endLine || line, endColumn: endColumn || column }];
  });
}

/** The name that a user would know each net by: the one that is nearest to the top, and then the widest. */
export function netNames({ netnames }: Netlist): Map<number, string> {
  const depth = (name: string): number => name.split('.').length;
  const wires = Object.entries(netnames).filter(([name, wire]) => !wire.hide_name && !name.includes('$'));
  wires.sort(([a, first], [b, second]) => depth(a) - depth(b) || second.bits.length - first.bits.length);
  const names = new Map<number, string>();
  for (const [name, { bits }] of wires) for (const bit of bits) if (isNet(bit) && !names.has(bit)) names.set(bit, name);
  return names;
}
