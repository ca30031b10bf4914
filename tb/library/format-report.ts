import type { Report } from '../verdict/report';
import { terminalReport } from '../report/terminal';

/** The text that the command line prints, without colour. It is for people, and its wording may change. */
export function formatReport(report: Report): string {
  return terminalReport(report, { colour: false });
}
