import { fromBitText, type Logic, unknownBits } from '../../../model/kernel/logic';
import { sequence } from '../../dut/design';
import type { Dut } from '../../dut/dut';
import { OUTPUTS, STDP_POSITION, widthOf } from '../../dut/wiring/layout';
import type { Step } from '../../vector/step';
import type { Finding } from '../../verdict/report';
import type { Graph } from './graph';
import { type Replay, type Sample, wrongBits } from './replay';
import { MARK_COUNT, type Marks, RIGHT } from './sensitivity';
import type { Root } from './slice';

const isSample = (error: Sample | Finding): error is Sample => 'step' in error;

function nibbleOf(text: string = ''): Logic | undefined {
  if (/^[01xz]{4}$/i.test(text)) return fromBitText(text.toLowerCase());
  return /^[\da-f]\b/i.test(text) ? parseInt(text[0], 16) : undefined;
}

/** Finds the nets and the moments behind what a run looked at. */
export class Roots {
  constructor(
    private readonly graph: Graph,
    private readonly dut: Dut,
    private readonly steps: readonly Step[],
    private readonly run: Replay,
  ) {}

  /** The error at `targetNs`, the others of its step, and the first of its kind, which may be more exact. */
  wrong(targetNs: number): Root[] {
    const { errors, samples } = this.run;
    const stepAt = (ns: number): number | undefined => samples.find((sample) => sample.ns === ns)?.step;
    const [step, isStdp] = [stepAt(targetNs), this.isAboutStdp(errors.get(targetNs)!)];
    const alike = [...errors].filter(([, error]) => this.isAboutStdp(error) === isStdp).sort(([a], [b]) => a - b);
    const chosen = alike.filter(([ns], i) => i === 0 || ns === targetNs || (step !== undefined && stepAt(ns) === step));
    const roots = chosen.flatMap(([ns, error]): Omit<Root, 'marks'>[] => {
      if (isStdp) return [this.stdp(ns)];
      const sample = isSample(error) ? error : samples.find((other) => other.ns === ns);
      if (!sample) return sequence(4).map((bit) => ({ ns: ns + 1, nets: this.pin(bit) }));
      const pattern = isSample(error) ? error.pattern : nibbleOf(error.expected);
      return this.bits(sample, (pattern !== undefined && wrongBits({ ...sample, pattern })) || 0xf);
    });
    return roots.map((root, i) => ({ ...root, marks: (1 << (i % (MARK_COUNT - 1))) as Marks }));
  }

  /** Before the first error the scoreboard vouches for everything. After it, only stated values count. */
  right(): Root[] {
    const { errors, samples, stdpChanges } = this.run;
    const firstErrorNs = Math.min(...errors.keys());
    const isPoll = (i: number): boolean =>
      [samples[i - 1], samples[i + 1]].every(
        (other) => other?.value === samples[i].value && other.step !== samples[i].step,
      );
    const roots = samples.flatMap((sample, i) => {
      const { ns, pattern, step } = sample;
      const stated = 0xf & ~(unknownBits(pattern) & pattern);
      if (errors.has(ns) || (stated === 0 && isPoll(i))) return [];
      if (this.steps[step].kind === 'stdp') return [this.stdp(ns)];
      return this.bits(sample, stated || ns > firstErrorNs ? stated : 0xf);
    });
    const edges = stdpChanges.filter((ns) => ns < firstErrorNs).slice(0, 8);
    return [...roots, ...edges.map((ns) => this.stdp(ns))].map((root) => ({ ...root, marks: RIGHT }));
  }

  private isAboutStdp(error: Sample | Finding): boolean {
    return isSample(error) ? this.steps[error.step].kind === 'stdp' : /^stdp|open-drain/.test(error.rule);
  }

  private pin(position: number): number[] {
    const { outputs } = this.graph;
    return [...new Set([OUTPUTS.levels, OUTPUTS.driven].flatMap(({ offset }) => outputs[offset + position]))];
  }

  private stdp(ns: number): Omit<Root, 'marks'> {
    return { ns: ns + 0.001, nets: this.pin(STDP_POSITION) };
  }

  private bits({ ns, bitNs, step }: Sample, mask: number): Omit<Root, 'marks'>[] {
    const own = this.graph.outputs.slice(widthOf(OUTPUTS));
    const nibbles = Object.values(this.dut.wiring.master.outputs).filter(({ width }) => width === 4);
    const isSerial = this.dut.part.bus === 'serial' && this.steps[step].kind !== 'expect';
    return sequence(4)
      .filter((bit) => mask & (1 << bit))
      .map((bit) => {
        if (nibbles.length === 1) return { ns, nets: this.graph.outputs[nibbles[0].offset + bit] };
        if (own.length > 0) return { ns, nets: own.flat() };
        return isSerial ? { ns: ns - (3 - bit) * bitNs, nets: this.pin(0) } : { ns, nets: this.pin(bit) };
      });
  }
}
