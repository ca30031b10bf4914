import type { Feature } from '../features';
import type { ScenarioResult } from '../report';

interface Absence {
  readonly title?: string;
  /** One of these must have gone wrong too, since a late event would look the same to the first. */
  readonly confirmedBy?: RegExp;
  /** If a scenario whose name begins so has passed, the feature is there, however faulty. */
  readonly shownBy?: RegExp;
}

const ABSENCES: Readonly<Record<string, Absence | undefined>> = {
  hold: { title: 'HOLD is ignored' },
  adjust: { title: 'ADJ is ignored', shownBy: /^adjust\/carries-through/ },
  stop: { title: 'STOP is ignored', shownBy: /^stop\/halts/ },
  reset: { title: 'RESET is ignored', shownBy: /^reset\/(clears|zeroes)/ },
  '12-hour': { title: '12-hour mode is missing or has no effect', shownBy: /^hours\/12-hour-(noon|midnight)/ },
  'leap-year': { title: 'No year is a leap year', shownBy: /^calendar\/leap-day/ },
  weekday: { title: 'W does not count', shownBy: /^calendar\/weekday/ },
  stdp: {
    title: 'STD.P never goes low',
    shownBy: /^stdp\/(pulse|interrupt)s?-(each|at)/,
    confirmedBy: /^stdp\/.*-each-/,
  },
  'irq-flag': {
    title: 'The IRQ flag is never set',
    shownBy: /^irq\/(flag-each|flag-at|event-sets)/,
    confirmedBy: /^irq\/flag-each-/,
  },
} satisfies Partial<Record<Feature, Absence>>;

/** Which features one cause's failures show to be missing altogether, and the title that says so. */
export function missingFeatures(
  failed: readonly ScenarioResult[],
  all: readonly ScenarioResult[],
): { features: string[]; title?: string } {
  const isAbsent = (feature: string): boolean => {
    const { shownBy, confirmedBy } = ABSENCES[feature] ?? {};
    if (all.some(({ name, status }) => status === 'pass' && shownBy?.test(name))) return false;
    const probing = all.filter(({ name }) => confirmedBy?.test(name));
    return (
      !confirmedBy || probing.some(({ symptom, status, blockedBy }) => symptom ?? (status === 'skipped' && !blockedBy))
    );
  };
  const lacking = ({ symptom }: ScenarioResult): string[] => symptom?.lacks?.filter(isAbsent) ?? [];
  if (lacking(failed[0]).length === 0) return { features: [] };
  const features = [...new Set(failed.flatMap(lacking))];
  return { features, title: ABSENCES[features[0]]?.title };
}
