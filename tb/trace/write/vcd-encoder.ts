import { allZ, bothHalves, type Logic, toBitText } from '../../../model/kernel/logic';
import type { Time } from '../../../model/kernel/time';
import { FORMS } from '../../support/output-forms';
import { ByteFile } from './byte-file';
import {
  ACCESS_CHANNEL,
  ACCESS_WIDTH,
  CHANNEL_COUNT,
  FINDING_CHANNEL,
  FIRST_REGISTER_CHANNEL,
  NOTHING,
  PINS_CHANNEL,
} from './channels';
import type { EventSink } from './event-log';
import { allRows, LABEL_CHARACTERS, rangeOf, type RegisterRow, type Row, type Rows } from './rows';
import { DECIMALS, type Timescale, unitsPerNs } from './timescale';

const [HASH, LETTER_B, SPACE, NEWLINE, DIGIT_0] = Buffer.from('#b \n0');
/** The character for a bit, by its level plus twice its unknown flag. */
const BIT_CHARACTERS = Uint8Array.from(Buffer.from('01zx'));
const THREE_DIGITS = Uint8Array.from(
  Buffer.from(Array.from({ length: 1000 }, (_, number) => String(number).padStart(3, '0')).join('')),
);
const EVERYTHING = -1;

const idOf = (row: Row): string => String.fromCharCode(row.id);

function header(rows: Rows, partName: string, timescale: Timescale): string {
  const declare = (row: Row): string => {
    const type = row.width === 'real' ? 'real 64' : `wire ${row.width}`;
    return `$var ${type} ${idOf(row)} ${`${row.name} ${rangeOf(row)}`.trim()} $end`;
  };
  const scope = (name: Row['scope']): string[] => {
    const members = allRows(rows).filter((row) => row.scope === name);
    return [`$scope module ${name} $end`, ...members.map(declare), '$upscope $end'];
  };
  // There is no $date, so that the same run gives the same bytes.
  const preamble = ['$version rtc-tb $end', `$comment ${partName} $end`, `$timescale 1${timescale} $end`];
  return [...preamble, ...scope('rtc'), ...scope('decoded'), '$enddefinitions $end', ''].join('\n');
}

function putBits(bytes: Uint8Array, at: number, value: Logic, width: number): number {
  for (let bit = width - 1; bit >= 0; bit--) {
    bytes[at++] = BIT_CHARACTERS[((value >> bit) & 1) | ((value >> (bit + 15)) & 2)];
  }
  return at;
}

function putThreeDigits(bytes: Uint8Array, at: number, number: number): void {
  bytes[at] = THREE_DIGITS[number * 3];
  bytes[at + 1] = THREE_DIGITS[number * 3 + 1];
  bytes[at + 2] = THREE_DIGITS[number * 3 + 2];
}

/** Turns channel values into VCD text. What happens often is written as bytes, without making a string. */
export class VcdEncoder implements EventSink {
  private readonly file: ByteFile;
  private readonly written = new Float64Array(CHANNEL_COUNT);
  private readonly registerRows: readonly RegisterRow[];
  /** For each register, the bits that changed in the present time step. */
  private readonly changedBits = new Int32Array(CHANNEL_COUNT - FIRST_REGISTER_CHANNEL);
  private registersChanged = false;
  private s = NaN;
  private ns = NaN;
  private secondsText: Uint8Array = new Uint8Array();

  constructor(
    path: string,
    private readonly rows: Rows,
    partName: string,
    private readonly timescale: Timescale,
    private readonly findingLabels: readonly string[],
  ) {
    this.registerRows = [...rows.calendar, ...rows.control];
    this.file = new ByteFile(path, FORMS.vcd);
    this.file.text(header(rows, partName, timescale));
  }

  /** Writes every channel's value: at the start of the dump, or after {@link pause}. */
  resume(time: Time, values: Float64Array): void {
    const isStart = Number.isNaN(this.s);
    this.moveTo(time.s, time.ns);
    // Some readers skip whatever is inside $dumpon, so the values follow it.
    this.file.text(isStart ? '$dumpvars\n' : '$dumpon $end\n');
    this.written.set(values);
    this.putPins(values[PINS_CHANNEL], EVERYTHING);
    for (let channel = ACCESS_CHANNEL; channel < FIRST_REGISTER_CHANNEL; channel++) {
      this.putAnnotation(channel, values[channel]);
    }
    for (const row of this.registerRows) this.putRegisterRow(row);
    if (isStart) this.file.text('$end\n');
  }

  /** Begins a stretch that is left out. */
  pause(time: Time): void {
    this.moveTo(time.s, time.ns);
    this.putChangedRegisters();
    const unknown = allRows(this.rows)
      .filter((row) => row.width !== 'real')
      .map((row) => `${row.width === 1 ? 'x' : 'bx '}${idOf(row)}\n`);
    this.file.text(`$dumpoff\n${unknown.join('')}$end\n`);
  }

  change(s: number, ns: number, channel: number, value: number): void {
    const before = this.written[channel];
    if (value === before) return;
    this.file.makeRoom();
    this.moveTo(s, ns);
    this.written[channel] = value;
    if (channel === PINS_CHANNEL) {
      this.putPins(value | 0, value ^ before);
    } else if (channel >= FIRST_REGISTER_CHANNEL) {
      this.changedBits[channel - FIRST_REGISTER_CHANNEL] |= value ^ before;
      this.registersChanged = true;
    } else {
      this.putAnnotation(channel, value);
    }
  }

