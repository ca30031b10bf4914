import { allX, highBits, type Logic, lowBits } from '../../../model/kernel/logic';
import { Instant, isBefore, nsBetween, type Time } from '../../../model/kernel/time';
import type { Part } from '../../../model/parts/part';
import { type Condition, type PinName, PINS } from '../../../model/parts/pins';
import { CD, REGISTER_NAMES } from '../../../model/parts/registers';
import { freeBase, removeOutput } from '../../support/output-file';
import { FORMS } from '../../support/output-forms';
import type { ChipView, Watcher } from '../../verdict/watcher';
import type { Finding } from '../../verdict/report';
import {
  ACCESS_CHANNEL,
  accessCode,
  CONDITION_CHANNELS,
  FINDING_CHANNEL,
  FIRST_REGISTER_CHANNEL,
  initialValues,
  NOTHING,
  PINS_CHANNEL,
  REPEAT,
} from './channels';
import { type Focus, focusedView } from './focus';
import { hasWholeHeader, mergeInternals } from './merge-internals';
import { fitInto, type Span, viewOfEnd, viewOfFinding } from './opening-view';
import { PinHistory, timeOf } from './pin-history';
import { Recorder } from './recorder';
import { type Rows, rowsFor } from './rows';
import { type Marker, MOST_MARKERS, writeSaveFile } from './save-file';
import type { Timescale } from './timescale';
import { VcdEncoder } from './vcd-encoder';

export interface WaveformOptions {
  readonly part: Part;
  /** The run's present time: an object that changes as the run goes on. */
  readonly now: Time;
  /** The files' path without an extension. Folders are made when a file is written. */
  readonly basePath: string;
  readonly keep: 'always' | 'on-failure';
  /** Keep only this long before and after each failure or, if there is none, before the end. */
  readonly window?: Time;
  readonly timescale?: Timescale;
  /** Pins that a capture lacks. They are left out. */
  readonly unprobed?: readonly PinName[];
}

export interface CloseOptions {
  /** Overrides the constructor's `keep`. */
  readonly keep?: boolean;
  /** A simulator's VCD of the device's own signals, with the same time origin, to show in the same view. */
  readonly internals?: string;
  readonly focus?: Focus;
}

export interface WaveformFiles {
  readonly vcd: string;
  readonly gtkw: string;
}

const STROBES = PINS.rd_n.bits | PINS.wr_n.bits;
const NO_EVENT = -1;
/** Asking for all registers at each access would cost more than the dump, and few can change faster than this. */
const REFRESH_NS = 10_000;

/** `base`, or a longer name if a waveform there would replace a file of the user's. */
export const waveformBase = (base: string): string =>
  freeBase(base, { '.vcd': { form: FORMS.vcd }, '.merged.vcd': { form: FORMS.vcd }, '.gtkw': { form: FORMS.gtkw } });

/** Writes a run as a VCD with a GTKWave save file, and gives each finding its excerpt. */
export class Waveform implements Watcher {
  private readonly now: Time;
  private readonly isSerial: boolean;
  private readonly timescale: Timescale;
  private readonly rows: Rows;
  private readonly recorder: Recorder;
  private readonly history: PinHistory;
  private readonly registers = new Int32Array(REGISTER_NAMES.length).fill(allX(0xf));
  private readonly refreshedAt = Instant.never();
  private readonly givenConditions = new Set<number>();
  private readonly findingLabels: string[] = [];
  private readonly findingShownAt = Instant.never();
  private readonly markers: Record<Finding['severity'], Marker[]> = { error: [], warning: [] };
  private readonly firstViews: Partial<Record<Finding['severity'], Span>> = {};
  private levels: Logic = allX(STROBES | PINS.ce.bits);
  /** An access is known when it ends but is shown from where it began: this event holds its place. */
  private accessStart = NO_EVENT;
  private lastAccess = NOTHING;

  constructor(private readonly options: WaveformOptions) {
    const { part, now, keep, window } = options;
    this.now = now;
    this.isSerial = part.bus === 'serial';
    this.timescale = options.timescale ?? 'ns';
    this.rows = rowsFor(part, options.unprobed ?? []);
    this.history = new PinHistory(this.rows.pins);
    const open = (): VcdEncoder =>
      new VcdEncoder(`${options.basePath}.vcd`, this.rows, part.name, this.timescale, this.findingLabels);
    this.recorder = new Recorder(now, initialValues(part), open, keep === 'always' && !window, window);
  }

  pins(pins: Logic): void {
    const before = this.levels;
    this.levels = pins;
    this.recorder.record(PINS_CHANNEL, pins);
    this.history.add(this.now, pins);
    if (!this.isSerial) {
      if (lowBits(pins) & ~lowBits(before) & STROBES) this.beginAccess();
    } else if ((pins ^ before) & PINS.ce.mask) {
      if (highBits(pins) & PINS.ce.bits) this.beginAccess();
      else this.recorder.record(ACCESS_CHANNEL, NOTHING);
    }
  }

