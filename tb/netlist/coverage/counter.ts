import { groupBy } from '../../support/group-by';
import type { SourceCoverage } from '../../verdict/source-coverage';
import type { Expression } from '../circuit/expression';
import type { Engine } from '../run/engine';
import { generateProbe, type Probe } from '../run/generate';
import type { Point } from './points';

const FIRST_PRUNING = 4096;

/** Notes which points an engine passes. A skipped step takes the same way as the one from which its rule came. */
export class PointCounter {
  /** By point: 1 once it has been passed. */
  readonly passed: Uint8Array;
  private looks = 0;
  private nextPruning: number;
  private watching = -1;

  /** `once`: a point that has been passed needs no more looks, so that counting soon costs little. */
  constructor(
    private readonly engine: Engine,
    private readonly points: readonly Point[],
    once: boolean,
  ) {
    this.passed = new Uint8Array(points.length);
    this.nextPruning = once ? FIRST_PRUNING : Infinity;
    this.attach();
  }

  private attach(): void {
    const { circuit, code } = this.engine;
    const { rise, fall, settle } = circuit.specialise;
    const open = [...this.points.entries()].filter(([index]) => !this.passed[index]);
    if (open.length === this.watching) return;
    this.watching = open.length;
    const probe = (specialise: typeof rise, keeps: (when: Expression) => boolean): Probe | undefined => {
      const look = generateProbe(
        open.flatMap(([index, { when }]) => (keeps(when) ? [[index, specialise(when)] as const] : [])),
        this.passed,
      );
      return (
        look &&
        ((state) => {
          look(state);
          if (++this.looks < this.nextPruning) return;
          this.nextPruning *= 2;
          this.attach();
        })
      );
    };
    // What depends on no clock is seen at each rise and each new input.
    code.probes.rise = probe(rise, () => true);
    code.probes.fall = probe(fall, (when) => fall(when) !== settle(when));
    code.probes.settle = probe(settle, () => true);
  }
}

export function describeCoverage(points: readonly Point[], passed: Uint8Array): SourceCoverage[] {
  const results = points.map((point, index) => ({ ...point, passed: passed[index] === 1 }));
  return [...groupBy(results, ({ file }) => file)].map(([file, inFile]) => {
    const linesOf = (some: typeof results): number[] =>
      [...new Set(some.flatMap(({ lines }) => lines))].sort((a, b) => a - b);
    const ran = linesOf(inFile.filter((point) => point.passed));
    const decided = inFile.filter(({ condition }) => condition).sort((a, b) => a.condition!.line - b.condition!.line);
    const conditions = [...groupBy(decided, ({ condition }) => `${condition!.line} ${condition!.id}`).values()].map(
      (ways) => ({
        line: ways[0].condition!.line,
        seen: [...groupBy(ways, ({ condition }) => condition!.outcome).values()].map((copies) =>
          copies.some((copy) => copy.passed),
        ),
      }),
    );
    return { file, ran, neverRan: linesOf(inFile).filter((line) => !ran.includes(line)), conditions };
  });
}
