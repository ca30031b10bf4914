/** The base of a bus's cells. A negative decimal is in two's complement. */
export type Radix = 2 | 8 | 10 | 16;

const RADIX_NAMES: readonly (readonly [RegExp, Radix])[] = [
  [/^hex(?:adecimal)?$/i, 16],
  [/^bin(?:ary)?$/i, 2],
  [/^oct(?:al)?$/i, 8],
  [/^(?:(?:un)?signed(?: dec(?:imal)?)?|dec(?:imal)?)$/i, 10],
];
const PREFIXES: Readonly<Record<Radix, string>> = { 2: '0b', 8: '0o', 10: '', 16: '0x' };
const DIGITS: Readonly<Record<Radix, RegExp>> = {
  2: /^[01]{1,4096}$/,
  8: /^[0-7]{1,1366}$/,
  10: /^-?\d{1,1234}$/,
  16: /^[\da-f]{1,1024}$/i,
};
/** A cell that states no base and has not a digit for each bit may be in these. */
const UNSTATED: readonly Radix[] = [10, 16];

export const radixNamed = (name: string): Radix | undefined => RADIX_NAMES.find(([names]) => names.test(name))?.[1];

function inRadix(digits: string, radix: Radix, width: number): string | undefined {
  if (!DIGITS[radix].test(digits)) return undefined;
  const value = BigInt(PREFIXES[radix] + digits);
  if (value < 0n) return BigInt.asIntN(width, value) === value ? BigInt.asUintN(width, value).toString(2) : undefined;
  const binary = value.toString(2);
  return binary.length <= width ? binary : undefined;
}

/** The bits of a cell whose form tells its base. */
function selfEvident(cell: string, width: number, stated?: Radix): string | undefined {
  const isBinary = stated === undefined || stated === 2 || width === 1;
  if (isBinary && cell.length === width && /^[01xzuwlh]+$/i.test(cell)) return cell;
  if (/^(?:x+|z+|[01][.,]0|[01](?:[.,]0+)?e\+0+)$/i.test(cell)) return cell[0];
  if (/^0x/i.test(cell)) return inRadix(cell.slice(2), 16, width);
  return stated !== 16 && /^0b[01]/i.test(cell) ? inRadix(cell.slice(2), 2, width) : undefined;
}

/** Reads one column's cells as bits. */
export class CellReader {
  private readonly radixes: readonly Radix[];

  /** Without a `stated` radix, only those remain in which all of the column's first cells can be read. */
  constructor(
    private readonly width: number,
    private readonly stated: Radix | undefined,
    firstCells: readonly string[],
  ) {
    const plain = [...new Set(firstCells)].filter((cell) => selfEvident(cell, width) === undefined);
    const fitting = UNSTATED.filter((radix) => plain.every((cell) => inRadix(cell, radix, width) !== undefined));
    this.radixes = stated ? [stated] : fitting.length > 0 ? fitting : UNSTATED;
  }

  /** Each value that the cell could mean, in binary: none for a bad cell, and two where its base is in doubt. */
  readings(cell: string): string[] {
    const evident = selfEvident(cell, this.width, this.stated);
    if (evident !== undefined) return [evident];
    return [...new Set(this.radixes.flatMap((radix) => inRadix(cell, radix, this.width) ?? []))];
  }
}
