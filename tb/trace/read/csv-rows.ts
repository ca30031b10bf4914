import { InputError } from '../../../model/input-error';
import { TextReader } from '../../support/text-file';
import { MAX_COLUMNS, MAX_TOKEN_BYTES } from './limits';
import type { TraceText } from './trace';

export interface Row {
  readonly line: number;
  readonly cells: string[];
  /** The file ends within this row's line. */
  readonly open: boolean;
}

/** Comments and titles may take up to this many lines before the first values. */
export const PREAMBLE_LINES = 200;
const BATCH_BYTES = 1 << 15;
const DELIMITERS = ['\t', ';', '|', ','];

/** The text's lines in batches. The last batch is what follows the last line end. */
async function* lineBatches({ name, chunks }: TraceText): AsyncGenerator<{ lines: string[]; open: boolean }> {
  const decoder = new TextReader(name);
  let rest = '';
  let count = 0;
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += BATCH_BYTES) {
      const text = rest + decoder.decode(chunk.subarray(at, at + BATCH_BYTES), { stream: true });
      // A CR at the very end may be half of a CRLF.
      const lines = text.includes('\r') ? text.split(/\r*\n|\r(?!\r*$)/) : text.split('\n');
      rest = lines.pop() as string;
      count += lines.length;
      if (rest.length > MAX_TOKEN_BYTES) {
        throw new InputError(`${name}:${count + 1}: a line is longer than the limit of ${MAX_TOKEN_BYTES} bytes`);
      }
      yield { lines, open: false };
    }
  }
  yield { lines: [rest], open: !rest.endsWith('\r') };
}

/** A comma comes last because it may also be the decimal mark. */
function delimiterOf(lines: readonly string[]): string | undefined {
  const values = lines.filter((line) => /^[\s"]*[-+.]?\d/.test(line)).slice(0, 20);
  if (values.length === 0) return undefined;
  const most = (mark: string): boolean =>
    values.filter((line) => line.trim().includes(mark)).length * 2 > values.length;
  return DELIMITERS.find(most) ?? ',';
}

/** The rows that are not blank, in batches. A comment is a row of one cell. The first batch holds the preamble. */
export async function* rowBatches(text: TraceText): AsyncGenerator<Row[], void> {
  const { default: papa } = await import('papaparse');
  let delimiter: string | undefined;
  let held: string[] = [];
  let firstLine = 1;

  const split = (lines: readonly string[]): string[][] =>
    papa.parse<string[]>(lines.join('\n'), { delimiter, newline: '\n' }).data;

  const toRows = (lines: string[], lastIsOpen: boolean): Row[] => {
    let table = split(lines);
    // A stray quote must not swallow the lines after it.
    if (table.length !== lines.length) table = lines.map((line) => split([line])[0] ?? []);
    const rows: Row[] = [];
    table.forEach((cells, index) => {
      const line = firstLine + index;
      if (cells.length > MAX_COLUMNS) {
        throw new InputError(`${text.name}:${line}: more columns than the limit of ${MAX_COLUMNS}`);
      }
      for (let i = 0; i < cells.length; i++) cells[i] = cells[i].trim();
      while (cells.at(-1) === '') cells.pop();
      if (cells.length === 0) return;
      const open = lastIsOpen && index === lines.length - 1;
      rows.push({ line, cells: isComment(lines[index]) ? [lines[index].trim()] : cells, open });
    });
    firstLine += lines.length;
    return rows;
  };

  let lastIsOpen = false;
  for await (const { lines, open } of lineBatches(text)) {
    held = held.concat(lines);
    lastIsOpen = open;
    if (delimiter === undefined && held.length < 2 * PREAMBLE_LINES) continue;
    delimiter ??= delimiterOf(held) ?? ',';
    yield toRows(held, open);
    held = [];
  }
  delimiter ??= delimiterOf(held) ?? ',';
  if (held.length > 0) yield toRows(held, lastIsOpen);
}

export const isComment = (text: string): boolean => /^\s*(?:[;#](?![\w/]+[!?]?[,;\t])|META )/.test(text);
