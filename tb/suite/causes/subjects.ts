/** One thing that can be wrong with a device, apart from all the others. */
export interface Subject {
  readonly id: string;
  /** The part of the chip under which the report lists its requirements. */
  readonly feature: string;
  /** The requirements that are about it. One that several subjects list belongs to the first, unless the symptom tells. */
  readonly requirements: readonly string[];
  /** The subjects whose failure would make it fail too. */
  readonly reliesOn: readonly string[];
}

const words = (text: string): string[] => text.split(' ').filter(Boolean);
const inFeature = (feature: string, ...rows: [id: string, requirements: string, reliesOn?: string][]): Subject[] =>
  rows.map(([id, requirements, reliesOn = '']) => ({
    id,
    feature,
    requirements: words(requirements),
    reliesOn: words(reliesOn),
  }));

const EVENTS = 'ce mask clear events pending';

/** The most basic first. A subject relies only on earlier ones. */
export const SUBJECTS: readonly Subject[] = [
  ...inFeature('Bus', ['drive', 'BUS-5'], ['destructive-read', '']),
  ...inFeature(
    'Registers',
    ['setting', ''],
    ['digits', 'REG-1 REG-6', 'destructive-read'],
    ['ce', 'REG-4'],
    ['control-bits', 'REG-5'],
  ),
  ...inFeature(
    'Bus',
    ['frames', 'SER-1 SER-2', 'setting drive'],
    ['reading', 'BUS-10', 'destructive-read'],
    ['cs0', 'BUS-6'],
    ['bus-timing', 'BUS-1 BUS-2 BUS-3 BUS-4', 'drive'],
    ['ale', 'BUS-7 BUS-8 BUS-9', 'drive cs0 bus-timing'],
    ['other-modes', 'SER-3', 'frames drive'],
    ['frame-ends', 'SER-4 SER-5', 'frames'],
    ['idle-clock', 'SER-6', 'frames'],
  ),
  ...inFeature('Registers', ['unused-bits', 'REG-2'], ['impossible-digits', 'REG-3']),
  ...inFeature('RESET', ['reset-digits', 'RESET-3']),
  ...inFeature('Rate', ['rate', 'OSC-1', 'control-bits']),
  ...inFeature('Time of day', ['seconds', 'CNT-1'], ['minutes', 'CNT-2'], ['hours', 'HOUR-1', 'mode-bit']),
  ...inFeature(
    'Calendar',
    ['days', 'CAL-1 HOUR-1'],
    ['month-ends', 'CAL-2 CAL-3 CAL-1', 'days'],
    ['february', 'CAL-4 CAL-5', 'days CAL-2+CAL-3'],
    ['months', 'CAL-2 CAL-3 CAL-6'],
    ['years', 'CAL-6'],
    ['overlong-months', 'CAL-7', 'days month-ends february'],
  ),
  ...inFeature('Weekday', ['weekday', 'CAL-8']),
  ...inFeature(
    '12-hour mode',
    ['12-hour', 'HOUR-3 HOUR-4', 'mode-bit morning'],
    ['hour-tens', 'HOUR-2 HOUR-5 HOUR-6', 'mode-bit stored-hours'],
    ['mode', 'MODE-1 MODE-2 MODE-3 MODE-4 MODE-5', 'mode-bit reset-bit morning 12-hour'],
  ),
  ...inFeature('Rate', ['accuracy', '', 'rate seconds'], ['divider', 'REG-8', 'control-bits']),
  ...inFeature(
    'STOP',
    ['stop', 'STOP-1', 'stop-bit'],
    ['stop-fraction', 'STOP-2 STOP-3', 'stop stop-bit reset-bit accuracy divider'],
  ),
  ...inFeature(
    'RESET',
    ['reset', 'RESET-1 RESET-4', 'reset-bit'],
    ['reset-fraction', 'RESET-2', 'reset stop-bit reset-bit accuracy divider'],
    ['short-reset', '', 'reset reset-fraction divider'],
  ),
  ...inFeature('HOLD', ['hold', 'HOLD-1 HOLD-2 HOLD-3 HOLD-4 HOLD-5', 'hold-bit divider']),
  ...inFeature(
    'BUSY',
    ['busy', 'BUSY-2 BUSY-5', 'hold-bit'],
    ['busy-without-hold', 'BUSY-1', 'hold-bit busy'],
    ['busy-timing', 'BUSY-3 BUSY-4 BUSY-6', 'hold-bit busy'],
  ),
  ...inFeature(
    'ADJ',
    ['adjust', 'ADJ-1 ADJ-2 ADJ-3', 'adjust-bit'],
    ['adjust-fraction', 'ADJ-4', 'adjust reset-fraction accuracy divider'],
    ['adjust-reset', 'ADJ-5', 'adjust reset'],
  ),
  ...inFeature('MASK', ['mask', 'MASK-1', 'ce']),
  ...inFeature('IRQ flag', ['clear', '', 'ce mask']),
  ...inFeature(
    'Periodic events',
    ['events', 'STDP-1 IRQ-1', 'ce mask clear accuracy'],
    ['pending', 'STDP-6', EVENTS],
    ['pulse', 'STDP-5 IRQ-5', EVENTS],
    ['periods', 'STDP-2 STDP-3 STDP-4', EVENTS],
    ['open-drain', 'STDP-8'],
  ),
  ...inFeature(
    'IRQ flag',
    ['flag-access', 'IRQ-2 IRQ-4 IRQ-7 IRQ-8 IRQ-9', EVENTS],
    ['pulse-clear', 'IRQ-3', `${EVENTS} flag-access`],
    ['lasting-flag', 'IRQ-6 IRQ-10', `${EVENTS} flag-access`],
  ),
  ...inFeature('MASK', ['masked-events', 'MASK-2 MASK-3', `${EVENTS} flag-access lasting-flag`]),
  ...inFeature('Periodic events', ['stray-events', 'STDP-7 STDP-9', `${EVENTS} periods flag-access`]),
  ...inFeature('ADJ', ['adjust-events', 'ADJ-6 ADJ-7 ADJ-8', `${EVENTS} periods flag-access lasting-flag adjust`]),
  ...inFeature(
    'RAM and flags',
    ['ram', 'RAM-1'],
    ['cal-hw', 'RAM-2 RAM-3', 'ram'],
    ['fo', 'FLAG-1 FLAG-2'],
    ['fr', 'FLAG-3 FLAG-4', 'frames rate'],
  ),
  ...inFeature('Registers', ['test', 'TEST-1 TEST-2', 'control-bits']),
  ...inFeature(
    'Standby',
    ['standby', 'CS-1 CS-4 CS-5', 'drive'],
    ['standby-hold', 'CS-2', 'hold-bit hold'],
    ['standby-reset', 'CS-3', 'reset-bit reset reset-fraction'],
  ),
  ...inFeature(
    'Crystal and supply',
    ['crystal', 'OSC-2 OSC-3 OSC-4 OSC-5', 'rate accuracy busy adjust'],
    ['supply', 'PWR-1 PWR-2', 'standby'],
  ),
  ...inFeature('Procedures', [
    'procedures',
    'USE-1 USE-2 USE-3',
    'setting hold busy busy-timing fr reset-fraction midnight days month-ends months years weekday',
  ]),
];

