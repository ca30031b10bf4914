import { formatTime, fromNs } from '../../../model/kernel/time';
import type { RtlDevice } from '../../dut/rtl-device';
import { groupBy } from '../../support/group-by';
import type { Suspect } from '../../verdict/report';
import { MAX_WIDTH } from '../circuit/expression';
import { memoryName } from '../circuit/memories';
import { rangesOf, Unsupported } from '../netlist';
import { hasNetlist } from '../read-design';
import { isVhdl } from '../source/source-index';
import { DesignModel } from './design-model';
import { marksChanged, spell } from './edit';
import { marksOf, slotsOf } from './evidence';
import type { Node } from './graph';
import { linesOf } from './lines';
import { SIGNS } from './other-operators';
import { type Candidate, isAdvisable } from './score';
import { type Failure, type Runs, search } from './search';
import { COMPARISONS, type Levels, numberAt, RIGHT } from './sensitivity';
import { lineKeyOf, type Place, type Site } from './site';

const MOST_SUSPECTS = 5;
const REASONS_OF_A_LINE = 10;
const SUSPECTS_IN_VIEW = 3;
const LONGEST_TERM = 44;
/** A name that only GHDL's netlist has. */
const GHDL_NET = /\bn\d+(?:_[oq])?\b(?:\[[\d:]+\])?/g;
/** Each access through an adapter is many times the work. */
const ADAPTER_EFFORT = 0.2;
const MOST_PASSES = 3000;
/** Beside a line with a much higher score, another would only mislead. */
const LEAST_SHARE_OF_BEST = 0.1;

export interface Location {
  readonly suspects: Suspect[];
  /** When the first suspect did the harm, in the first failing run. */
  readonly wentWrongNs?: number;
  /** The wires and words of arrays that the first suspects use, by their names in the netlist. */
  readonly signals: string[];
  /** Why the search could not be made. */
  readonly trouble?: string;
}

interface Harm {
  readonly ns: number;
  readonly levels: Levels;
  readonly isSure: boolean;
}

const MODELS = new WeakMap<RtlDevice, DesignModel>();

/** For each candidate, the first moment at which its edit would have changed a wrong bit. */
function harmsOf({ slicer }: DesignModel, failure: Failure, candidates: readonly Candidate[]): Map<Candidate, Harm> {
  const slots = candidates.map(({ edit }) => slotsOf(edit.site));
  const harms = new Map<Candidate, Harm>();
  slicer.slice(failure.frames, failure.wrong, MOST_PASSES, (levels, marks, ns) => {
    for (const [i, candidate] of candidates.entries()) {
      const changed = marksChanged(candidate.edit, { levels, marks: marksOf(slots[i], marks) });
      const isSure = (changed & (RIGHT - 1)) !== 0;
      if (isSure || (changed !== 0 && !harms.get(candidate)?.isSure)) harms.set(candidate, { ns, levels, isSure });
    }
  });
  return harms;
}

/** The text of a cell's expression, if it is short. Yosys's range leaves out parentheses at its ends. */
function termOf({ netlist, sources }: DesignModel, { cell }: Node): string | undefined {
  const range = rangesOf(netlist, cell.attributes?.src).at(-1);
  if (!range || range.endLine !== range.line) return undefined;
  const text = sources.files.get(range.file)!.lines[range.line - 1]?.slice(range.column - 1, range.endColumn - 1) ?? '';
  const isBalanced = /^(?:[^()]|\([^()]*\))*$/.test(text) && text.split('[').length === text.split(']').length;
  return isBalanced && text.length > 1 && text.length <= LONGEST_TERM ? text : undefined;
}

function deed(model: DesignModel, { kind, node, nets, target, written }: Site, levels: Levels): string {
  const value = numberAt(levels, (node?.output ?? nets).slice(0, MAX_WIDTH));
  if (kind === 'assigned') return `wrote ${written ? `${written} = ${spell(value)}` : (target ?? spell(value))}`;
  if (kind === 'store') return `ran, and left ${target} at ${spell(value)}`;
  if (kind === 'wiring') return `${target} was ${spell(value)}`;
  if (kind === 'condition') return `was ${value === 1}`;
  if (node!.inputs.ADDR) return `${memoryName(node!.cell)}[${numberAt(levels, node!.inputs.ADDR)}] was ${spell(value)}`;
  const isTruth = /logic|reduce/.test(node!.cell.type) || node!.cell.type in COMPARISONS;
  const sign = SIGNS[node!.cell.type];
  const named = model.sites.names.get(node!.output[0])?.find(({ width }) => width === node!.output.length);
  return `${termOf(model, node!) ?? named?.name ?? (sign ? `a term with ${sign}` : 'a term')} was ${isTruth ? value === 1 : spell(value)}`;
}

