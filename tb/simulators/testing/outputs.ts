import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Holds clock.v and clock.vhd, and what each tool wrote for them under the flags that rtc-tb gives it. */
export const OUTPUTS = join(__dirname, 'outputs');

export const outputOf = (name: string) => readFileSync(join(OUTPUTS, `${name}.txt`), 'utf8');
