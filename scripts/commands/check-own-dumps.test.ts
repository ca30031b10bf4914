import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { InputError } from '../../model/input-error';
import { findPart } from '../../model/parts';
import { scratch } from '../../tb/support/testing/cli';
import { modelDevice } from '../../tb/bench/model-device';
import type { Finding } from '../../tb/verdict/report';
import { runScenario } from '../../tb/suite/run-scenario';
import { runsOn } from '../../tb/suite/scenario';
import { SCENARIOS } from '../../tb/suite/scenarios';
import { checkCapture } from '../../tb/capture/check-capture';

const { dir, file } = scratch();
const CUTS_PER_DUMP = 1;

const errorsOf = (findings: readonly Finding[]) =>
  findings.filter(({ severity }) => severity === 'error').map(({ side, rule }) => `${side} ${rule}`);

/** The same dump as if recording had begun at one of its timestamps. */
function startingAt(dump: string, choice: number) {
  const [header, ...steps] = dump.split(/^(?=#\d)/m);
  const first = choice % steps.length;
  const values = new Map<string, string>();
  for (const step of steps.slice(0, first + 1)) {
    for (const line of step.split('\n')) if (/^[^#$]/.test(line)) values.set(line.slice(-1), line);
  }
  const [stamp] = steps[first].split('\n');
  return `${header}${stamp}\n${[...values.values()].join('\n')}\n${steps.slice(first + 1).join('')}`;
}

describe.each(['MSM6242B', 'RTC-72421', 'RTC-4513'])('%s', (name) => {
  const part = findPart(name);

  test.each(SCENARIOS.filter((it) => runsOn(it, part)))('the dump of $name', async (it) => {
    const live = await runScenario(it, { part, device: modelDevice(part), artifacts: { dir, waves: true } });
    live.release(true);
    const path = live.result.artifacts!.vcd!;
    const liveErrors = errorsOf([...live.findings, ...live.incidental]);
    if (live.result.transactions === 0) return expect(checkCapture(path, { part })).rejects.toThrow('no access found');
    const { findings, transactions } = await checkCapture(path, { part });
    expect([errorsOf(findings).sort(), transactions]).toEqual([liveErrors.sort(), live.result.transactions]);

    const dump = readFileSync(path, 'latin1');
    for (const choice of fc.sample(fc.noBias(fc.nat()), { seed: dump.length, numRuns: CUTS_PER_DUMP })) {
      const cut = startingAt(dump, choice);
      const report = await checkCapture(file('cut.vcd', cut), { part }).catch((error: InputError) => {
        expect(error.message).toContain('no access found');
      });
      const alarms = errorsOf(report?.findings ?? []).filter((error) => !liveErrors.includes(error));
      expect(alarms, `from ${/^#\d+/m.exec(cut)}: ${report?.findings.map(({ message }) => message)}`).toEqual([]);
    }
  });
});
