// One run of `verify --watch`. It is started ahead of time, so that a save finds the code loaded.
import '../../tb/rtl';
import '../commands/verify';
import { PASSED } from '../exit-status';
import { runCommandLine } from '../program';
import { beginWatchedRun } from './watch';

// That is also how a save ends it. Leaving by `exit` ends its tools and removes its temporary files.
process.on('disconnect', () => process.exit(PASSED));
process.once('message', (words: string[]) => {
  process.channel?.unref();
  beginWatchedRun();
  void runCommandLine(words);
});
