import { InputError } from '../../../model/input-error';
import { type CsvDialect, dialectOf, isRadixRow } from './csv-dialects';
import { isComment, PREAMBLE_LINES, type Row } from './csv-rows';
import { CellReader, type Radix, radixNamed } from './csv-values';
import { quote } from './quote';
import { parseReference, splitRange, widthOf } from './signal-name';
import { statedRate } from './time-units';
import type { Signal } from './trace';

export interface Column extends Signal {
  readonly cells: CellReader;
}

/** What the top of a CSV file says about the rest. */
export interface CsvLayout extends Pick<CsvDialect, 'windowColumn' | 'gapColumn'> {
  /** The heading of the column that holds times or sample numbers, if one does. */
  readonly timeHeading?: string;
  readonly timeColumn: number;
  /** A signal's channel is its column. */
  readonly signals: readonly Column[];
  readonly columns: number;
  readonly sampleRate?: bigint;
  readonly fromSigrok: boolean;
  /** The rows from the first values on. */
  readonly values: readonly Row[];
}

const TIME_HEADING = /^(?:(?:time|timestamp|samples?|t)(?![a-z0-9])|[a-z]*seconds$)/i;
const VALUE = /^(?:[-+]?[.,]?\d[\w.,:+-]*(?: ?[munpfµμ]?s)?|[01xzuwlh]+)$/i;
const ANALOG_NAME = /^v(?:dd|cc)$|\b(?:v|volts?)\b/i;

const timeColumnOf = (headings: readonly string[]): number =>
  headings.findIndex((heading, column) => (column === 0 ? TIME_HEADING : /^time\b|^sample in buffer$/i).test(heading));

/** Mostly values will do, so that a first row with a bad cell is refused and not taken for a title. */
function isValues({ cells }: Row): boolean {
  if (cells.length < 2 || TIME_HEADING.test(cells[0])) return false;
  const values = cells.filter((cell) => VALUE.test(cell));
  return values.some((cell) => /\d/.test(cell)) && values.length * 2 + Number(VALUE.test(cells[0])) > cells.length;
}

/** Some analysers call their channels 0, 1, 2 and so on, which looks like values. */
const isNumberedHeading = ({ cells }: Row): boolean => cells.length > 2 && cells.every((cell, i) => cell === String(i));

function describeColumn(heading: string, channel: number, samples: readonly string[], isLogic: boolean): Signal {
  const name = heading.replace(/(?<=[\])>]) *[[(](?:hex|dec|bin|oct)[a-z]*[\])]$/i, '');
  const declared = splitRange(name).range;
  const hex = samples.find((cell) => /^0x/i.test(cell));
  const width = declared ? widthOf(declared) : hex ? 4 * (hex.length - 2) : 1;
  const isAnalog =
    ANALOG_NAME.test(heading) || samples.some((cell) => /^(?![01][.,]0$)(?:[-+2-9]|1\d|\d*[.,])/.test(cell));
  const kind = !declared && !hex && !isLogic && isAnalog ? 'real' : 'bits';
  return { scope: '', ...parseReference(name, width), width: kind === 'real' ? 64 : width, kind, channel };
}

/** `rows` are the first of the file; a column's kind is told from its values among them. */
export function readLayout(name: string, rows: readonly Row[], defaultRadix?: Radix): CsvLayout {
  const firstOfTable = rows.find(({ cells }) => cells.length > 1);
  // Cells such as ff do not look like values, but a number under a heading of times does.
  const isUnderHeading = ({ cells }: Row, above?: Row): boolean =>
    /^-?[\d.]+$/.test(cells[0]) &&
    above?.cells.length === Math.max(cells.length, 2) &&
    (TIME_HEADING.test(above.cells[0]) || isRadixRow(above));
  const start = rows.findIndex(
    (row, index) =>
      isUnderHeading(row, rows[index - 1]) || (isValues(row) && !(row === firstOfTable && isNumberedHeading(row))),
  );
  if (start < 0 || start > PREAMBLE_LINES) {
    throw new InputError(`${name}: has neither the $ declarations of a VCD nor the rows of values of a CSV`);
  }
  const preamble = rows.slice(0, start);
  const values = rows.slice(start);
  const comments = preamble.map(({ cells }) => cells.join(', ').normalize('NFKC'));
  const listed = comments
    .map((comment) => /channels \(\d+\/\d+\): (.*)/i.exec(comment)?.[1])
    .find((list) => list !== undefined)
    ?.split(/[,;\t]/)
    .map((channel) => channel.trim())
    .filter((channel) => channel !== '');

  const headingRows = preamble.filter((row) => row.cells.length > 1 && !isComment(row.cells[0]) && !isRadixRow(row));
  let headings = (headingRows.findLast(({ cells }) => timeColumnOf(cells) >= 0) ?? headingRows.at(-1))?.cells;
  // By default sigrok heads its columns with their units, and names them in a comment.
  if (listed && (!headings || headings.includes('logic'))) {
    const hasTime = values[0].cells.length > listed.length && (!headings || TIME_HEADING.test(headings[0]));
    headings = hasTime ? [headings?.[0] ?? 'Time', ...listed] : listed;
  }
  if (!headings) throw new InputError(`${name}:${values[0].line}: no row of column names stands above these values`);

  const timeColumn = timeColumnOf(headings);
  const { radixes, skipped, windowColumn, gapColumn } = dialectOf(headings, preamble);
  const samples = values.filter(({ cells }) => cells.length === headings.length);
  const channels = [...headings.keys()].filter((column) => column !== timeColumn && !skipped.has(column));
  const signals = channels.map((channel, index) => {
    const heading = ['logic', ''].includes(headings[channel]) ? `Channel ${index}` : headings[channel];
    const cells = samples.map((row) => row.cells[channel]);
    const radixName = radixes[channel] || /[[(](hex|dec|bin|oct)[a-z]*[\])]$/i.exec(heading)?.[1];
    const signal = describeColumn(heading, channel, cells, radixes[channel] !== undefined);
    const radix = radixName === undefined ? defaultRadix : radixNamed(radixName);
    const column = { ...signal, cells: new CellReader(signal.width, radix, cells) };
    if (radixName === undefined || radix) return column;
    const fault = `${name}: ${quote(heading)} is in the radix ${quote(radixName)}, which is not read; export it as hex`;
    return { ...column, kind: 'text' as const, fault };
  });
  return {
    timeHeading: headings[timeColumn],
    timeColumn: Math.max(timeColumn, 0),
    signals,
    windowColumn,
    gapColumn,
    columns: headings.length,
    sampleRate: comments.map(statedRate).findLast((rate) => rate !== undefined),
    fromSigrok: listed !== undefined,
    values,
  };
}
