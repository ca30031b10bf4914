import { readFileSync } from 'node:fs';
import type { Sources } from '../dut/design';

const UNIT_POWERS: Readonly<Record<string, number>> = { s: 0, ms: -3, us: -6, ns: -9, ps: -12, fs: -15 };
const TIME = String.raw`(1|10|100)\s*([munpf]?s)`;

export const isPlainVerilog = ({ files }: Sources): boolean => !files.some((path) => /\.svh?$/i.test(path));

/** Icarus Verilog and Verilator spell these alike. */
export const preprocessorFlags = ({ includes, defines }: Sources): string[] => [
  ...includes.map((folder) => `-I${folder}`),
  ...Object.entries(defines).map(([name, value]) => `-D${name}=${value}`),
];

/** Each `timescale of a file, as powers of ten of a second. */
export function timescalesIn(path: string): { unit: number; precision: number }[] {
  const found = readFileSync(path, 'latin1').matchAll(
    new RegExp(String.raw`^\s*.timescale\s+${TIME}\s*/\s*${TIME}`, 'gm'),
  );
  const power = (digits: string, unit: string): number => UNIT_POWERS[unit] + digits.length - 1;
  return [...found].map((match) => ({ unit: power(match[1], match[2]), precision: power(match[3], match[4]) }));
}

/** The finest precision among some files and `others`. */
export const precisionOf = (paths: readonly string[], ...others: number[]): number =>
  Math.min(...others, ...paths.flatMap(timescalesIn).map(({ precision }) => precision));

/** Time is 64 bits of picoseconds, or of something finer if the design asks for it. */
export const longestSeconds = (paths: readonly string[]): number =>
  Math.floor(2 ** 64 * 10 ** precisionOf(paths, -12)) - 1;
