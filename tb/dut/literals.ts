import { InputError } from '../../model/input-error';
import type { Parameter } from './design';

const DECIMAL = String.raw`[+-]?\d[\d_]*(\.\d+)?(e[+-]?\d+)?`;
const VERILOG_NUMBER = new RegExp(String.raw`^(${DECIMAL}|\d*'s?[bodh][\da-fxz_]+)$`, 'i');
const VHDL_LITERAL = new RegExp(
  String.raw`^(${DECIMAL}( [a-z]+)?|\d+#[\da-f_]+#|[a-z]\w*|'.'|\d*[box]?"[\w-]*")$`,
  'i',
);

export const unquoted = (value: string): string => /^"(.*)"$/s.exec(value)?.[1] ?? value;

/** Whatever is not a number becomes a string, so that a value can never be code. */
export function verilogLiteral(value: string): string {
  if (VERILOG_NUMBER.test(value)) return value;
  if (/^0x[\da-f]+$/i.test(value)) return `'h${value.slice(2)}`;
  if (value === 'true' || value === 'false') return value === 'true' ? '1' : '0';
  return `"${unquoted(value).replace(/["\\]/g, (character) => (character === '"' ? '\\042' : '\\134'))}"`;
}

export function vhdlLiteral({ name, type = '' }: Parameter, value: string): string {
  if (/^string\b/.test(type)) return `"${unquoted(value).replaceAll('"', '""')}"`;
  if (/^(std_u?logic|bit)$/.test(type) && /^[\w-]$/.test(value)) return `'${value.toUpperCase()}'`;
  if (/\(.*\)$/.test(type) && /^[01]+$/.test(value)) return `"${value}"`;
  if (type === 'real' && /^[+-]?\d+$/.test(value)) return `${value}.0`;
  const spaced = type === 'time' ? value.replace(/(\d)([a-z]+)$/i, '$1 $2') : value;
  if (VHDL_LITERAL.test(spaced)) return spaced;
  throw new InputError(`the generic ${name} is of type ${type}, and "${value}" is not a literal of that type`);
}

export const verilogName = (name: string): string => (/^[a-z_][\w$]*$/i.test(name) ? name : `\\${name} `);

/** With a decimal point, which both languages need in a real number. */
export const realLiteral = (value: number): string => value.toExponential(15);
