import type { EngineName, SimulatorName } from './request';

/** HDL sources, and how to read them. All paths are absolute. */
export interface Sources {
  readonly language: 'verilog' | 'vhdl';
  readonly files: readonly string[];
  readonly includes: readonly string[];
  readonly defines: Readonly<Record<string, string>>;
  /** As the user wrote them. */
  readonly params: Readonly<Record<string, string>>;
  readonly flags: Readonly<Partial<Record<EngineName, readonly string[]>>>;
  /** Where the tools run, so that relative paths in flags and in `$readmemh` start there. */
  readonly folder: string;
  /** The user's file for each copy that stands in for one. Both have the same lines. */
  readonly originals?: Readonly<Record<string, string>>;
  /** For the report. */
  readonly notes?: readonly string[];
}

export interface Port {
  readonly name: string;
  readonly direction: 'input' | 'output' | 'inout';
  /** `bit`, `boolean` and `integer` occur in VHDL only. An `other` port can only be left open. */
  readonly type: 'logic' | 'bit' | 'boolean' | 'integer' | 'real' | 'other';
  readonly width: number;
  /** The declared indices of the most and the least significant bit; unset for a scalar. */
  readonly range?: readonly [left: number, right: number];
  /** The VHDL subtype of an `integer` port. */
  readonly subtype?: string;
  /** Those of a packed struct. The fields of a VHDL record are ports of their own, named `record.field`. */
  readonly fields?: readonly PortField[];
}

/** Named `port.field`, or `port.inner.field`. */
export interface PortField extends Port {
  /** The position of its least significant bit in the port. */
  readonly offset: number;
}

export interface Parameter {
  readonly name: string;
  /** Known in VHDL only. */
  readonly type?: string;
}

/** What a simulator makes of the sources. */
export interface Design extends Sources {
  readonly top: string;
  readonly ports: readonly Port[];
  readonly parameters: readonly Parameter[];
  readonly simulator: EngineName;
  /** The simulators to try if this one refuses the design in its harness. */
  readonly fallbacks?: readonly SimulatorName[];
  /** The simulator's flags for the language revision in which the sources compiled. */
  readonly dialect: readonly string[];
  /** Every file that was read, included ones too. */
  readonly dependencies: readonly string[];
  /** Known to Verilator only. `fractional` delays need a precision finer than their unit. */
  readonly delays?: 'none' | 'whole' | 'fractional';
}

/** The declared index of the bit that has weight 2^position. */
export function indexAt(port: Port, position: number): number {
  const [left, right] = port.range ?? [port.width - 1, 0];
  return left >= right ? right + position : right - position;
}

export const sequence = (length: number): number[] => Array.from({ length }, (_, index) => index);

/** VHDL ignores the case of names. */
export function findNamed<T extends { readonly name: string }>(
  items: readonly T[],
  name: string,
  language: Sources['language'],
): T | undefined {
  return items.find((item) =>
    language === 'vhdl' ? item.name.toLowerCase() === name.toLowerCase() : item.name === name,
  );
}