/** What the scoreboard sees and no check is about. */
export const UNEXPLAINED = { value: 'unexplained-value', event: 'unexplained-event' } as const;

export const findSubject = (id: string): Subject | undefined => SUBJECTS.find((subject) => subject.id === id);

export const subjectOf = (requirement: string | undefined): Subject | undefined =>
  SUBJECTS.find(({ requirements }) => requirements.some((id) => id === requirement));

/** Where a reader would look for a requirement, if not under its subject. */
const FEATURES: Readonly<Record<string, string | undefined>> = { 'IRQ-1': 'IRQ flag', 'HOUR-2': 'Time of day' };

export const featureOf = (requirement: string): string =>
  FEATURES[requirement] ?? subjectOf(requirement)?.feature ?? 'Registers';

const idsIn = (...features: string[]): string[] =>
  SUBJECTS.filter(({ feature }) => features.includes(feature)).map(({ id }) => id);

/** The subjects that are about STD.P and the IRQ flag. */
export const EVENT_SUBJECTS: readonly string[] = [
  'ce',
  'adjust-events',
  ...idsIn('MASK', 'IRQ flag', 'Periodic events').filter((id) => id !== 'open-drain'),
];

export const VALUE_SUBJECTS: readonly string[] = SUBJECTS.map(({ id }) => id).filter(
  (id) => id === 'ce' || !(EVENT_SUBJECTS.includes(id) || id === 'open-drain'),
);

/** The subjects that decide when an event is due. */
export const EVENT_TIMING: readonly string[] = idsIn('Rate', 'STOP', 'RESET', 'HOLD', 'ADJ', 'Time of day', 'Standby');
