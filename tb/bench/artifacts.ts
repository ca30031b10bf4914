import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Time } from '../../model/kernel/time';
import type { Part } from '../../model/parts/part';
import type { Watcher } from '../verdict/watcher';
import type { Artifacts } from '../verdict/report';
import { freeBase, writeOutput } from '../support/output-file';
import { beforeDyingOfSignal } from '../support/signal-exit';
import type { Focus } from '../trace/write/focus';
import { Waveform, waveformBase } from '../trace/write/waveform';
import type { Device } from './device';

export interface ArtifactOptions {
  readonly dir: string;
  readonly waves: boolean;
  /** Keeps only this much waveform around a failure. */
  readonly window?: Time;
  /** Adds an RTL device's internal signals to the waveform. */
  readonly internals?: boolean;
}

/** The files that one run may leave: its waveform, and a vector file that replays it. */
export class RunFiles {
  private readonly basePath: string;
  private readonly internalsDir: string | undefined;
  private readonly forgetInternals: (() => void) | undefined;
  private waveform: Waveform | undefined;

  constructor(
    private readonly options: ArtifactOptions,
    private readonly part: Part,
    private readonly device: Device,
    name: string,
    private readonly keep: 'always' | 'on-failure',
  ) {
    this.basePath = join(options.dir, name.replace(/[^\p{L}\p{N}._+-]+/gu, '-'));
    this.internalsDir =
      options.internals && options.waves ? mkdtempSync(join(tmpdir(), 'rtc-tb-internals-')) : undefined;
    if (this.internalsDir) this.forgetInternals = beforeDyingOfSignal(() => this.removeInternals());
  }

  get internalsPath(): string | undefined {
    return this.internalsDir && join(this.internalsDir, 'internals.vcd');
  }

  watch(now: Time): Watcher[] {
    const { part, keep, options } = this;
    if (!options.waves) return [];
    this.waveform = new Waveform({ part, now, basePath: waveformBase(this.basePath), keep, window: options.window });
    return [this.waveform];
  }

  /** `vector` is the text of a file to write, or the path of the one that was played. */
  save(vector: { text: string } | { path: string }): Artifacts {
    const vec =
      'path' in vector ? vector.path : writeOutput(`${freeBase(this.basePath, { '.vec': vector })}.vec`, vector.text);
    const partFlag = 'path' in vector ? ['--part', this.part.name] : [];
    return { ...this.close(true), vec, replay: ['rtc-tb', 'run', vec, ...partFlag, ...this.device.replayArguments] };
  }

  /** Writes only the waveform, with a view that is made for one failed check. */
  show(focus: Focus): Artifacts | undefined {
    return this.close(true, focus);
  }

  discard(): void {
    this.close(false);
  }

  private close(keep: boolean, focus?: Focus): Artifacts | undefined {
    try {
      return this.waveform?.close({ keep, internals: this.internalsPath, focus });
    } finally {
      this.removeInternals();
    }
  }

  private removeInternals(): void {
    this.forgetInternals?.();
    if (this.internalsDir) rmSync(this.internalsDir, { recursive: true, force: true });
  }
}