function whyOf(model: DesignModel, candidate: Candidate, harm: Harm | undefined): string {
  const { edit } = candidate;
  const did = harm && `${deed(model, edit.site, harm.levels)} at ${formatTime(fromNs(Math.round(harm.ns)))}`;
  const cure = isAdvisable(candidate) && `the check passes ${edit.text}`;
  return (
    [did, cure].filter(Boolean).join('; ') || 'may bear on the cause, though no step of this run could be tied to it'
  );
}

function signalsOn({ netlist, sites, sources, graph }: DesignModel, place: Place, { scope }: Site): string[] {
  const wires = [...sites.names.values()].flat().filter((bit) => bit.scope === scope && !bit.wire?.includes('$'));
  const tokens = sources.tokensOn(place);
  return tokens.flatMap(({ text }, i) => {
    const words = [...(graph.arrays.get(scope + text)?.words.keys() ?? [])];
    const index = sources.valueOf(tokens.slice(i + 2, i + 3), place.file);
    if (words.length > 0)
      return (index === undefined ? words.slice(0, 16) : [index]).map((at) => `${scope}${text}[${at}]`);
    const wire = wires.find(({ name, wire: key }) => key && name.toLowerCase() === text.toLowerCase())?.wire;
    return wire && wire in netlist.netnames ? wire : [];
  });
}

/** Ranks the lines that may have made runs fail. The first failing run is the one that is explained. */
export async function locate(device: RtlDevice, runs: Runs, effort: number = 1): Promise<Location> {
  const { design } = device.dut;
  if (!hasNetlist(design)) return { suspects: [], signals: [] };
  try {
    if (!MODELS.has(device)) MODELS.set(device, new DesignModel(device, design.netlist));
    const model = MODELS.get(device)!;
    const { candidates, shown } = await search(
      model,
      runs,
      effort * (device.dut.bus.type === 'adapter' ? ADAPTER_EFFORT : 1),
    );
    const all = candidates.flatMap((candidate) =>
      linesOf(model, candidate).map((line) => ({ ...line, candidate, score: line.weight * candidate.score })),
    );
    all.sort((a, b) => b.score - a.score);
    const byLine = [...groupBy(all, lineKeyOf).values()]
      .filter(([best]) => best.score >= LEAST_SHARE_OF_BEST * all[0].score)
      .slice(0, MOST_SUSPECTS)
      .map((reasons) => reasons.slice(0, REASONS_OF_A_LINE));
    const harms = shown
      ? harmsOf(
          model,
          shown,
          byLine.flat().map(({ candidate }) => candidate),
        )
      : new Map<Candidate, Harm>();
    // A line's best edit may bear only on the cause's other runs.
    const lines = byLine.map(
      (reasons) =>
        reasons.find(({ candidate }) => isAdvisable(candidate) || harms.get(candidate)?.isSure) ??
        reasons.find(({ candidate }) => harms.has(candidate)) ??
        reasons[0],
    );
    const suspects = lines.map(({ file, line, role, candidate }) => {
      const said = whyOf(model, candidate, harms.get(candidate));
      const why = isVhdl(file) ? said.replace(GHDL_NET, 'a signal') : said;
      return { file, line, text: model.sources.text(file, line), why: role ? `${role}: ${why}` : why };
    });
    const wentWrongNs = lines.map(({ candidate }) => harms.get(candidate)).find(Boolean)?.ns;
    const inView = lines.slice(0, SUSPECTS_IN_VIEW);
    const signals = inView.flatMap(({ candidate: { edit }, ...place }) =>
      [place, edit.site].flatMap((line) => signalsOn(model, line, edit.site)),
    );
    return { suspects, wentWrongNs, signals: shown ? [...new Set(signals)] : [] };
  } catch (error) {
    // The verdict stands without suspects, so nothing that goes wrong here may cost it.
    return { suspects: [], signals: [], trouble: error instanceof Unsupported ? error.message : String(error) };
  }
}
