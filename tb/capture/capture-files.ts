import { basename, join } from 'node:path';
import { InputError } from '../../model/input-error';
import type { Time } from '../../model/kernel/time';
import type { Part } from '../../model/parts/part';
import type { PinName } from '../../model/parts/pins';
import { fileIdentity } from '../support/output-file';
import { FORMS, type OutputForm } from '../support/output-forms';
import type { Watcher } from '../verdict/watcher';
import type { Artifacts } from '../verdict/report';
import { AS_PER_NS, AS_PER_PS } from '../trace/read/time-units';
import type { Trace } from '../trace/read/trace';
import { ByteFile } from '../trace/write/byte-file';
import { Waveform, waveformBase, type WaveformOptions } from '../trace/write/waveform';
import { DecodedLog } from './decoded-log';
import { VectorRecorder } from './vector-recorder';

export interface CaptureOutputs {
  /** Where the annotated waveform goes, and when. */
  readonly waves?: Pick<WaveformOptions, 'keep' | 'window'> & { readonly dir: string };
  /** The path of the decoded log, or a function that takes its text. */
  readonly log?: string | ((text: string) => void);
  /** The path of the vector file. */
  readonly vec?: string;
}

/** What a check writes besides its report. */
export class CaptureFiles {
  readonly watchers: Watcher[] = [];
  readonly waveform?: Waveform;
  private readonly texts: (DecodedLog | VectorRecorder)[] = [];
  private readonly files: ByteFile[] = [];

  constructor(
    private readonly outputs: CaptureOutputs,
    trace: Trace,
    part: Part,
    now: Time,
    unprobed: readonly PinName[],
  ) {
    const { waves, log, vec } = outputs;
    const paths = [trace.name, log, vec].filter((path) => typeof path === 'string');
    if (new Set(paths.map(fileIdentity)).size < paths.length) {
      throw new InputError('the capture, the log and the vector file must be different files');
    }
    if (log !== undefined)
      this.texts.push(new DecodedLog(part, now, typeof log === 'string' ? this.open(log, FORMS.log) : log));
    if (vec !== undefined)
      this.texts.push(new VectorRecorder(part, now, this.open(vec, FORMS.accesses), basename(trace.name)));
    this.watchers.push(...this.texts);
    if (!waves) return;
    const stem = basename(trace.name)
      .replace(/(\.(vcd|csv|fst|sr))?(\.gz)?$/i, '')
      .replace(/[^\p{L}\p{N}._+-]+/gu, '-');
    const timescale = trace.unitAs % AS_PER_NS === 0n ? 'ns' : trace.unitAs % AS_PER_PS === 0n ? 'ps' : 'fs';
    // The suffix keeps it off a capture that lies in the same folder.
    const basePath = waveformBase(join(waves.dir, `${stem}.checked`));
    this.waveform = new Waveform({ part, now, basePath, keep: waves.keep, window: waves.window, timescale, unprobed });
    this.watchers.push(this.waveform);
  }

  /** Call it once. Without `judged`, no waveform is left. */
  close(judged: boolean): Artifacts | undefined {
    for (const text of this.texts) text.flush();
    for (const file of this.files) file.close();
    const waves = this.waveform?.close(judged ? {} : { keep: false });
    const { vec } = this.outputs;
    return vec === undefined ? waves : { ...waves, vec, replay: ['rtc-tb', 'run', vec] };
  }

  private open(path: string, form: OutputForm): (text: string) => void {
    const file = new ByteFile(path, form);
    this.files.push(file);
    return (text) => file.text(text);
  }
}
