import { InputError } from '../../../model/input-error';
import { Instant, type Time } from '../../../model/kernel/time';
import { adviceForArchive } from './closed-formats';
import { MAX_COLUMNS } from './limits';
import { LEVEL_DIGITS } from './logic-digits';
import { quote } from './quote';
import { SampleStream } from './sample-stream';
import { parseReference } from './signal-name';
import {
  AS_PER_NS,
  AS_PER_PS,
  nsOf,
  parseRate,
  periodNsOf,
  sampleClock,
  setAttoseconds,
  toNearestPs,
} from './time-units';
import type { Signal, Trace, TraceOptions, TraceSink } from './trace';
import type { ZipArchive } from './zip-archive';

const FLOAT_BYTES = 4;
const ESCAPES: Readonly<Record<string, string>> = { s: ' ', t: ' ', n: ' ', r: ' ' };

/** The keys of the first device in a session's metadata, which is a GLib key file. */
function deviceKeys(metadata: string): Map<string, string> {
  const section = metadata.split(/^\s*\[/m).find((text) => /^device /i.test(text)) ?? '';
  return new Map(
    [...section.matchAll(/^([^#=\n]+)=(.*)$/gm)].map(([, key, value]) => [
      key.trim().toLowerCase(),
      value.replace(/\\(.)/g, (_, letter: string) => ESCAPES[letter] ?? letter).trim(),
    ]),
  );
}

/** Samples are in one member called `stem`, or in `stem-1`, `stem-2` and so on. */
function membersOf({ path, members }: ZipArchive, stem: string): string[] {
  if (members.includes(stem)) return [stem];
  const present = new Set(members.filter((member) => member.startsWith(`${stem}-`)));
  const wanted = Array.from({ length: Math.max(present.size, 1) }, (_, index) => `${stem}-${index + 1}`);
  const absent = wanted.find((member) => !present.has(member));
  if (absent) throw new InputError(`${path}: the session lacks its samples ${quote(absent)}`);
  return wanted;
}

/** A stream of samples, and what hands a new one on and tells whether a watched channel changed. */
type Source = readonly [stream: SampleStream, deliver: (value: Buffer) => boolean];

/** A session of sigrok-cli or PulseView. A signal's channel is its number there, from 0. */
class SigrokSession implements Trace {
  readonly name: string;
  readonly signals: Signal[] = [];
  readonly samplePeriodNs?: number;
  readonly fromAnalyser = true;
  readonly unitAs: bigint;
  readonly warnings: string[] = [];
  private readonly stop: AbortSignal | undefined;
  private readonly unitSize: number;
  private readonly timeOf: (sample: bigint) => bigint;
  private sample = 0;

  constructor(
    private readonly archive: ZipArchive,
    private readonly keys: ReadonlyMap<string, string>,
    options: TraceOptions,
  ) {
    this.name = archive.path;
    this.stop = options.stop;
    const rate = parseRate((keys.get('samplerate') ?? '').replace(/(hz)?$/i, 'Hz'));
    this.timeOf = sampleClock(this.name, options, rate);
    this.samplePeriodNs = options.timeStepAs ? nsOf(options.timeStepAs) : periodNsOf(rate);
    this.unitAs = this.timeOf(1n) % AS_PER_NS === 0n ? AS_PER_NS : AS_PER_PS;
    this.unitSize = Number(keys.get('unitsize'));
    for (const [key, name] of keys) {
      const [, type, number] = /^(probe|analog)([1-9]\d{0,2})$/.exec(key) ?? [];
      const channel = Number(number) - 1;
      if (type === 'analog') this.signals.push({ scope: '', base: name, width: 64, kind: 'real', channel });
      else if (type) this.signals.push({ scope: '', ...parseReference(name, 1), width: 1, kind: 'bits', channel });
    }
    if (this.signals.length === 0) throw new InputError(`${this.name}: the session names no channels`);
    const isSize = Number.isInteger(this.unitSize) && this.unitSize * 8 <= MAX_COLUMNS;
    const beyond = this.signals.find(
      ({ kind, channel }) => kind === 'bits' && !(isSize && channel < this.unitSize * 8),
    );
    if (beyond) throw new InputError(`${this.name}: the session's unitsize does not hold ${quote(beyond.base)}`);
  }

  place(): string {
    return `${this.name}, sample ${this.sample}`;
  }

  async read(watched: Iterable<number>, sink: TraceSink): Promise<Time> {
    const sources = this.sources(new Set(watched), sink);
    const time = new Instant();
    const now = (): Time => setAttoseconds(time, toNearestPs(this.timeOf(BigInt(this.sample))));
    try {
      for (let live = sources; ;) {
        const filled = await Promise.all(live.map(([stream]) => stream.fill()));
        live = live.filter((_, index) => filled[index]);
        if (live.length === 0 || this.stop?.aborted) return now();
        for (let left = Math.min(...live.map(([stream]) => stream.available)); left > 0; left--, this.sample++) {
          // The last sample is left to be taken, so that each turn takes one.
          const repeats = live.reduce((most, [stream]) => stream.repeats(most), left - 1);
          let changed = false;
          for (const [stream, deliver] of live) {
            stream.skip(repeats);
            if (stream.take() && deliver(stream.value)) changed = true;
          }
          left -= repeats;
          this.sample += repeats;
          if (changed) sink.step(now());
        }
      }
    } finally {
      for (const [stream] of sources) await stream.close();
    }
  }

  private sources(watched: ReadonlySet<number>, sink: TraceSink): Source[] {
    const { archive } = this;
    const open = (stem: string, size: number): SampleStream =>
      new SampleStream(archive.chunks(membersOf(archive, stem)), size);
    const channelsOf = (wanted: Signal['kind']): number[] =>
      this.signals.filter(({ kind, channel }) => kind === wanted && watched.has(channel)).map(({ channel }) => channel);
    const analog = channelsOf('real').map((channel): Source => [
      open(`analog-1-${channel + 1}`, FLOAT_BYTES),
      (value) => {
        sink.real(channel, Number(value.readFloatLE().toPrecision(7)));
        return true;
      },
    ]);
    const logic = channelsOf('bits');
    if (logic.length === 0) return analog;
    const levels: number[] = [];
    const deliver = (value: Buffer): boolean => {
      let changed = false;
      for (const channel of logic) {
        const level = (value[channel >> 3] >> (channel & 7)) & 1;
        if (level === levels[channel]) continue;
        sink.bits(channel, LEVEL_DIGITS, level, level + 1);
        levels[channel] = level;
        changed = true;
      }
      return changed;
    };
    return [...analog, [open(this.keys.get('capturefile') ?? 'logic-1', this.unitSize), deliver]];
  }
}

export async function openSigrokSession(archive: ZipArchive, options: TraceOptions): Promise<Trace> {
  const { path, members } = archive;
  if (!members.includes('version') || !members.includes('metadata')) {
    throw new InputError(`${path}: is ${adviceForArchive(members)}`);
  }
  const version = (await archive.text('version')).trim();
  if (!/^[12]$/.test(version)) {
    throw new InputError(`${path}: is a sigrok session of version ${quote(version)}, and only 1 and 2 are read`);
  }
  return new SigrokSession(archive, deviceKeys(await archive.text('metadata')), options);
}
