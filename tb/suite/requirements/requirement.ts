import type { Part } from '../../../model/parts/part';
import type { Feature } from '../../verdict/features';

/** The section of each datasheet that states it. A part whose datasheet is not listed is not held to it. */
export type Sources = Readonly<Partial<Record<Part['datasheet'], string>>>;

export interface Requirement {
  readonly id: string;
  readonly text: string;
  readonly sources: Sources;
  /** It follows from the cited section or from known use, but is not stated in so many words. */
  readonly inferred?: boolean;
  /** The datasheets on whose parts a device that differs gets only a warning, each with the reason. */
  readonly warning?: Sources;
  /** A device that leaves this out is not held to it. */
  readonly feature?: Feature;
  /** A second feature through which it shows. The device must then leave out both. */
  readonly orFeature?: Feature;
  /** The checker's rules that test it. */
  readonly rules?: readonly string[];
  /** Narrows it to some of the parts of those datasheets. */
  readonly when?: (part: Part) => boolean;
}

export const requirement = (
  id: string,
  text: string,
  sources: Sources,
  more: Partial<Requirement> = {},
): Requirement => ({
  id,
  text,
  sources,
  ...more,
});

export const oki = (section: string): Sources => ({ MSM62X42B: section });
/** The two parallel Epson manuals share their headings. */
export const epson = (section: string): Sources => ({ 'RTC-62421': section, 'RTC-72421': section });
export const serial = (section: string): Sources => ({ 'RTC-4513': section });
export const parallel = (okiSection: string, epsonSection: string): Sources => ({
  ...oki(okiSection),
  ...epson(epsonSection),
});
export const everywhere = (text: string): Sources => family(text, text, text);
export const family = (okiSection: string, epsonSection: string, serialSection: string): Sources => ({
  ...parallel(okiSection, epsonSection),
  ...serial(serialSection),
});

/** The feature whose omission frees a device from it. */
export const omittedFeature = (
  { feature, orFeature }: Requirement,
  omits: ReadonlySet<Feature>,
): Feature | undefined => (feature && omits.has(feature) && omits.has(orFeature ?? feature) ? feature : undefined);

/** Why a device that differs gets only a warning as this part, if it does. */
export const warningOn = ({ warning }: Requirement, part: Part): string | undefined => warning?.[part.datasheet];

export const appliesTo = ({ sources, when }: Requirement, part: Part): boolean =>
  part.datasheet in sources && (when?.(part) ?? true);
