// The report is plain data: `--json` prints it as it is, and every other form is made from it.

import type { CodeCoverage } from './source-coverage';

export const REPORT_VERSION = 1;

export type Side = 'host' | 'device';

export interface Finding {
  /** A limit's id such as `tWW`, or a rule's name such as `read-value`. */
  rule: string;
  severity: 'error' | 'warning';
  side: Side;
  timeNs: string;
  message: string;
  measuredNs?: number;
  limitNs?: number;
  /** Where the measured interval began; it ends `measuredNs` later. */
  fromNs?: string;
  /** The interval is within one sample of its limit. */
  uncertain?: true;
  expected?: string;
  seen?: string;
  /** What led up to it: `set 97-02-28 23:59:59, one second later 98-01-01 00:00:00`. */
  context?: string;
  /** How often it happened; the other fields describe the first time. */
  count: number;
  requirement?: string;
  scenario?: string;
  /** The line of the vector file. */
  line?: number;
  /** The waiver's reason. A waived finding is a warning. */
  waived?: string;
  /** For `host`: the fault needs a carry between these times after the call begins. Before it they are negative. */
  windowNs?: [number, number];
  /** The pins around the finding, for a timing diagram. */
  excerpt?: Excerpt;
}

export interface Excerpt {
  pins: string[];
  /** One row a change: every pin's bits from that time on, most significant first. */
  changes: { timeNs: string; values: string[] }[];
}

export interface Artifacts {
  vcd?: string;
  gtkw?: string;
  vec?: string;
  /** The device's internal signals. */
  internals?: string;
  /** The words of the command that replays it. */
  replay?: string[];
}

export interface ScenarioResult {
  name: string;
  status: 'pass' | 'fail' | 'skipped' | 'waived' | 'error';
  /** Why it was skipped or waived, or what went wrong. */
  reason?: string;
  covers: string[];
  /** How many comparisons ran, by requirement. */
  checks: Record<string, number>;
  transactions: number;
  simulatedNs: string;
  wallSeconds: number;
  artifacts?: Artifacts;
  /** The title of the cause that kept it from being judged. Its status is then `skipped`. */
  blockedBy?: string;
  /** How it went wrong. Causes are made from these, also by `merge`. */
  symptom?: Symptom;
}

/** What one scenario's first error says about the device. */
export interface Symptom {
  /** What seems to be wrong, such as `hours` or `hold`. Symptoms of one subject make one cause. */
  subject: string;
  /** The lower, the more basic. */
  rank: number;
  title: string;
  /** What was done and what was measured. */
  account: string;
  hint?: string;
  /** What else a device with this symptom cannot be trusted with, besides its subject. */
  spoils: string[];
  /** If a more basic symptom has or spoils one of these, that explains this one. `a+b` needs both. */
  reliesOn: string[];
  /** It is just what a device without these features would show. */
  lacks?: string[];
  /** `set-up`: the scenario failed on the way to its own subject. `checkers`: its own checks passed. */
  aside?: 'set-up' | 'checkers';
}

/** A line of the device's source that may hold the fault. */
export interface Suspect {
  file: string;
  line: number;
  /** The line itself. */
  text: string;
  /** What it did, or failed to do. */
  why: string;
}

/** One thing that is wrong with the device, and all that follows from it. */
export interface Cause {
  title: string;
  /** It stays the same from run to run, while the title may change with what is measured. */
  subject: string;
  requirement?: string;
  /** What was done and what was measured, in the first of `scenarios`. */
  account: string;
  hint?: string;
  /** The last steps of the first of `scenarios`, as lines of a vector file. */
  steps?: string[];
  /** Those that it fails, the plainest first. */
  scenarios: string[];
  /** Those that it keeps from being judged. */
  blocks: string[];
  /** The likeliest first. Only the built-in engine finds any. */
  suspects: Suspect[];
  /** Where a whole feature is missing: the DUT file's `omits` that would accept it. */
  omits?: string[];
}

export type RequirementStatus = 'passed' | 'failed' | 'waived' | 'not applicable' | 'not tested';

export interface RequirementResult {
  id: string;
  text: string;
  /** The datasheet and its section. */
  source: string;
  status: RequirementStatus;
  reason?: string;
  /** The part of the chip that it is about, such as `HOLD` or `Leap years`. */
  feature?: string;
  /** The title of the cause for which it is `not tested`. */
  blockedBy?: string;
}

export interface RuleResult {
  rule: string;
  side: Side;
  /**
   * `not checked`: nothing exercised it, or a pin that it needs was not seen.
   * `partly checked`: it held wherever a capture let it be judged, and `reason` says where that was not.
   */
  status: 'passed' | 'failed' | 'uncertain' | 'partly checked' | 'not applicable' | 'not checked' | 'off';
  reason?: string;
  limitNs?: number;
  /** The smallest distance from the limit; negative where it was broken. */
  marginNs?: number;
}

/** What a captured device did where the datasheets leave it open. */
export interface Observation {
  subject: string;
  text: string;
  /** For a length of time, what the capture shows of it. */
  atLeastNs?: number;
  atMostNs?: number;
}

export interface CoverageGroup {
  name: string;
  bins: number;
  missed: string[];
}

export interface WaiverResult {
  match: string;
  reason: string;
  /** How many failures it excused. */
  matched: number;
}

export interface Report {
  version: typeof REPORT_VERSION;
  command: 'verify' | 'run' | 'check' | 'host';
  /** `error`: nothing could be judged. */
  verdict: 'pass' | 'fail' | 'error';
  /** Why the run ended early. Its verdict is then never `pass`. */
  incomplete?: string;
  part: string;
  /** The device, or the capture's file. */
  subject: string;
  seed?: number;
  level?: 'quick' | 'full' | 'deep';
  /** The globs of `--only`. */
  only?: string[];
  shard?: { index: number; count: number };
  transactions: number;
  simulatedNs: string;
  scenarios: ScenarioResult[];
  findings: Finding[];
  /** For a failed `verify` or `host`: what is wrong, the most basic first. */
  causes?: Cause[];
  /** Empty except for `verify`. */
  requirements: RequirementResult[];
  rules: RuleResult[];
  coverage: CoverageGroup[];
  /** At level `deep` on the built-in engine. */
  codeCoverage?: CodeCoverage;
  waivers: WaiverResult[];
  /** The features that the device leaves out on purpose. */
  omits: string[];
  /** For `check`: the signal taken for each pin. */
  mapping?: Record<string, string>;
  /** For `check`. */
  observed?: Observation[];
  /** The oscillator's error, where the pins showed it. */
  frequency?: { ppm: number; uncertaintyPpm: number; from: 'STD.P' | 'time reads' };
  /** Files that belong to the whole run and not to one scenario, as for `check`. */
  artifacts?: Artifacts;
  /** Remarks that are not findings, such as a capture that was cut off. */
  notes: string[];
}
