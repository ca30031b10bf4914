import { basename, relative, sep } from 'node:path';
import { count } from '../../support/phrases';
import { adviceOn, placeOf, SUSPECTS_SHOWN } from '../cause-wording';
import type { Failure } from '../failures';
import type { Child, Element } from '../markup';
import type { Artifacts, Cause, Finding, Report } from '../../verdict/report';
import { circumstances, commandsFor, detailsOf, requirementOf } from '../wording';
import { definitions, folded, table, tag } from './elements';
import { timingDiagram } from './timing-diagram';

/** A diagram is about 20 KB. */
const MOST_DIAGRAMS = 200;
const DIAGRAMS_PER_CARD = 3;
const CAPTION = 'One column for each change, not to scale. Times count from the finding, in ns unless marked.';

/** The registers and STD.P show other faults; a picture of the last access would say nothing of those. */
const isAboutBusTiming = ({ rule, requirement = '' }: Finding): boolean =>
  /^t[A-Z]/.test(rule) || /^BUS-[1-59]$/.test(requirement);

const scenarioList = (names: readonly string[]): Child =>
  names.length > 3 ? folded(count(names.length, 'scenario'), names.join(', ')) : names.join(', ');

/** Makes the folding boxes that show findings in full. */
export class FindingCards {
  private diagrams = 0;

  /** `folder` is where the page will be; links are relative to it. */
  constructor(
    private readonly report: Report,
    private readonly folder: string,
  ) {}

  card({ title, findings, reason, artifacts }: Failure, isOpen: boolean, id?: string): Element {
    const gist = findings[0] && (requirementOf(this.report, findings[0]) ?? findings[0].message);
    return tag(
      'details',
      { id, open: isOpen ? '' : undefined },
      tag('summary', {}, tag('b', {}, title), ' ', gist),
      reason !== undefined && tag('pre', {}, reason),
      ...findings.map((finding, i) => this.finding(finding, i < DIAGRAMS_PER_CARD)),
      definitions(this.commands(artifacts)),
    );
  }

  causeCard(cause: Cause, { findings, artifacts }: Failure, number: number, id: string): Element {
    const { title, account, suspects, steps = [], scenarios, blocks } = cause;
    const requirement = this.report.requirements.find((it) => it.id === cause.requirement);
    const lines = suspects.slice(0, SUSPECTS_SHOWN).map((it) => [placeOf(it), tag('code', {}, it.text), it.why]);
    return tag(
      'details',
      { id, open: '' },
      tag('summary', {}, tag('b', {}, `${number}. ${title}`)),
      tag('p', {}, account),
      ...table(['Suspect', 'Source', 'What it did'], lines),
      ...adviceOn(cause).map((text) => tag('p', {}, text)),
      findings[0] && isAboutBusTiming(findings[0]) && this.figure(findings[0]),
      definitions([
        ...(steps.length > 0 ? [['last steps', tag('pre', {}, steps.join('\n'))] as const] : []),
        ...(requirement
          ? [['requirement', `${requirement.id}: ${requirement.text} (${requirement.source})`] as const]
          : []),
        ['fails', scenarioList(scenarios)],
        ...(blocks.length > 0 ? [['blocks', scenarioList(blocks)] as const] : []),
        ...this.commands(artifacts),
      ]),
    );
  }

  private commands(artifacts?: Artifacts): (readonly [string, Element])[] {
    const commands = commandsFor(artifacts).map(([label, command]) => [label, tag('code', {}, command)] as const);
    return [...commands, ...this.links(artifacts)];
  }

  private finding(finding: Finding, wantsDiagram: boolean): Element {
    const requirement = requirementOf(this.report, finding);
    const source = this.report.requirements.find(({ id }) => id === finding.requirement)?.source;
    return tag(
      'div',
      { class: 'finding' },
      tag(
        'p',
        {},
        tag('b', {}, finding.rule),
        ` ${finding.message} `,
        tag('span', { class: 'quiet' }, circumstances(finding)),
      ),
      definitions([
        ...detailsOf(finding),
        ...(requirement ? [['requirement', requirement, source && ` (${source})`] as const] : []),
      ]),
      wantsDiagram && (!this.report.causes || isAboutBusTiming(finding)) && this.figure(finding),
    );
  }

  private figure(finding: Finding): Child {
    const { excerpt } = finding;
    if (!excerpt?.changes.length || this.diagrams === MOST_DIAGRAMS) return undefined;
    return tag('figure', {}, timingDiagram(finding, excerpt, this.diagrams++), tag('figcaption', {}, CAPTION));
  }

  private links({ vcd, gtkw, vec, internals }: Artifacts = {}): (readonly [string, Element])[] {
    const links = [vcd, gtkw, vec, internals].flatMap((path) => {
      if (path === undefined) return [];
      const parts = relative(this.folder, Buffer.from(path).toString()).split(sep);
      return [tag('a', { href: parts.map(encodeURIComponent).join('/') }, basename(path))];
    });
    return links.length > 0 ? [['files', tag('span', { class: 'files' }, ...links)]] : [];
  }
}
