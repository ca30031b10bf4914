import { InvalidArgumentError, Option } from 'commander';
import { isBefore, nsBetween, parseDuration, ZERO } from '../model/kernel/time';

export const partOption = (remark: string = ''): Option =>
  new Option('--part <name>', `the chip, such as MSM6242B, 72421 or RTC-4513${remark}`);
export const requiredPartOption = (): Option => partOption(' (required)').makeOptionMandatory();
export const jsonOption = (): Option => new Option('--json', 'print one JSON object and nothing else');
export const forceOption = (): Option =>
  new Option('--force', 'replace files that rtc-tb did not write, or that were edited since');

/** For a flag that may be given several times. */
export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function integerFrom(lowest: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) < lowest || Number(text) > 2 ** 31 - 1) {
      throw new InvalidArgumentError(`It must be a whole number from ${lowest} to ${2 ** 31 - 1}.`);
    }
    return Number(text);
  };
}

/** Gives nanoseconds. */
export function durationUpTo(longest: string): (text: string) => number {
  return (text) => {
    try {
      if (!isBefore(parseDuration(longest), parseDuration(text))) return nsBetween(ZERO, parseDuration(text));
    } catch (error) {
      throw new InvalidArgumentError(`${(error as Error).message}.`);
    }
    throw new InvalidArgumentError(`It must be at most ${longest}.`);
  };
}
