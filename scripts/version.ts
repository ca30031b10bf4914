import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The build puts this file one folder deeper than the checkout does. */
export const packageRoot = (): string =>
  join(__dirname, existsSync(join(__dirname, '../package.json')) ? '..' : '../..');

export function packageVersion(): string {
  return (JSON.parse(readFileSync(join(packageRoot(), 'package.json'), 'utf8')) as { version: string }).version;
}
