import type { Report } from '../verdict/report';
import type { Target } from './options';

/** `rtc-tb run` cannot reach a JavaScript model, and would replay on the reference model instead. */
export function withoutReplays(report: Report, { model }: Target): Report {
  if (model) for (const { artifacts } of report.scenarios) delete artifacts?.replay;
  return report;
}
