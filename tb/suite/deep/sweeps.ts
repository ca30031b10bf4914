import type { Part } from '../../../model/parts/part';
import { CARRIES } from './carries';
import { CENTURY } from './century';
import { CONTROLS } from './controls';
import { HELD_LINES } from './held-lines';
import { ENDURANCE } from './long-waits';
import { NEIGHBOURS } from './neighbours';
import { RACES } from './races';
import { SEARCH } from './search';
import type { Sweep } from './sweep';
import { TRAFFIC } from './traffic';
import { WRITES } from './writes';

/** Those whose failures are plainest come first. */
export const sweepsOn = (part: Part): Sweep[] =>
  [
    ...WRITES,
    NEIGHBOURS,
    HELD_LINES,
    ...CONTROLS,
    ...CARRIES,
    ...CENTURY,
    ...ENDURANCE,
    TRAFFIC,
    ...RACES,
    ...SEARCH,
  ].filter(({ when }) => when?.(part) ?? true);