  close(end: Time): void {
    this.moveTo(end.s, end.ns);
    this.putChangedRegisters();
    this.file.close();
  }

  private moveTo(s: number, ns: number): void {
    if (ns === this.ns && s === this.s) return;
    if (this.registersChanged) this.putChangedRegisters();
    if (s !== this.s) this.secondsText = Buffer.from(s === 0 ? '' : String(s));
    this.s = s;
    this.ns = ns;

    const { file, secondsText } = this;
    const { bytes } = file;
    let at = file.length;
    bytes[at++] = HASH;
    const firstDigit = at;
    for (let i = 0; i < secondsText.length; i++) bytes[at++] = secondsText[i];
    let whole = ns | 0;
    let fraction = 0;
    if (this.timescale !== 'ns') {
      const perNs = unitsPerNs(this.timescale);
      const units = Math.min(Math.round(ns * perNs), 1e9 * perNs - 1);
      whole = Math.floor(units / perNs);
      fraction = units % perNs;
    }
    putThreeDigits(bytes, at, (whole / 1e6) | 0);
    putThreeDigits(bytes, at + 3, ((whole / 1e3) | 0) % 1000);
    putThreeDigits(bytes, at + 6, whole % 1000);
    at += DECIMALS.ns;
    if (this.timescale === 'fs') putThreeDigits(bytes, (at += 3) - 3, (fraction / 1000) | 0);
    if (this.timescale !== 'ns') putThreeDigits(bytes, (at += 3) - 3, fraction % 1000);
    if (bytes[firstDigit] === DIGIT_0) {
      let from = firstDigit;
      while (from < at - 1 && bytes[from] === DIGIT_0) from++;
      const end = at;
      for (at = firstDigit; from < end;) bytes[at++] = bytes[from++];
    }
    bytes[at++] = NEWLINE;
    file.length = at;
  }

  private putLogic(id: number, value: Logic, width: number): void {
    const { bytes } = this.file;
    let at = this.file.length;
    if (width > 1) bytes[at++] = LETTER_B;
    this.endChange(putBits(bytes, at, value, width), id, width);
  }

  private endChange(at: number, id: number, width: number): void {
    const { bytes } = this.file;
    if (width > 1) bytes[at++] = SPACE;
    bytes[at++] = id;
    bytes[at++] = NEWLINE;
    this.file.length = at;
  }

  private putPins(pins: Logic, changed: number): void {
    const rows = this.rows.pins;
    for (let i = 0; i < rows.length; i++) {
      const { slice, id } = rows[i];
      if (changed & slice.mask) this.putLogic(id, slice.of(pins), slice.width);
    }
  }

  private putAnnotation(channel: number, value: number): void {
    if (channel === ACCESS_CHANNEL) {
      const code = value === NOTHING ? allZ((1 << ACCESS_WIDTH) - 1) : value | 0;
      this.putLogic(this.rows.access.id, code, ACCESS_WIDTH);
    } else if (channel === FINDING_CHANNEL) {
      const bits = value === NOTHING ? 'z'.repeat(LABEL_CHARACTERS * 8) : asciiBits(this.findingLabels[value]);
      this.file.text(`b${bits} ${idOf(this.rows.finding)}\n`);
    } else if (Number.isFinite(value)) {
      const row = this.rows.conditions.find((candidate) => candidate.channel === channel) as Row;
      // vcd-stream takes a leading 1 for a bit and carries it into the next vector; a sign makes it skip the line.
      this.file.text(`r${String(value).replace(/^1/, '+1')} ${idOf(row)}\n`);
    }
  }

  private putChangedRegisters(): void {
    const { changedBits, registerRows } = this;
    for (let i = 0; i < registerRows.length; i++) {
      const { fields } = registerRows[i];
      let changed = 0;
      for (let j = 0; j < fields.length; j++) changed |= changedBits[fields[j].address] & bothHalves(fields[j].bits);
      if (changed) this.putRegisterRow(registerRows[i]);
    }
    for (let i = 0; i < changedBits.length; i++) changedBits[i] = 0;
    this.registersChanged = false;
  }

  private putRegisterRow(row: RegisterRow): void {
    const { bytes } = this.file;
    const width = row.width as number;
    let at = this.file.length;
    if (width > 1) bytes[at++] = LETTER_B;
    for (const { address, bits, width } of row.fields) {
      const lowestBit = 31 - Math.clz32(bits & -bits);
      const value = this.written[FIRST_REGISTER_CHANNEL + address] & bothHalves(bits);
      at = putBits(bytes, at, value >> lowestBit, width);
    }
    this.endChange(at, row.id, width);
  }
}

/** Text travels as a wide vector, because VCD's string extension is not one that every reader has. */
function asciiBits(label: string): string {
  const text = label
    .replace(/[^ -~]/g, '?')
    .slice(0, LABEL_CHARACTERS)
    .padStart(LABEL_CHARACTERS, '\0');
  return [...Buffer.from(text)].map((code) => toBitText(code, 8)).join('');
}
