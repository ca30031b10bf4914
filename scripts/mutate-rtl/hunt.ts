import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Part } from '../../model/parts/part';
import { isError } from '../../tb/bench/outcome';
import { compileDut, describeDut, type RtlDevice } from '../../tb/rtl';
import { runScenario } from '../../tb/suite/run-scenario';
import type { Scenario } from '../../tb/suite/scenario';
import { CHOSEN_FILE, DIFFERING_FILE, LANES_TOP, lanesVerilog } from './lanes';
import { readCoreDut } from './reference-dut';
import { mutatedGates, type Mutation } from './yosys';

export interface Result extends Pick<Mutation, 'key' | 'source'> {
  /** The first scenario that failed, and its first finding. */
  readonly caughtBy?: string;
  /** How many scenarios saw other pins than on the control. */
  readonly differedIn: number;
}

interface Run {
  readonly finding?: string;
  readonly differingLanes: bigint;
  /** A measure of the work that does not depend on the machine, so that each run names the same scenarios. */
  readonly cost: number;
}

const TRANSACTIONS_PER_RTC_SECOND = 200;

/** One build that holds up to 63 mutants and the control. */
export class Batch {
  private constructor(
    private readonly part: Part,
    private readonly mutations: readonly Mutation[],
    private readonly folder: string,
    private readonly device: RtlDevice,
  ) {}

  static async build(part: Part, mutations: readonly Mutation[], folder: string): Promise<Batch> {
    mkdirSync(folder, { recursive: true });
    const dut = join(folder, 'dut.json');
    writeFileSync(join(folder, 'lanes.v'), lanesVerilog(await mutatedGates(part, mutations, folder)));
    writeFileSync(dut, JSON.stringify({ ...readCoreDut(part), sources: ['lanes.v'], top: LANES_TOP }));
    const device = await compileDut(await describeDut({ dut, part, sources: [], sim: 'verilator' }));
    return new Batch(part, mutations, folder, device);
  }

  /**
   * The control runs every scenario. A mutant whose pins stayed the same in one has passed it, since the bench sees
   * nothing else. It runs the others itself, the cheapest first, until one fails.
   */
  async *hunt(scenarios: readonly Scenario[], isWanted: (key: string) => boolean): AsyncGenerator<Result> {
    const controls: (Run & { scenario: Scenario })[] = [];
    for (const scenario of scenarios) {
      const run = await this.run(scenario, 0);
      if (run.finding) throw new Error(`the unmutated ${this.part.name} fails ${scenario.name}: ${run.finding}`);
      controls.push({ ...run, scenario });
    }
    controls.sort((a, b) => a.cost - b.cost);
    for (const [index, { key, source }] of this.mutations.entries()) {
      if (!isWanted(key)) continue;
      const lane = index + 1;
      const telling = controls.filter(({ differingLanes }) => (differingLanes >> BigInt(lane)) & 1n);
      let caughtBy: string | undefined;
      for (const { scenario } of telling) {
        const { finding } = await this.run(scenario, lane);
        caughtBy = finding && `${scenario.name} (${finding})`;
        if (caughtBy) break;
      }
      yield { key, source, caughtBy, differedIn: telling.length };
    }
  }

  private async run(scenario: Scenario, lane: number): Promise<Run> {
    const { part, device, folder } = this;
    writeFileSync(join(folder, CHOSEN_FILE), `${lane.toString(16)}\n`);
    writeFileSync(join(folder, DIFFERING_FILE), '');
    const { result, findings, incidental } = await runScenario(scenario, { part, device });
    // A lost simulator says nothing about the mutant.
    if (result.status === 'error') throw new Error(`${scenario.name}: ${result.reason}`);
    const error = [...findings, ...incidental].find(isError);
    const mask = readFileSync(join(folder, DIFFERING_FILE), 'utf8').trim().split('\n').at(-1);
    return {
      finding: error && (error.requirement ?? error.rule),
      differingLanes: BigInt(`0x0${mask}`),
      cost: result.transactions + (Number(result.simulatedNs) / 1e9) * TRANSACTIONS_PER_RTC_SECOND,
    };
  }
}
