import { constants, labels, otherValues, zero } from './constant-edits';
import type { DesignModel } from './design-model';
import type { Edit, Proposal } from './edit';
import type { Moment } from './evidence';
import { bitEdits, operators, widerReductions } from './logic-edits';
import type { Site } from './site';

function proposalsOf(model: DesignModel, site: Site, moments: readonly Moment[]): Proposal[] {
  const { graph, signals } = model;
  if (graph.resets.has(site.nets[0])) return [];
  if (site.isRepeat) return otherValues(site, moments);
  if (site.nets.every((net) => net < 2)) return [...constants(model, site, moments), ...signals.wiresForConstant(site)];
  return [
    ...bitEdits(model, site),
    ...operators(model, site),
    ...signals.otherWires(site),
    ...widerReductions(model, site),
    ...labels(model, site, moments),
    ...zero(site),
    ...signals.slices(site),
    ...otherValues(site, moments),
  ];
}

/** The edits of a site that need no new term. `moments` are those in which it mattered to a wrong bit. */
export const propose = (model: DesignModel, site: Site, moments: readonly Moment[]): Edit[] =>
  proposalsOf(model, site, moments).map((proposal) => ({ site, ...proposal }));
