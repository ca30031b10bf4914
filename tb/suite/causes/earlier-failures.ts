import type { Finding } from '../../verdict/report';

/** Tells a job what has failed before it, in the same way however many jobs run at once. */
export class EarlierFailures {
  private readonly errors: Promise<readonly Finding[]>[] = [];
  private readonly settle: ((errors: readonly Finding[]) => void)[] = [];

  constructor(jobs: number) {
    for (let i = 0; i < jobs; i++) this.errors.push(new Promise((resolve) => this.settle.push(resolve)));
  }

  ended(job: number, errors: readonly Finding[]): void {
    this.settle[job](errors);
  }

  /** Jobs that ask do not wait for each other, so their own failures do not count. */
  async blockerOf(job: number, requirements?: readonly string[]): Promise<string | undefined> {
    this.ended(job, []);
    const touches = ({ requirement = '', rule }: Finding): boolean =>
      rule !== 'simulation' &&
      (requirements?.some((id) => id === requirement || requirement.startsWith(`${id}-`)) ?? true);
    return (await Promise.all(this.errors.slice(0, job))).flat().find(touches)?.scenario;
  }
}
