import { allX, toNibbleText, unknownBits } from '../../../model/kernel/logic';
import type { Part } from '../../../model/parts/part';
import * as R from '../../../model/parts/registers';
import { expectedOf, matches } from '../../bench/bench';
import type { Device } from '../../bench/device';
import { formatClockTime } from '../../bfm/clock-time';
import type { Finding, Symptom } from '../../verdict/report';
import { ALWAYS, findRequirement } from '../requirements';
import type { ScenarioOutcome } from '../run-scenario';
import { SCENARIOS } from '../scenarios';
import { type History, historyOf } from './history';
import { type Miss, roughly, wrongBits } from './miss';
import { readEvent } from './read-event';
import { readStorage, readTime } from './read-time';
import { EVERYTHING, type Evidence, fieldsOf, type Reading } from './reading';
import {
  EVENT_SUBJECTS,
  EVENT_TIMING,
  findSubject,
  subjectOf,
  SUBJECTS,
  UNEXPLAINED,
  VALUE_SUBJECTS,
} from './subjects';
import { titleOf } from './titles';

export type Run = Pick<ScenarioOutcome, 'result' | 'steps' | 'trace'>;

/** Scenarios whose subject is narrower than their requirement. */
const BY_SCENARIO: readonly [RegExp, Reading][] = [
  [/^setting\//, { subject: 'setting', spoils: [] }],
  [/^oscillator\/keeps-time/, { subject: 'accuracy' }],
  [/^procedures\/read-by-flag/, { reliesOn: ['ce', 'mask', 'clear', 'events', 'pending'] }],
  [/^reset\/short-one-(clears|zeroes)/, { subject: 'short-reset', title: 'A RESET of one bus cycle can be lost' }],
  [
    /^reset\/short-one-restarts/,
    { title: 'A RESET of one bus cycle does not restart the 1/64 s', reliesOn: ['reset-fraction', 'short-reset'] },
  ],
];

/** These fail first on a device that has nothing of their feature. */
const FIRST_OF_FEATURE = ['REG-2', 'BUSY-1', 'RAM-1', 'RAM-2', 'FLAG-1', 'FLAG-3', 'TEST-2'];

const CONTROL_BITS: readonly [address: number, bit: number, name: string, id: string][] = [
  [R.CD, R.HOLD, 'HOLD', 'hold-bit'],
  [R.CD, R.ADJ, 'ADJ', 'adjust-bit'],
  [R.CF, R.RESET, 'RESET', 'reset-bit'],
  [R.CF, R.STOP, 'STOP', 'stop-bit'],
  [R.CF, R.HOURS_24, '24/12', 'mode-bit'],
];

function isMostlyWrong(miss: Miss | undefined): boolean {
  if (!miss) return false;
  const expected = expectedOf(miss.step);
  const compared = expected.filter((pattern) => pattern !== allX(0xf));
  return 2 * expected.filter((pattern, i) => !matches(pattern, miss.values[i])).length > compared.length;
}

/** Reads a failed check of CD, CE or CF. */
function readControl({ requirement, miss, wrong }: Evidence): Reading {
  const among = (all: ReadonlyMap<number, number>): typeof CONTROL_BITS =>
    CONTROL_BITS.filter(([address, bit]) => (all.get(address) ?? 0) & bit);
  const bits = among(wrong);
  const ids = bits.map(([, , , id]) => id);
  const reliesOn = [wrong.has(R.CE) && 'ce', ((wrong.get(R.CD) ?? 0) & R.ADJ) !== 0 && 'adjust', ...ids];
  if (requirement === 'REG-4') return {};
  if (!['REG-5', 'REG-6'].includes(requirement))
    return { reliesOn: [...reliesOn, wrong.has(R.CF) && bits.length === 0 && 'control-bits'] };
  const name = bits[0]?.[2] ?? R.REGISTER_NAMES[[...wrong.keys()][0]];
  const subject = wrong.has(R.CE) ? 'ce' : 'control-bits';
  return {
    subject,
    title: `${name} does not read back as written`,
    spoils: among(miss.everWrong).map(([, , , id]) => id),
    reliesOn,
  };
}

function readCheck(evidence: Evidence): Reading {
  const { requirement, miss, wrong } = evidence;
  if (miss.step.kind === 'stdp' || (wrong.size === 1 && wrong.get(R.CD) === R.IRQ)) return readEvent(evidence);
  if (fieldsOf(wrong.keys()).length === 0) return wrong.size > 0 ? readControl(evidence) : { reliesOn: ['digits'] };
  return ['REG-1', 'REG-6'].includes(requirement) ? readStorage(evidence) : readTime(evidence);
}

/** A finding that no check of the suite's scenarios is about may follow from any fault of its kind. */
function readUnexplained(isEvent: boolean, rule: string): Reading {
  return isEvent
    ? {
        subject: UNEXPLAINED.event,
        reliesOn: [...EVENT_SUBJECTS, ...EVENT_TIMING, 'setting', 'digits', 'any-event', UNEXPLAINED.value],
      }
    : { subject: UNEXPLAINED.value, reliesOn: [...VALUE_SUBJECTS, rule !== 'read-value' && 'any-event'] };
}

/** `set 24-06-15 12:00:00; 1.02 s later, with CD=4 CE=1 CF=4` */
function situation({ written, sinceSetNs }: History): string | undefined {
  const known = (address: number): boolean => unknownBits(written[address]) === 0;
  const controls = [R.CD, R.CE, R.CF].filter(known).map((it) => `${R.REGISTER_NAMES[it]}=${toNibbleText(written[it])}`);
  const time = formatClockTime(written.slice(0, R.DIGIT_COUNT), (written[R.CF] & R.HOURS_24) !== 0);
  const parts = [
    known(R.S1) && `set ${time}; ${roughly(sinceSetNs)} later`,
    controls.length > 0 && `with ${controls.join(' ')} written`,
  ];
  return parts.filter(Boolean).join(', ') || undefined;
}

function rankOf(subject: string, scenario: string, isAside: boolean): number {
  const last = [UNEXPLAINED.value, UNEXPLAINED.event, 'simulation'].indexOf(subject);
  const placeOf = (wanted: string): number => SUBJECTS.findIndex(({ id }) => id === wanted);
  // What is seen through the events comes after them, and after its own subject.
  const throughEvents = Math.max(placeOf('adjust-events'), placeOf(subject.replace(/-events$/, '')) + 1);
  const place = last >= 0 ? SUBJECTS.length + last : placeOf(subject) >= 0 ? placeOf(subject) : throughEvents;
  const index = SCENARIOS.findIndex(({ name }) => name === scenario);
  return place * 10_000 + (isAside ? 5000 : 0) + (index >= 0 ? index : SCENARIOS.length);
}

/** Says what an error of a scenario's run shows about the device. */
export function symptomOf({ result, steps, trace }: Run, finding: Finding, part: Part, device: Device): Symptom {
  const { requirement = ALWAYS, rule, message, context } = finding;
  const miss = rule === requirement ? trace?.misses.get(requirement) : undefined;
  const history = historyOf(part, steps, trace?.startsNs ?? [], Number(finding.timeNs));
  const share = finding.count / (result.checks[requirement] ?? 1);
  const checked =
    miss && readCheck({ part, scenario: result.name, requirement, miss, share, wrong: wrongBits(miss), history });
  const special = BY_SCENARIO.find(([pattern]) => pattern.test(result.name))?.[1];
  const isEvent = miss ? miss.step.kind === 'stdp' || wrongBits(miss).get(R.CD) === R.IRQ : /^(stdp-|irq-)/.test(rule);
  const isBusyBit = miss !== undefined && wrongBits(miss).get(R.CD) === R.BUSY;
  const isSearch = /^(deep|random)\//.test(result.name);
  // A register that changes during a read is on time only if its old value was right.
  const isLateAside = rule === 'tRD' && !result.covers.includes(requirement);
  const general =
    rule === 'simulation'
      ? { subject: 'simulation' }
      : isSearch || requirement === ALWAYS
        ? readUnexplained(isEvent, rule)
        : undefined;
  const reading = { ...checked, ...special, ...general };
  const subject = miss?.subject ?? reading.subject ?? subjectOf(requirement)?.id ?? UNEXPLAINED.value;
  const listed = findSubject(subject);
  const isOwn = !listed?.requirements.length || listed.requirements.includes(requirement) || !miss?.from;
  const { feature } = findRequirement(requirement);
  const lacks = [
    ...(reading.lacks ?? []),
    ...(feature && FIRST_OF_FEATURE.includes(requirement) && isMostlyWrong(miss) ? [feature] : []),
  ];
  // Without the pin, the periods are judged through the flag, and both must be left out to be rid of them.
  if (lacks.includes('irq-flag') && !device.traits.has.has('stdp')) lacks.push('stdp');
  const isStopped = (history.written[R.CF] & R.STOP) !== 0 && (isEvent || history.sinceSetNs > 10e6);
  const names = (...lists: (readonly (string | false | undefined)[] | undefined)[]): string[] => [
    ...new Set(lists.flat().filter((it): it is string => typeof it === 'string')),
  ];
  const before = miss ? (context ?? situation(history)) : [situation(history), context].filter(Boolean).join('; ');
  return {
    subject,
    rank: rankOf(subject, result.name, !isOwn),
    title: miss?.title ?? reading.title ?? titleOf(requirement, rule) ?? message.split('\n')[0],
    // A context that gives the whole time has said all that the registers would.
    account: before?.includes(', not ') && miss ? before : [before, message].filter(Boolean).join(': '),
    hint: miss?.hint ?? reading.hint,
    spoils: names(
      reading.spoils,
      miss?.spoils,
      [isEvent && 'any-event'],
      // A BUSY that is never 1 fails nothing else.
      lacks.map((it) => it !== 'busy' && `no-${it}`),
    ),
    reliesOn:
      rule === 'simulation'
        ? []
        : names(
            [EVERYTHING, isStopped && 'stop'],
            listed?.reliesOn,
            isLateAside ? VALUE_SUBJECTS : [],
            checked?.reliesOn,
            reading.reliesOn,
            // BUSY needs only the HOLD bit, not what HOLD does to the digits.
            [...history.used].filter((it) => it !== 'hold' || !isBusyBit),
            [feature, ...(trace?.uses ?? [])].map((it) => it && `no-${it}`),
          ).filter((it) => it !== subject),
    ...(lacks.length > 0 && { lacks }),
    ...(!isOwn && { aside: 'set-up' as const }),
  };
}
