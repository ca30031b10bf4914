/** How to know an output of which there is no record: one of release 0.1.0, or one that was copied. */
export interface OutputForm {
  /** Matches the first lines, and `end` the last. */
  readonly start: RegExp;
  readonly end?: RegExp;
  /** People edit such files in ways that no pattern shows, so a copy is kept. */
  readonly backUp?: boolean;
}

const LOG_LINE = String.raw` *[\d. ]+ (?:[fpnum]?s|min|h|d)\b.* {2}(?:read|write|pin|error|warning) .*\n`;

export const FORMS = {
  html: { start: /^<!doctype html>\n<html lang="en">.*?<title>(PASS|FAIL|ERROR) (MSM|RTC)/, end: /<\/html>\n$/ },
  json: { start: /^\{"version":1,"command":"\w+","verdict":/, end: /[\]\d"}]\}\n$/ },
  junit: { start: /^<\?xml .*\?>\n<testsuites name="rtc-tb /, end: /<\/testsuites>\n?$/ },
  lcov: { start: /^TN:rtc_tb\n/, end: /\nend_of_record\n$/ },
  vcd: { start: /^\$version rtc-tb \$end/, end: /\n([#01xzbrs].*|\$end)\n$/ },
  // GTKWave begins the files that it saves with a `[*]` banner.
  gtkw: {
    start: /^\[dumpfile\] ".*"\n\[savefile\] ".*"\n\[timestart\] \d+\n\[size\] 1280 900\n/,
    end: /\n-(Control bits|Inside the device)\n$/,
  },
  log: { start: new RegExp(`^${LOG_LINE}`), end: new RegExp(`(^|\\n)${LOG_LINE}$`), backUp: true },
  accesses: {
    start: /^# The accesses in .*, at the times they were captured\.\npart /,
    end: /\n(# left out: .*|[a-z][^#\n]*(# captured .*)?)\n$/,
    backUp: true,
  },
  exported: {
    start:
      /^(# Portable vectors, version 1, |\{\n"version":1,\n"parts":|(\/\/|--) .* written by `rtc-tb export |n \d+ \S+\ni 0 )/,
    end: /\n(\}|e \d+ -|endmodule|`\w+.*|end\b.*;|(read|write|wait|stdp|pin) [^#\n]*)\n$/,
    backUp: true,
  },
} as const satisfies Record<string, OutputForm>;
