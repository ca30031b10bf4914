import { relative } from 'node:path';
import { CRYSTAL_HZ } from '../../../model/parts/family';
import type { Part } from '../../../model/parts/part';
import { standardDescription, UNDECIDED } from '../../dut/dut-file';
import type { DutRequest } from '../../dut/request';
import { DUT_FILE_VERSION } from '../../dut/schema';
import { readSource } from '../../dut/source-text';
import { gatherSources } from '../../dut/sources';
import { hasNetlist } from '../../netlist/read-design';
import { withDesign } from '../choose-engine';
import { adapterSkeleton } from './adapter-skeleton';
import { Choices, FIRST_VARIANT } from './choices';
import {
  type Evidence,
  type GuessedFile,
  guessFile,
  hasHandshake,
  type Json,
  portsOf,
  unlessEmpty,
} from './guess-file';
import { undecided } from './guess-pins';
import { guessRate } from './guess-rate';
import { NetlistRoles } from './netlist-roles';
import { Trial, TRIAL_HZ } from './trial';

/** A simulator compiles each variant, and Verilator takes too long for any. */
const MOST_TRIALS = { builtin: 80, icarus: 6, ghdl: 3, verilator: 0 };
/** So many more are tried for one that also counts, after one that reads back. */
const TRIALS_FOR_COUNTING = 8;
const LONGEST_MS = 120_000;

export interface Draft {
  /** The contents of the DUT file. */
  readonly file: Json & { readonly top: string };
  /** What the clone did when it was connected so. Unset if that could not be tried. */
  readonly trial?: 'keeps time' | 'reads back' | 'fails';
  /** The skeleton of an adapter, to stand beside the file. */
  readonly adapter?: { readonly name: string; readonly text: string };
}

interface Outcome {
  readonly guessed: GuessedFile;
  readonly trial: Draft['trial'];
  readonly clocksPerSecond?: number;
}

const isComplete = (value: unknown): boolean => !JSON.stringify(value).includes(`"${UNDECIDED}: `);

async function tryOut({ design, part, netlist }: Evidence, guessed: GuessedFile, deadline: number): Promise<Outcome> {
  const divides = guessed.clock && !guessed.crystal;
  const clock = divides ? { ...guessed.clock, clocksPerSecond: TRIAL_HZ } : guessed.clock;
  const file = { ...guessed, version: DUT_FILE_VERSION, clock, spare: undefined };
  const trial = isComplete(file) ? await Trial.of(file, design, part, deadline) : undefined;
  if (!trial) return { guessed, trial: undefined };
  if (!(await trial.readsBack())) return { guessed, trial: 'fails' };
  // A simulator would take minutes over a real divider.
  const clocksPerSecond = netlist && divides ? await trial.clocksPerSecond() : undefined;
  const counts = divides ? clocksPerSecond !== undefined : netlist && (await trial.counts());
  return { guessed, trial: counts ? 'keeps time' : 'reads back', clocksPerSecond };
}

/** Tries the likeliest ways of connecting the ports, until one works. */
async function search(evidence: Evidence, deadline: number): Promise<Outcome> {
  const { netlist, design } = evidence;
  let best: Outcome = { guessed: guessFile(evidence, new Choices()), trial: undefined };
  const queue = [FIRST_VARIANT];
  for (let left = MOST_TRIALS[design.simulator]; left > 0 && queue.length > 0 && performance.now() < deadline; left--) {
    const choices = new Choices(queue.shift());
    const outcome = await tryOut(evidence, guessFile(evidence, choices), deadline);
    if (outcome.trial === 'keeps time') return outcome;
    if (outcome.trial === 'reads back' && best.trial !== 'reads back') {
      best = outcome;
      left = netlist?.mayCount ? Math.min(left, TRIALS_FOR_COUNTING) : 0;
    } else if (outcome.trial === 'fails') best = { ...best, trial: best.trial ?? 'fails' };
    queue.push(...choices.successors());
    queue.sort((a, b) => a.cost - b.cost);
  }
  return best;
}

/** A divider of 32,768 behind an input that had to be tied counts a crystal's ticks, if the bus works without them. */
async function withCrystal(evidence: Evidence, found: Outcome, deadline: number): Promise<Outcome> {
  if (found.clocksPerSecond !== CRYSTAL_HZ) return found;
  for (const port of portsOf(evidence.design)) {
    if (!found.guessed.spare.includes(port.name) || evidence.netlist?.countingLevel(port) === undefined) continue;
    const outcome = await search({ ...evidence, crystal: port.name }, deadline);
    if (outcome.trial === 'keeps time') return outcome;
  }
  return found;
}

async function connect(evidence: Evidence): Promise<Outcome> {
  const deadline = performance.now() + LONGEST_MS;
  if (!hasHandshake(evidence.design)) {
    const found = await withCrystal(evidence, await search(evidence, deadline), deadline);
    // Neither the names nor the trials found the chip's pins in a design that is more than a stub.
    const { pins, bus, clock } = found.guessed;
    const lacksClock = bus?.type === 'nibble-serial' && !clock;
    if (!lacksClock && (isComplete(pins) || !evidence.netlist?.hasState)) return found;
  }
  return { guessed: guessFile(evidence, new Choices(), true), trial: undefined };
}

/** Drafts a DUT file that is to stand in `folder`. */
export async function draftDutFile(request: DutRequest, part: Part, folder: string): Promise<Draft> {
  const sources = await gatherSources({ ...request, dut: undefined }, standardDescription(request));
  const design = await withDesign(sources, request.top, request.sim, (found) => found);
  const code = design.dependencies.map((path) => readSource(path, design.language).code).join('\n');
  const evidence = {
    design,
    part,
    code,
    netlist: hasNetlist(design) ? new NetlistRoles(design, design.netlist) : undefined,
  };
  const { guessed, trial, clocksPerSecond } = await connect(evidence);
  const { clock, crystal, reset, pins, load, supply, tie } = guessed;
  const rate = !clock || crystal ? undefined : clocksPerSecond ? { clocksPerSecond } : guessRate(evidence);
  let { bus } = guessed;
  let adapter: Draft['adapter'];
  if (bus?.type === 'adapter') {
    const { inputs, outputs } = bus as { inputs: Record<string, number>; outputs: string[] };
    const ports = portsOf(design).filter(({ name }) => Object.hasOwn(inputs, name) || outputs.includes(name));
    const name = `${design.top.replace(/[^\w-]/g, '_')}.adapter.ts`;
    adapter = { name, text: adapterSkeleton(design.top, part, ports, inputs, clock !== undefined) };
    bus = { ...bus, module: undecided(`finish ${name}, then write its name here`) };
  }
  const paths = (list: readonly string[]): string[] =>
    list.map((path) => relative(folder, path).replaceAll('\\', '/') || '.');
  const file = {
    version: DUT_FILE_VERSION,
    part: part.name,
    sources: paths(request.sources),
    top: design.top,
    simulator: request.sim,
    defines: unlessEmpty(design.defines),
    params: unlessEmpty({ ...(rate && 'params' in rate && rate.params), ...design.params }),
    includes: request.include && paths(request.include),
    clock: clock && { ...clock, clocksPerSecond: rate?.clocksPerSecond },
    ...{ crystal, reset, bus, pins, load, supply },
    tie: unlessEmpty(tie),
  };
  return { file, trial, adapter };
}
