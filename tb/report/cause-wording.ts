import { count } from '../support/phrases';
import type { Cause, Report, Suspect } from '../verdict/report';
import type { Failure } from './failures';
import { commandsFor, requirementOf } from './wording';

export const SUSPECTS_SHOWN = 3;
const SCENARIOS_NAMED = 3;

export const placeOf = ({ file, line }: Suspect): string => `${file}:${line}`;

/** `"omits": ["stop", "12-hour"]` */
export const omitsLine = (omits: readonly string[]): string =>
  `"omits": [${omits.map((feature) => JSON.stringify(feature)).join(', ')}]`;

/** `calendar, irq and 2 more groups` */
function groupsOf(names: readonly string[]): string {
  const groups = [...new Set(names.map((name) => name.split('/')[0]))];
  return groups.length > 5
    ? `${groups.slice(0, 4).join(', ')} and ${groups.length - 4} more groups`
    : groups.join(', ');
}

/** `fails hours/24-hour-midnight, hours/24-hour-all-others, and keeps 15 from being judged (calendar)` */
export function reachOf({ scenarios, blocks }: Cause): string {
  const unnamed = scenarios.length - SCENARIOS_NAMED;
  const more = unnamed > 0 ? ` and ${count(unnamed, 'more scenario')}` : '';
  const blocked = blocks.length > 0 ? `, and keeps ${blocks.length} from being judged (${groupsOf(blocks)})` : '';
  return `fails ${scenarios.slice(0, SCENARIOS_NAMED).join(', ')}${more}${blocked}`;
}

/** What the author can do about it, besides mending a line. */
export function adviceOn({ hint, omits }: Cause): string[] {
  return [
    ...(hint ? [hint] : []),
    ...(omits ? [`If that is left out on purpose, say so in the DUT file: ${omitsLine(omits)}`] : []),
  ];
}

/** A cause in full but for its title, as plain lines. */
export function causeLines(report: Report, cause: Cause, { findings, artifacts }: Failure): string[] {
  const requirement = findings[0] && requirementOf(report, findings[0]);
  return [
    cause.account,
    ...(requirement ? [requirement] : []),
    ...cause.suspects.slice(0, SUSPECTS_SHOWN).map((it) => `suspect ${placeOf(it)}: ${it.text}  (${it.why})`),
    ...adviceOn(cause),
    reachOf(cause),
    ...commandsFor(artifacts).map((command) => command.join(' ')),
  ];
}
