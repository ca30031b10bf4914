/** What a run has exercised of one HDL file. */
export interface SourceCoverage {
  file: string;
  /** Lines within an `if` or a `case`. All others run on every clock. */
  ran: number[];
  neverRan: number[];
  /** Each with whether each of its outcomes was seen: false and true, or the arms of a `case`. */
  conditions: { line: number; seen: boolean[] }[];
}

export interface CodeCoverage {
  files: SourceCoverage[];
  /** How many pairs the search saw of a condition's outcome with a host's move, a state of the controls or a carry. */
  combinations: number;
}

/** Shards count the same points. Their combinations overlap, so the largest count stands for all. */
export function joinCodeCoverage(all: readonly (CodeCoverage | undefined)[]): CodeCoverage | undefined {
  const [first, ...others] = all.filter((coverage) => coverage !== undefined);
  if (!first) return undefined;
  const files = first.files.map(({ file, ran, neverRan, conditions }, index): SourceCoverage => {
    const copies = others.flatMap((other) => other.files[index] ?? []);
    const elsewhere = neverRan.filter((line) => copies.some((copy) => copy.ran.includes(line)));
    return {
      file,
      ran: [...ran, ...elsewhere].sort((a, b) => a - b),
      neverRan: neverRan.filter((line) => !elsewhere.includes(line)),
      conditions: conditions.map(({ line, seen }, place) => ({
        line,
        seen: seen.map((way, outcome) => way || copies.some((copy) => copy.conditions[place]?.seen[outcome])),
      })),
    };
  });
  return { files, combinations: Math.max(first.combinations, ...others.map(({ combinations }) => combinations)) };
}
