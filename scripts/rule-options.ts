import type { Command } from 'commander';
import { InputError } from '../model/input-error';
import type { Part } from '../model/parts/part';
import type { RuleSwitches } from '../tb/check/finding-log';
import { ruleIds } from '../tb/check/rule-results';
import { didYouMean } from '../tb/support/nearest';
import { collect } from './options';

export interface RuleOptions {
  strict?: boolean;
  off?: string[];
}

export function addRuleOptions(command: Command): Command {
  return command
    .option('--strict', "make the warnings about a host's habits errors")
    .option('--off <rule>', 'turn a rule off; takes a comma list and may be repeated', collect);
}

export function ruleSwitches(
  { strict, off = [] }: RuleOptions,
  part: Part,
  furtherIds: readonly string[] = [],
): RuleSwitches {
  const ids = [...ruleIds(part), ...furtherIds];
  const idOf = (name: string): string => {
    const id = ids.find((known) => known.toLowerCase() === name.trim().toLowerCase());
    if (id) return id;
    throw new InputError(`--off: the ${part.name} has no rule "${name}"${didYouMean(name, ids)}`);
  };
  return { strict, off: off.flatMap((list) => list.split(',')).map(idOf) };
}
