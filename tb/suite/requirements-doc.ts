import { PARTS } from '../../model/parts';
import { type Rule, RULES } from '../check/rules';
import { REQUIREMENTS } from './requirements';
import { appliesTo, type Requirement } from './requirements/requirement';
import { SCENARIOS } from './scenarios';

const table = (header: readonly string[], rows: readonly (readonly string[])[]): string =>
  [header, header.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.join(' | ').replaceAll('*', '\\*')} |`)
    .join('\n');

function partsOf(requirement: Requirement): string {
  const parts = PARTS.filter((part) => appliesTo(requirement, part));
  if (parts.length === PARTS.length) return 'all';
  const parallel = PARTS.filter(({ bus }) => bus === 'parallel');
  return parts.length === parallel.length && parts.every(({ bus }) => bus === 'parallel')
    ? 'parallel'
    : parts.map(({ name }) => name).join(', ');
}

function sectionsOf({ sources }: Requirement): string {
  const entries = Object.entries(sources);
  const sections = [...new Set(entries.map(([, section]) => section))];
  const documentsOf = (section: string): string[] => entries.filter(([, own]) => own === section).map(([name]) => name);
  return sections.map((section) => `${documentsOf(section).join(', ')}: ${section}`).join('; ');
}

function warningOf({ warning = {}, sources }: Requirement): string {
  const datasheets = Object.keys(warning);
  if (datasheets.length === 0) return '';
  return datasheets.length >= Object.keys(sources).length ? ' (warning)' : ` (warning on ${datasheets.join(', ')})`;
}

const scenariosOf = ({ id }: Requirement): string =>
  SCENARIOS.filter(({ covers }) => covers.includes(id))
    .map(({ name }) => `\`${name}\``)
    .join(', ') || 'all';

/** The text of docs/requirements.md. */
export function requirementsDoc(): string {
  const rules = Object.entries<Rule>(RULES).map(([name, { side, severity, text }]) => [
    `\`${name}\``,
    side,
    severity,
    text,
  ]);
  const requirements = REQUIREMENTS.map((requirement) => [
    requirement.id,
    `${requirement.text}${requirement.inferred ? ' (inferred)' : ''}${warningOf(requirement)}`,
    partsOf(requirement),
    sectionsOf(requirement),
    scenariosOf(requirement),
  ]);
  return `# Rules and requirements

Made by \`npm run generate\`; do not edit.

## Rules

The checkers apply these in every run and to every capture, beside the timing limits in [parts.md](parts.md).
In \`run\` and \`check\`, \`--strict\` makes the warnings errors and \`--off RULE\` turns a rule off.

${table(['Rule', 'Side', 'Severity', 'What holds'], rules)}

## Requirements

\`verify\` tests these. \`--only\` and waivers take their ids. "Inferred" marks what follows from the section, or from
known use, without being stated. "Warning" marks what a clone may do otherwise and still pass. See [behaviour.md](behaviour.md).

${table(['Id', 'Requirement', 'Parts', 'Datasheet sections', 'Scenarios'], requirements)}
`;
}
