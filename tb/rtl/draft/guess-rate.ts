import { CRYSTAL_HZ } from '../../../model/parts/family';
import { MAX_CLOCK_HZ } from '../../dut/schema';
import { DIVIDED_HZ } from '../../dut/slow-clock';
import type { Design } from '../../dut/design';
import type { Evidence } from './guess-file';
import { undecided } from './guess-pins';

const RATE_PARAMETER = /(^|_)hz$|freq(uency)?$|per_?sec(ond)?$|(clk|clock)_?rate$/i;
/** These may be dividers whatever their defaults. */
const DIVIDER_PARAMETER = /[mk]hz|div|tick|prescal/i;
/** Widths and depths stay below this. */
const LARGE_DEFAULT = 1000;
const SLOWEST_SYSTEM_HZ = 1_000_000;

interface Rate {
  readonly clocksPerSecond: number | string;
  readonly params?: Record<string, number>;
}

/** As the sources spell it, since not every simulator tells. */
function defaultOf(name: string, code: string): string | undefined {
  const assigned = String.raw`(?<![\w$.])${name.replace(/\W/g, '\\$&')}\s*(?::[^;=]*:)?=(?!=)\s*`;
  return new RegExp(String.raw`${assigned}((?:[^,;()\n]|\([^,;()\n]*\))+)`, 'i').exec(code)?.[1].trim();
}

function isLarge(expression: string): boolean {
  const text = expression.replaceAll('_', '');
  const hex = [...text.matchAll(/(?:'s?h|16#)([\da-f]+)/gi)].map(([, digits]) => parseInt(digits, 16));
  const powers = [...text.matchAll(/(\d+)\s*(\*\*|<<)\s*(\d+)/g)].map(([, base, operator, exponent]) =>
    operator === '**' ? Number(base) ** Number(exponent) : Number(base) * 2 ** Number(exponent),
  );
  const decimal = text.replace(/'s?[bh][\da-f]+|"[^"]*"/gi, '').match(/\d+(\.\d+)?(e\d+)?/gi) ?? [];
  return [...hex, ...powers, ...decimal.map(Number)].some((number) => number >= LARGE_DEFAULT);
}

function dividerHint({ parameters }: Design, code: string): string | undefined {
  const dividers = parameters
    .map(({ name }) => ({ name, value: defaultOf(name, code) }))
    .filter(({ name, value = '' }) => isLarge(value) || DIVIDER_PARAMETER.test(name) || RATE_PARAMETER.test(name));
  if (dividers.length === 0) return undefined;
  const names = dividers.map(({ name, value }) => (value === undefined ? name : `${name} = ${value}`)).join(' or ');
  const inUnits = dividers.some(({ name }) => /[mk]hz/i.test(name));
  return (
    `; if ${names} sets the divider, lower it in params and set clocksPerSecond to match (${DIVIDED_HZ}` +
    `${inUnits ? ', or 1000000 for 1 MHz' : ''}). Mind the last count: 0 to N-1 is N clocks, and 0 to N is N+1`
  );
}

function numbersHint(code: string): string {
  const numbers = [...code.matchAll(/(?<![\w"']|'[bh])(?:\d*'d)?(\d[\d_]{4,})/gi)].map(([, digits]) =>
    Number(digits.replaceAll('_', '')),
  );
  const large = [...new Set(numbers.filter((number) => number >= CRYSTAL_HZ - 1))];
  if (large.length === 0) return '';
  return `; the sources mention ${large.slice(0, 3).join(', ')}. A divider that counts from 0 to N-1 takes N clocks`;
}

/** How many clocks make a second, where no trial could measure it. */
export function guessRate({ design, code, netlist }: Evidence): Rate {
  const rates = design.parameters.filter(({ name }) => RATE_PARAMETER.test(name));
  if (rates.length === 1) {
    const [{ name }] = rates;
    const clocksPerSecond = Number(design.params[name] ?? DIVIDED_HZ);
    return { clocksPerSecond, params: { [name]: clocksPerSecond } };
  }
  // A shorter count may be only one stage of the divider.
  const count = netlist?.longestCount() ?? 0;
  if (count >= SLOWEST_SYSTEM_HZ && count <= MAX_CLOCK_HZ) return { clocksPerSecond: count };
  if (netlist && !netlist.mayCount && netlist.hasLogic) return { clocksPerSecond: DIVIDED_HZ };
  const hint = dividerHint(design, code) ?? numbersHint(code);
  return { clocksPerSecond: undecided(`how many clocks make one second${hint}`) };
}
