import { InputError } from '../../../model/input-error';
import { formatTime, Instant, type Time } from '../../../model/kernel/time';
import { clockFor, type CsvClock } from './csv-clock';
import { type Column, type CsvLayout, readLayout } from './csv-layout';
import { isComment, type Row, rowBatches } from './csv-rows';
import { MAX_YEARS } from './limits';
import { LEVEL_DIGITS } from './logic-digits';
import { quote } from './quote';
import { GRID_TIMES, inferGridNs } from './sample-grid';
import { nameOf } from './signal-name';
import { AS_PER_PS, LATEST_AS, setAttoseconds } from './time-units';
import type { Trace, TraceOptions, TraceSink, TraceText } from './trace';

const isNoData = (cell: string): boolean => /^x+$/i.test(cell);

/** A table with one row a sample, or one row a change. */
class CsvTrace implements Trace {
  readonly name: string;
  readonly signals: readonly Column[];
  readonly samplePeriodNs?: number;
  readonly inferredPeriodNs?: number;
  readonly fromAnalyser = true;
  readonly unitAs: bigint = AS_PER_PS;
  readonly warnings: string[] = [];
  private readonly time: Instant = new Instant();
  /** Saleae marks missing data in each channel on its own. Elsewhere one X may be a value. */
  private readonly anyXIsGap: boolean;
  private readonly lastCells: string[] = [];
  private line = 0;
  private rowCount = 0;
  private originAs?: bigint;
  private nowAs = 0n;
  private stepIsDue = false;
  private recording = false;
  /** The watched columns that have had nothing but Saleae's X. */
  private neverRecorded: readonly Column[] = [];

  constructor(
    private readonly text: TraceText,
    private readonly layout: CsvLayout,
    private readonly batches: AsyncIterable<Row[]>,
    private readonly clock: CsvClock,
  ) {
    this.name = text.name;
    this.signals = layout.signals;
    this.samplePeriodNs = clock.samplePeriodNs;
    this.anyXIsGap = /^time ?\[s\]$/i.test(layout.timeHeading ?? '');
    this.warnings.push(...layout.signals.flatMap(({ fault }) => fault ?? []));
    if (this.samplePeriodNs !== undefined || clock.countsSamples) return;
    const times = layout.values
      .slice(0, GRID_TIMES)
      .flatMap(({ cells }, row) => clock.timeOf(cells[layout.timeColumn] ?? '', row) ?? []);
    this.inferredPeriodNs = inferGridNs(times.map((time) => Number((time - times[0]) / AS_PER_PS)));
  }

  place(): string {
    return `${this.name}:${this.line}`;
  }

  async read(watched: Iterable<number>, sink: TraceSink): Promise<Time> {
    const channels = new Set(watched);
    const columns = this.signals.filter(({ channel }) => channels.has(channel));
    if (this.anyXIsGap) this.neverRecorded = columns;
    let cut = false;
    const take = (rows: readonly Row[]): void => {
      for (const row of rows) {
        this.line = row.line;
        if (row.open && row.cells.length < this.layout.columns) cut = true;
        else if (row.cells.length > 1 || !isComment(row.cells[0])) this.takeRow(row.cells, columns, sink);
      }
    };
    take(this.layout.values);
    for await (const rows of this.batches) take(rows);
    if (this.layout.timeHeading === undefined) this.moveTo(this.clock.timeOf('', this.rowCount - 1) as bigint, sink);
    if (this.stepIsDue) sink.step(setAttoseconds(this.time, this.nowAs));
    setAttoseconds(this.time, this.nowAs);
    for (const column of this.neverRecorded) this.warnings.push(`${this.name}: ${nameOf(column)} has no data, only X`);
    if (cut || this.text.wasCut()) {
      this.warnings.push(`${this.place()}: the file is cut off; it was read up to ${formatTime(this.time)}`);
    }
    return this.time;
  }

