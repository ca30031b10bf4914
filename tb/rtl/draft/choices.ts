/** Leaving a port's name, or the usual case, counts as much as this many blind guesses. */
const DEPARTURE_COST = 2;

/** The alternative taken at each point where a draft could go either way. */
export interface Variant {
  readonly picks: readonly number[];
  readonly cost: number;
}

export const FIRST_VARIANT: Variant = { picks: [], cost: 0 };

/** Steers one making of a draft. Without a variant nothing is guessed blindly, since nobody will try the result. */
export class Choices {
  private readonly points: { readonly options: number; readonly cost: number }[] = [];

  constructor(private readonly variant?: Variant) {}

  /** `first`, unless a trial shows otherwise. */
  prefer<T>(first: T, ...others: readonly T[]): T {
    return this.choose([first, ...others], DEPARTURE_COST);
  }

  /** One of several between which only a trial can decide. The likelier come first. */
  guess<T>(options: readonly T[]): T | undefined {
    return this.variant && this.choose(options, 1);
  }

  /** The variants that go one step further than this one. Each is the successor of only one. */
  successors(): Variant[] {
    const { picks, cost } = this.variant ?? FIRST_VARIANT;
    return this.points.flatMap((point, i) => {
      const next = (picks[i] ?? 0) + 1;
      if (i < picks.length - 1 || next >= point.options) return [];
      return [
        { picks: [...Array.from({ length: i }, (_, before) => picks[before] ?? 0), next], cost: cost + point.cost },
      ];
    });
  }

  private choose<T>(options: readonly T[], cost: number): T {
    return options[this.variant?.picks[this.points.push({ options: options.length, cost }) - 1] ?? 0];
  }
}
