import { basename, dirname, join } from 'node:path';
import type { Time } from '../../../model/kernel/time';
import { refusalOf, writeOutput } from '../../support/output-file';
import { FORMS } from '../../support/output-forms';
import type { InternalSignal } from './merge-internals';
import type { Span } from './opening-view';
import { rangeOf, type Row, type Rows } from './rows';
import { type Timescale, toUnits } from './timescale';
import { FILTERS, type TranslateFilter } from './translate-filters';

/** GTKWave has one for each letter. */
export const MOST_MARKERS = 26;
const MOST_INTERNALS = 100;
const WINDOW_PIXELS = 1280;
const SIGNAL_PIXELS = 260;
const WAVE_PIXELS = 940;
/** A date and a time must fit beside a row's title. */
const CAPTION_PIXELS = 130;
/** At zoom 0, GTKWave draws one time unit this many pixels wide; each step down halves it. */
const PIXELS_PER_UNIT = 200;

// GTKWave's trace flags.
const HEX = 0x22;
const BINARY = 0x28;
const ASCII = 0x820;
const REAL = 0x40020;
const TRANSLATED = 0x2000;
const GROUP_BEGIN = 0x800200;
const GROUP_END = 0x1000200;

export interface Marker {
  readonly time: Time;
  readonly name: string;
}

export interface SaveFile {
  readonly dumpPath: string;
  readonly timescale: Timescale;
  readonly rows: Rows;
  readonly internals: readonly InternalSignal[];
  /** Those that stand above the pins, since the suspect lines use them. */
  readonly suspects?: readonly InternalSignal[];
  /** Rows of text: the signal by its title. */
  readonly captions?: Readonly<Record<string, string>>;
  readonly view: Span;
  readonly cursor: Time;
  readonly markers: readonly Marker[];
}

interface Trace {
  readonly signal: string;
  readonly flags: number;
  readonly title?: string;
  readonly filter?: TranslateFilter;
}

const flagsFor = (width: Row['width']): number => (width === 'real' ? REAL : width === 1 ? BINARY : HEX);
const oneLine = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

function traceOf(row: Row, style: Partial<Trace> = {}): Trace {
  return { signal: `${row.scope}.${row.name}${rangeOf(row)}`, flags: flagsFor(row.width), title: row.title, ...style };
}

function traceLines({ signal, flags, title, filter }: Trace): string[] {
  return [
    `@${(flags | (filter ? TRANSLATED : 0)).toString(16)}`,
    ...(filter ? [`^${Object.values<TranslateFilter>(FILTERS).indexOf(filter) + 1} ${filter.fileName}`] : []),
    title ? `+{${title}} ${signal}` : signal,
  ];
}

function group(title: string, traces: readonly Trace[]): string[] {
  if (traces.length === 0) return [];
  const edge = (flags: number): string[] => [`@${flags.toString(16)}`, `-${title}`];
  return [...edge(GROUP_BEGIN), ...traces.flatMap(traceLines), ...edge(GROUP_END)];
}

function groups({ rows, internals, suspects = [], captions = {} }: SaveFile): string[] {
  const tracesOf = (row: Row): Trace[] => {
    if (row.name === 'a') return [traceOf(row), traceOf(row, { title: 'register', filter: FILTERS.register })];
    return [traceOf(row, row.name === 'period' ? { filter: FILTERS.period } : {})];
  };
  const own = (signals: readonly InternalSignal[]): Trace[] =>
    signals.slice(0, MOST_INTERNALS).map(({ path, width }) => ({ signal: path, flags: flagsFor(width) }));
  return [
    ...traceLines(traceOf(rows.finding, { flags: ASCII })),
    ...traceLines(traceOf(rows.access, { filter: FILTERS.access })),
    ...Object.entries(captions).flatMap(([title, signal]) => traceLines({ signal, title, flags: ASCII })),
    ...group('On the suspect lines', own(suspects)),
    ...group('Pins', [...rows.pins, ...rows.conditions].flatMap(tracesOf)),
    ...group('Date and time', rows.calendar.flatMap(tracesOf)),
    ...group('Control bits', rows.control.flatMap(tracesOf)),
    ...group('Inside the device', own(internals.filter((signal) => !suspects.includes(signal)))),
  ];
}

/** Writes a GTKWave save file and its translate filters. Every path in it is relative, so the folder can move. */
export function writeSaveFile(path: string, save: SaveFile): void {
  const units = (time: Time): bigint => toUnits(time, save.timescale);
  const spanUnits = Math.max(1, Number(units(save.view.to) - units(save.view.from)));
  const widerBy = save.captions ? CAPTION_PIXELS : 0;
  const zoom = Math.min(0, -Math.log2((spanUnits * PIXELS_PER_UNIT) / (WAVE_PIXELS - widerBy)));
  const markerTimes = Array.from({ length: MOST_MARKERS }, (_, i) =>
    save.markers[i] ? units(save.markers[i].time) : -1,
  );
  const lines = [
    `[dumpfile] "${oneLine(basename(save.dumpPath))}"`,
    `[savefile] "${oneLine(basename(path))}"`,
    `[timestart] ${units(save.view.from)}`,
    `[size] ${WINDOW_PIXELS} 900`,
    `*${zoom.toFixed(6)} ${units(save.cursor)} ${markerTimes.join(' ')}`,
    ...save.markers.map(({ name }, i) => `[markername] ${String.fromCharCode(65 + i)}${oneLine(name)}`),
    `[signals_width] ${SIGNAL_PIXELS + widerBy}`,
    '[sst_expanded] 0',
    ...groups(save),
  ];
  writeOutput(path, `${lines.join('\n')}\n`, FORMS.gtkw);
  for (const filter of Object.values(FILTERS)) {
    const [filterPath, text] = [join(dirname(path), filter.fileName), `${filter.lines().join('\n')}\n`];
    // A filter that the user has changed, say to add colours, stays and is used.
    if (!refusalOf(filterPath, { text })) writeOutput(filterPath, text);
  }
}