  private takeRow(cells: readonly string[], columns: readonly Column[], sink: TraceSink): void {
    const { layout, lastCells } = this;
    if (cells.length !== layout.columns) {
      throw this.error(`the row has values in ${cells.length} of ${layout.columns} columns`);
    }
    const rowNumber = this.rowCount++;
    const changed = columns.filter(({ channel }) => cells[channel] !== lastCells[channel]);
    if (changed.length === 0 && layout.timeHeading === undefined) return;
    const timeAs = this.clock.timeOf(cells[layout.timeColumn], rowNumber);
    if (timeAs === undefined) throw this.error(`${quote(cells[layout.timeColumn])} is not a time`);
    this.moveTo(timeAs, sink);
    for (const signal of changed) {
      this.deliver(signal, cells[signal.channel], sink);
      lastCells[signal.channel] = cells[signal.channel];
    }
    const hasData = this.hasData(cells, columns);
    const isNewWindow = layout.windowColumn !== undefined && cells[layout.windowColumn] === '0';
    if (this.recording && (isNewWindow || !hasData)) sink.gap(setAttoseconds(this.time, this.nowAs));
    this.stepIsDue = hasData && (this.stepIsDue || changed.length > 0 || isNewWindow || !this.recording);
    this.recording = hasData;
  }

  private hasData(cells: readonly string[], columns: readonly Column[]): boolean {
    const { gapColumn } = this.layout;
    if (gapColumn !== undefined && cells[gapColumn] === '1') return false;
    const lacksData = ({ channel }: Column): boolean => cells[channel] > '9' && isNoData(cells[channel]);
    if (this.neverRecorded.length > 0) this.neverRecorded = this.neverRecorded.filter(lacksData);
    return !(this.anyXIsGap ? columns.some(lacksData) : this.signals.every(lacksData));
  }

  private moveTo(timeAs: bigint, sink: TraceSink): void {
    this.originAs ??= this.chooseOrigin(timeAs);
    const nextAs = timeAs - this.originAs;
    if (nextAs === this.nowAs) return;
    if (nextAs < this.nowAs) throw this.error('time goes backwards');
    if (nextAs > LATEST_AS) throw this.error(`the time is later than the limit of ${MAX_YEARS} years`);
    if (this.stepIsDue) sink.step(setAttoseconds(this.time, this.nowAs));
    this.stepIsDue = false;
    this.nowAs = nextAs;
  }

  /** Times before a trigger, and dates, are counted from the first row. */
  private chooseOrigin(firstAs: bigint): bigint {
    const firstCell = this.layout.values[0].cells[this.layout.timeColumn];
    if (firstAs >= 0n && !firstCell.includes(':')) return 0n;
    this.warnings.push(`times are counted from the first row of ${this.name}, which it puts at ${firstCell}`);
    return firstAs;
  }

  private deliver(signal: Column, cell: string, sink: TraceSink): void {
    if (signal.kind === 'text') return sink.text(signal.channel);
    if (signal.kind === 'real') {
      if (isNoData(cell)) return;
      const value = cell === '' ? NaN : Number(cell.replace(',', '.'));
      if (Number.isNaN(value)) throw this.error(`${quote(cell)} under ${nameOf(signal)} is not a number`);
      return sink.real(signal.channel, value);
    }
    if (cell === '0' || cell === '1') return sink.bits(signal.channel, LEVEL_DIGITS, Number(cell), Number(cell) + 1);
    const [binary, other] = signal.cells.readings(cell);
    if (binary === undefined) {
      throw this.error(`${quote(cell)} under ${nameOf(signal)} is not a ${signal.width}-bit value`);
    }
    if (other === undefined) return sink.bits(signal.channel, Buffer.from(binary, 'latin1'), 0, binary.length);
    if (sink.countsOnly) return sink.text(signal.channel);
    throw this.error(
      `${quote(cell)} under ${nameOf(signal)} could be decimal or hexadecimal; say which with --radix dec or --radix hex`,
    );
  }

  private error(cause: string): InputError {
    return new InputError(`${this.place()}: ${cause}`);
  }
}

export async function openCsv(text: TraceText, options: TraceOptions): Promise<Trace> {
  const batches = rowBatches(text);
  const layout = readLayout(text.name, (await batches.next()).value ?? [], options.radix);
  return new CsvTrace(text, layout, batches, clockFor(text.name, layout, options));
}