  condition(name: Condition, value: number): void {
    this.givenConditions.add(CONDITION_CHANNELS[name]);
    this.recorder.record(CONDITION_CHANNELS[name], value);
  }

  transaction(kind: 'read' | 'write', address: number, value: Logic, chip: ChipView): void {
    const { recorder, now } = this;
    const code = accessCode(kind, address, value);
    this.lastAccess = code === this.lastAccess ? code | REPEAT : code;
    if (!recorder.log.amend(this.accessStart, this.lastAccess)) recorder.record(ACCESS_CHANNEL, this.lastAccess);
    this.accessStart = NO_EVENT;
    if (this.isSerial && highBits(this.levels) & PINS.ce.bits) this.beginAccess();

    if (this.findingShownAt.happened && isBefore(this.findingShownAt, now)) {
      recorder.record(FINDING_CHANNEL, NOTHING);
      this.findingShownAt.forget();
    }

    // A read that tells something new, or a change of mode, may settle or unsettle the other registers too.
    const reachesOthers = this.refresh(address, chip) && (kind === 'read' || address >= CD);
    if (reachesOthers || nsBetween(this.refreshedAt, now) > REFRESH_NS) {
      for (let other = 0; other < this.registers.length; other++) this.refresh(other, chip);
      this.refreshedAt.set(now);
    }
  }

  finding(finding: Finding): void {
    const { severity, rule } = finding;
    const time = timeOf(finding.timeNs);
    const excerpt = this.history.excerptFor(finding);
    if (excerpt) finding.excerpt = excerpt;
    this.firstViews[severity] ??= viewOfFinding(finding, this.history.latest());
    const markers = this.markers[severity];
    // Names at one time would be drawn over each other.
    const same = markers.findIndex((marker) => nsBetween(marker.time, time) === 0);
    if (same >= 0) markers[same] = { time, name: `${markers[same].name}, ${rule}` };
    else if (markers.length < MOST_MARKERS) markers.push({ time, name: rule });

    if (!this.findingLabels.includes(rule)) this.findingLabels.push(rule);
    this.recorder.record(FINDING_CHANNEL, this.findingLabels.indexOf(rule));
    this.findingShownAt.set(this.now);
    if (severity === 'error') this.recorder.keepAround(time);
  }

  /** Call it once, at the end of the run. Returns nothing if the waveform is not kept. */
  close({ keep, internals, focus }: CloseOptions = {}): WaveformFiles | undefined {
    const { basePath } = this.options;
    const files = { vcd: `${basePath}.vcd`, gtkw: `${basePath}.gtkw` };
    if (!(keep ?? (this.options.keep === 'always' || this.markers.error.length > 0))) {
      if (!this.recorder.hasFile) return undefined;
      this.recorder.close();
      removeOutput(files.vcd, FORMS.vcd);
      return undefined;
    }
    const dump = this.recorder.close();
    const merged = `${basePath}.merged.vcd`;
    // A window may have left the warnings out.
    const markers = [...this.markers.error, ...this.markers.warning.filter(({ time }) => !isBefore(time, dump.from))];
    const warningView = markers[0] === this.markers.warning[0] ? this.firstViews.warning : undefined;
    const view = this.firstViews.error ?? warningView ?? viewOfEnd(dump, this.history.latest());
    const conditions = this.rows.conditions.filter((row) => this.givenConditions.has(row.channel));
    const paths = { own: files.vcd, internals: internals && hasWholeHeader(internals) ? internals : undefined, merged };
    const common = { timescale: this.timescale, rows: { ...this.rows, conditions } };
    writeSaveFile(
      files.gtkw,
      focus
        ? { ...common, ...focusedView(focus, paths, this.timescale, dump, view) }
        : {
            ...common,
            dumpPath: paths.internals ? merged : files.vcd,
            internals: paths.internals ? mergeInternals(paths, this.timescale) : [],
            view: fitInto(dump, view, markers[0]?.time),
            cursor: markers[0]?.time ?? dump.to,
            markers: markers.slice(0, MOST_MARKERS),
          },
    );
    return files;
  }

  private beginAccess(): void {
    this.accessStart = this.recorder.record(ACCESS_CHANNEL, NOTHING);
  }

  /** True if the register has changed. */
  private refresh(address: number, chip: ChipView): boolean {
    const value = chip.register(address);
    if (value === this.registers[address]) return false;
    this.registers[address] = value;
    this.recorder.record(FIRST_REGISTER_CHANNEL + address, value);
    return true;
  }
}
