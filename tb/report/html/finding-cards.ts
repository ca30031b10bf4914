import { basename, relative, sep } from 'node:path';
import type { Failure } from '../failures';
import type { Child, Element } from '../markup';
import type { Artifacts, Finding, Report } from '../../verdict/report';
import { circumstances, commandsFor, detailsOf, requirementOf } from '../wording';
import { definitions, tag } from './elements';
import { timingDiagram } from './timing-diagram';

/** A diagram is about 20 KB. */
const MOST_DIAGRAMS = 200;
const DIAGRAMS_PER_CARD = 3;
const CAPTION = 'One column for each change, not to scale. Times count from the finding, in ns unless marked.';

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
      definitions([
        ...commandsFor(artifacts).map(([label, command]) => [label, tag('code', {}, command)] as const),
        ...this.links(artifacts),
      ]),
    );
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
      wantsDiagram && this.figure(finding),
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
