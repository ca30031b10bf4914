import { allX, floatingBits, unknownBits } from '../../../model/kernel/logic';
import { Instant } from '../../../model/kernel/time';
import { PARTS } from '../../../model/parts';
import type { Part } from '../../../model/parts/part';
import { expectedOf } from '../../bench/bench';
import { CAPABILITIES, type Capability } from '../../bench/device';
import { modelDevice } from '../../bench/model-device';
import { findRequirement } from '../../suite/requirements';
import { warningOn } from '../../suite/requirements/requirement';
import { type Selection, selectScenarios } from '../../suite/run-suite';
import { type Scenario, skipReason } from '../../suite/scenario';
import type { Step } from '../../vector/step';
import { type Corner, cornersOf } from './corners';
import { maskDoubts } from './mask';
import { record } from './record';
import type { Audience, LeftOut, Vector, VectorSuite } from './vector';

/** A vector that keeps less than this of its scenario's values would promise more than it tests. */
const KEPT_SHARE = 0.75;
const REGISTER_LEVEL: readonly Capability[] = ['stdp', 'cs1', 'frames'];
const NEEDS_PINS = 'it needs more than register accesses, waits, CS1 and STD.P';
const ONLY_WARNS = 'a chip that differs gets only a warning';
const NEEDS_FEEDBACK = 'what it checks depends on choices that the datasheet leaves to the chip';

/** Emulators of this part, and of the others that its datasheet describes. */
export function emulatorsOf(part: Part): Audience {
  return {
    parts: PARTS.filter(({ datasheet }) => datasheet === part.datasheet),
    traits: { ...modelDevice(part).traits, has: new Set(REGISTER_LEVEL) },
    kinds: ['write', 'read', 'wait', 'stdp', 'pin'],
  };
}

const isPlayable = (step: Step, { kinds }: Audience): boolean =>
  kinds.includes(step.kind) &&
  (step.kind !== 'pin' || (step.pin === 'cs1' && unknownBits(step.value) === 0)) &&
  expectedOf(step).every((pattern) => floatingBits(pattern) === 0);

const isCheck = (step: Step): boolean => expectedOf(step).some((pattern) => pattern !== allX(0xf));

/** A portable vector can only pass or fail. The read stays, since it takes time and may clear a flag. */
function withoutWarning(step: Step): Step | [] {
  if (!step.warns) return step;
  return step.kind === 'read' ? { kind: 'read', address: step.address, expected: step.expected.map(() => allX(0xf)) } : [];
}

/** How many values the reads about a requirement state, at least in part. */
const valuesAbout = (requirement: string, steps: readonly Step[]): number =>
  steps
    .flatMap((step) => (step.kind === 'read' && step.comment === requirement ? step.expected : []))
    .filter((pattern) => pattern !== allX(0xf)).length;

function keepsItsSubject(subject: string, recorded: readonly Step[], masked: readonly Step[]): boolean {
  const checks = (steps: readonly Step[]): boolean => steps.some((step) => isCheck(step) && step.comment === subject);
  return checks(masked) === checks(recorded) && valuesAbout(subject, masked) >= KEPT_SHARE * valuesAbout(subject, recorded);
}

/** Joins waits, and drops a second look at STD.P at the same moment. */
function tidied(steps: readonly Step[]): Step[] {
  const joined: Step[] = [];
  for (const step of steps) {
    const last = joined.at(-1);
    if (step.kind === 'stdp' && last?.kind === 'stdp' && step.comment === last.comment) continue;
    if (step.kind !== 'wait' || last?.kind !== 'wait') joined.push(step);
    else joined[joined.length - 1] = { kind: 'wait', duration: new Instant(last.duration).add(step.duration) };
  }
  return joined;
}

/** A scenario's vector, or why it has none. */
async function vectorOf(it: Scenario, audience: Audience, corners: readonly Corner[]): Promise<Vector | LeftOut> {
  const { name } = it;
  const skipped = skipReason(it, audience.traits);
  if (skipped) return { name, reason: Object.values<string>(CAPABILITIES).includes(skipped) ? NEEDS_PINS : skipped };
  if (warningOn(findRequirement(it.covers[0]), audience.parts[0])) return { name, reason: ONLY_WARNS };
  const recorded = (await record(it, audience)).flatMap(withoutWarning);
  if (!recorded.every((step) => isPlayable(step, audience))) return { name, reason: NEEDS_PINS };
  // The next vector may follow on the same chip.
  const deselected = recorded.findLast((step) => step.kind === 'pin')?.value === 0;
  const standby: Step = { kind: 'wait', duration: { s: 0, ns: 2 * audience.traits.accessNs } };
  if (deselected) recorded.push(standby, { kind: 'pin', pin: 'cs1', value: 1 }, standby);

  const masked = maskDoubts(recorded, audience, corners);
  const checks = masked.filter(isCheck);
  if (checks.length === 0 || !keepsItsSubject(it.covers[0], recorded, masked)) return { name, reason: NEEDS_FEEDBACK };
  const steps = masked.map((step) => (isCheck(step) ? step : { ...step, comment: undefined }));
  return { name, covers: [...new Set(checks.flatMap(({ comment }) => comment ?? []))], steps: tidied(steps) };
}

/** The suite as fixed steps that every legal chip passes. */
export async function makeVectors(audience: Audience, selection: Selection = {}): Promise<VectorSuite> {
  const corners = cornersOf(audience);
  const all: (Vector | LeftOut)[] = [];
  for (const it of selectScenarios(audience.parts[0], selection)) all.push(await vectorOf(it, audience, corners));
  return {
    parts: audience.parts,
    vectors: all.filter((it) => 'steps' in it),
    leftOut: all.filter((it) => 'reason' in it),
  };
}
