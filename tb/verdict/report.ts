// The report is plain data: `--json` prints it as it is, and every other form is made from it.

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
  /** For `host`: its own files, where those of its scenario show another fault. */
  artifacts?: Artifacts;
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
}

export type RequirementStatus = 'passed' | 'failed' | 'waived' | 'not applicable' | 'not tested';

export interface RequirementResult {
  id: string;
  text: string;
  /** The datasheet and its section. */
  source: string;
  status: RequirementStatus;
  reason?: string;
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
  level?: 'quick' | 'full';
  /** The globs of `--only`. */
  only?: string[];
  shard?: { index: number; count: number };
  transactions: number;
  simulatedNs: string;
  scenarios: ScenarioResult[];
  findings: Finding[];
  /** Empty except for `verify`. */
  requirements: RequirementResult[];
  rules: RuleResult[];
  coverage: CoverageGroup[];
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
