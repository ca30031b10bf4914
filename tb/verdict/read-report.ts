import { z } from 'zod';
import { InputError } from '../../model/input-error';
import { readText } from '../support/text-file';
import { type Report, REPORT_VERSION } from './report';

// Unknown keys are kept: a later release may add fields without raising the version.
const object = z.looseObject;
const text = z.string();
const texts = z.array(text);
const whole = z.int().nonnegative();
const ns = text.regex(/^\d{1,30}$/, 'expected whole nanoseconds, as a string of digits');
const side = z.enum(['host', 'device']);

const artifacts = object({ vcd: text, gtkw: text, vec: text, internals: text, replay: texts }).partial();

const excerpt = object({ pins: texts, changes: z.array(object({ timeNs: ns, values: texts })) }).refine(
  ({ pins, changes }) => changes.every(({ values }) => values.length === pins.length),
  'expected one value for each pin in every change',
);

const finding = object({
  rule: text,
  severity: z.enum(['error', 'warning']),
  side,
  timeNs: ns,
  message: text,
  measuredNs: z.number().optional(),
  limitNs: z.number().optional(),
  fromNs: ns.optional(),
  uncertain: z.literal(true).optional(),
  expected: text.optional(),
  seen: text.optional(),
  context: text.optional(),
  count: whole,
  requirement: text.optional(),
  scenario: text.optional(),
  line: whole.optional(),
  waived: text.optional(),
  windowNs: z.tuple([z.number(), z.number()]).optional(),
  excerpt: excerpt.optional(),
});

const symptom = object({
  subject: text,
  rank: z.number(),
  title: text,
  account: text,
  hint: text.optional(),
  spoils: texts,
  reliesOn: texts,
  lacks: texts.optional(),
  aside: z.enum(['set-up', 'checkers']).optional(),
});

const cause = object({
  title: text,
  subject: text,
  requirement: text.optional(),
  account: text,
  hint: text.optional(),
  steps: texts.optional(),
  scenarios: texts.min(1),
  blocks: texts,
  suspects: z.array(object({ file: text, line: whole, text, why: text })),
  omits: texts.optional(),
});

const scenario = object({
  name: text,
  status: z.enum(['pass', 'fail', 'skipped', 'waived', 'error']),
  reason: text.optional(),
  covers: texts,
  checks: z.record(text, whole),
  transactions: whole,
  simulatedNs: ns,
  wallSeconds: z.number(),
  artifacts: artifacts.optional(),
  blockedBy: text.optional(),
  symptom: symptom.optional(),
});

const requirement = object({
  id: text,
  text,
  source: text,
  status: z.enum(['passed', 'failed', 'waived', 'not applicable', 'not tested']),
  reason: text.optional(),
  feature: text.optional(),
  blockedBy: text.optional(),
});

const rule = object({
  rule: text,
  side,
  status: z.enum(['passed', 'failed', 'uncertain', 'partly checked', 'not applicable', 'not checked', 'off']),
  reason: text.optional(),
  limitNs: z.number().optional(),
  marginNs: z.number().optional(),
});

const shard = object({ index: z.int().positive(), count: z.int().positive() }).refine(
  ({ index, count }) => index <= count,
  'expected an index no higher than the count',
);

const report: z.ZodType<Report> = object({
  version: z.literal(REPORT_VERSION, `this release reads only version ${REPORT_VERSION}`),
  command: z.enum(['verify', 'run', 'check', 'host']),
  verdict: z.enum(['pass', 'fail', 'error']),
  incomplete: text.optional(),
  part: text,
  subject: text,
  seed: z.number().optional(),
  level: z.enum(['quick', 'full', 'deep']).optional(),
  codeCoverage: z
    .object({
      combinations: z.number(),
      files: z.array(
        z.object({
          file: z.string(),
          ran: z.array(z.int()),
          neverRan: z.array(z.int()),
          conditions: z.array(z.object({ line: z.int(), seen: z.array(z.boolean()) })),
        }),
      ),
    })
    .optional(),
  only: z.array(z.string()).optional(),
  shard: shard.optional(),
  transactions: whole,
  simulatedNs: ns,
  scenarios: z.array(scenario),
  findings: z.array(finding),
  causes: z.array(cause).optional(),
  requirements: z.array(requirement),
  rules: z.array(rule),
  coverage: z.array(object({ name: text, bins: whole, missed: texts })),
  waivers: z.array(object({ match: text, reason: text, matched: whole })),
  omits: texts,
  mapping: z.record(text, text).optional(),
  observed: z
    .array(object({ subject: text, text, atLeastNs: z.number().optional(), atMostNs: z.number().optional() }))
    .optional(),
  frequency: object({ ppm: z.number(), uncertaintyPpm: z.number(), from: z.enum(['STD.P', 'time reads']) }).optional(),
  artifacts: artifacts.optional(),
  notes: texts,
});

/** What `--json` prints when a command could not start. */
const refusal = object({ verdict: z.literal('error'), error: text });

export function readReport(path: string): Report {
  const content = readText(path);
  let json: unknown;
  try {
    json = JSON.parse(content);
  } catch (error) {
    throw new InputError(`${path}: not JSON: ${(error as Error).message}`);
  }
  const result = report.safeParse(json);
  if (result.success) return result.data;
  const refused = refusal.safeParse(json);
  if (refused.success) throw new InputError(`${path}: that run stopped without a report: ${refused.data.error}`);
  const [issue] = result.error.issues;
  throw new InputError(
    `${path}: not a report of rtc-tb: ${z.core.toDotPath(issue.path) || 'the top level'}: ${issue.message}`,
  );
}
