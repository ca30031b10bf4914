/** One bit of glue logic, in a form that both Verilog and VHDL can be written from. */
export type Bit =
  | '0'
  | '1'
  | 'x'
  | { readonly op: 'net'; readonly name: string; readonly index?: number }
  | { readonly op: 'not'; readonly of: Bit }
  | { readonly op: 'and' | 'or'; readonly of: readonly Bit[] };

export const net = (name: string, index?: number): Bit => ({ op: 'net', name, index });

export function not(bit: Bit): Bit {
  if (typeof bit === 'string') return bit === 'x' ? bit : bit === '0' ? '1' : '0';
  return bit.op === 'not' ? bit.of : { op: 'not', of: bit };
}

function gate(op: 'and' | 'or', neutral: Bit, bits: readonly Bit[]): Bit {
  const of = bits.filter((bit) => bit !== neutral);
  if (of.includes(not(neutral))) return not(neutral);
  return of.length > 1 ? { op, of } : (of[0] ?? neutral);
}

export const and = (...bits: Bit[]): Bit => gate('and', '1', bits);
export const or = (...bits: Bit[]): Bit => gate('or', '0', bits);

export function choose(select: Bit, ifHigh: Bit, ifLow: Bit): Bit {
  if (JSON.stringify(ifHigh) === JSON.stringify(ifLow)) return ifHigh;
  return or(and(select, ifHigh), and(not(select), ifLow));
}

/** `table[n]`, where `address` holds the bits of n, least significant first. */
export function lookUp(table: readonly Bit[], address: readonly Bit[]): Bit {
  if (address.length === 0) return table[0];
  const half = table.length / 2;
  const rest = address.slice(0, -1);
  return choose(address[rest.length], lookUp(table.slice(half), rest), lookUp(table.slice(0, half), rest));
}

export const bitOf = (value: bigint, position: number): Bit => ((value >> BigInt(position)) & 1n ? '1' : '0');

export interface Syntax {
  constant(bit: '0' | '1' | 'x'): string;
  indexed(name: string, index: number): string;
  readonly not: string;
  readonly and: string;
  readonly or: string;
}

export function render(bit: Bit, syntax: Syntax): string {
  if (typeof bit === 'string') return syntax.constant(bit);
  if (bit.op === 'net') return bit.index === undefined ? bit.name : syntax.indexed(bit.name, bit.index);
  if (bit.op === 'not') return `(${syntax.not}${render(bit.of, syntax)})`;
  return `(${bit.of.map((operand) => render(operand, syntax)).join(syntax[bit.op])})`;
}
