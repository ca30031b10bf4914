import type { Assignment } from '../source/statements';
import type { DesignModel } from './design-model';
import { copy, type Edit, fixed, type Forecast, levelAt, marksChanged, type NewBit, spell } from './edit';
import { hasSeen } from './evidence';
import type { Forecaster } from './forecast';
import { RIGHT } from './sensitivity';
import type { Site } from './site';
import type { Arm } from './stores';

/** A value that a statement might also, or rather, have given to a register. */
interface Store {
  readonly statement: Assignment;
  readonly bits: readonly NewBit[];
  readonly plausibility: number;
  readonly text: string;
  readonly twin?: Edit;
}

/** The edit by which an assignment leaves its register as it is. */
export function keeping(site: Site): Edit | undefined {
  const bits = site.kept?.map((net, position) => copy(position, net));
  return bits && { site, bits, kind: 'store', plausibility: 0.6, text: 'without it' };
}

function storesOf({ sources, sites, signals }: DesignModel, { file, scope, block }: Arm, input: Site): Store[] {
  const { nets, target, kept } = input;
  const statements = block.statements.filter((statement) => statement.kind === 'assignment');
  const sitesOf = ({ line }: Assignment): Site[] =>
    sites.on({ file, line }).filter((site) => site.kind === 'assigned' && site.scope === scope);
  if (statements.flatMap(sitesOf).some((site) => site.kept?.includes(kept![0]))) return [];
  const constants = (nets.length === 1 ? [0, 1] : [0]).map((value): Store => {
    const own = statements.find(({ right }) => sources.valueOf(right, file) === value);
    return {
      statement: own ?? statements[0],
      bits: nets.map((_, i) => fixed(i, levelAt(value, i))),
      plausibility: own ? 0.74 : 0.55,
      text: `with ${target} set to ${spell(value)} too`,
    };
  });
  const values = statements.flatMap((statement) =>
    sitesOf(statement).flatMap((site): Store[] => {
      const next = nets.length === 1 ? signals.nextBit(site, site.nets.at(-1)!, 1) : undefined;
      const wider = next && {
        bits: [copy(0, next.net)],
        plausibility: 0.76,
        text: `with ${target} given the next bit`,
      };
      const moved = site.kept?.length === nets.length && {
        bits: site.nets.map((net, i) => copy(i, net)),
        plausibility: 0.8,
        text: `with ${target} for ${site.target}`,
        twin: keeping(site),
      };
      return [wider || [], moved || []].flat().map((store) => ({ ...store, statement }));
    }),
  );
  return [...constants, ...values];
}

/** For a wrong or incomplete left side: a register that an arm leaves alone takes a value whenever that arm runs. */
export function storeEdits(model: DesignModel, forecaster: Forecaster, input: Site): Forecast[] {
  const { failing, runs } = forecaster;
  const [toLow, toHigh] = [0, 1].map((level) => {
    const edit = { site: input, bits: input.nets.map((_, i) => fixed(i, level)) };
    return forecaster.byCondition(input, (moment) => marksChanged(edit, moment));
  });
  return model.arms.flatMap((arm, i) => {
    const at = 2 * (model.guards.length + i) + 1;
    const marksOf = ([{ inputs, table }]: readonly NewBit[]): number[] =>
      runs.map((_, run) => (inputs.length > 0 ? toLow[run][at] | toHigh[run][at] : (table ? toHigh : toLow)[run][at]));
    if (arm.scope !== input.scope || !failing.every((_, run) => (toLow[run][at] | toHigh[run][at]) & ~RIGHT)) return [];
    const familiarity = runs.filter((run) => hasSeen(run, at)).length / runs.length;
    return storesOf(model, arm, input).flatMap(({ statement: { line }, bits, twin, ...store }) => {
      const site = { ...input, file: arm.file, line };
      const edit: Edit = {
        ...store,
        site,
        kind: 'store',
        guard: arm.condition.nets[0],
        bits,
        only: arm.condition,
      };
      const forecast = forecaster.weigh(edit, marksOf(bits), familiarity);
      return forecast.promise > 0 ? { ...forecast, twins: twin ? [twin] : [] } : [];
    });
  });
}
