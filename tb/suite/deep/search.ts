import { Random } from '../../../model/kernel/random';
import { range } from '../scenarios/shared';
import { timeText } from './host';
import { anyMove, CONTEXTS, type Move, Player } from './moves';
import { hasFailed, type Sweep, sweep, type SweepContext } from './sweep';

const SEARCHES = 4;
const SEQUENCES = 150;
const MOST_MOVES = 24;
const CANDIDATES = 64;

/** A run up to the move that first showed something. Playing it again puts device and scoreboard back there. */
interface Snapshot {
  readonly moves: readonly Move[];
  /** The points that it was new for. */
  readonly points: readonly number[];
  tries: number;
}

/** `passes` has how many moves have passed each point. */
function nextSequence(random: Random, snapshots: readonly Snapshot[], passes: Uint32Array): Move[] {
  const fresh = (count: number): Move[] => range(1, count).map(() => anyMove(random));
  if (snapshots.length === 0 || random.integer(0, 3) === 0) return fresh(12);
  // What lies beyond the rarest points is the least known.
  const cost = ({ points, tries }: Snapshot): number => (1 + tries) * Math.min(...points.map((point) => passes[point]));
  const chosen = range(1, CANDIDATES)
    .map(() => random.pick(snapshots))
    .reduce((a, b) => (cost(b) < cost(a) ? b : a));
  chosen.tries++;
  const moves = chosen.moves.slice(-(MOST_MOVES - 6));
  const place = random.integer(0, moves.length - 1);
  if (random.integer(0, 2) === 0)
    moves.splice(place, random.integer(0, 1), {
      ...anyMove(random),
      ...(random.integer(0, 1) ? { kind: moves[place].kind } : {}),
    });
  return [...moves, ...fresh(6)];
}

/** Without a netlist nothing is ever new, and the sequences are plainly random. */
async function search({ device, trial, seed, part, combinations }: SweepContext, index: number): Promise<void> {
  const random = new Random(Math.imul(seed, 7919) + index);
  const traced = device.logic?.traced();
  const passes = new Uint32Array(device.logic?.count().length ?? 0);
  const seen = new Uint8Array(passes.length * CONTEXTS);
  const snapshots: Snapshot[] = [];
  // A serial access is several times the work.
  for (let left = part.bus === 'serial' ? SEQUENCES / 2 : SEQUENCES; left > 0; left--) {
    const moves = nextSequence(random, snapshots, passes);
    const body: Parameters<typeof trial>[1] = async (rtc) => {
      const player = new Player(rtc);
      await rtc.setTime(timeText(moves[0].moment, true));
      for (const [place, move] of moves.entries()) {
        if (hasFailed(rtc)) return;
        const play = (): Promise<void> => player.perform(move).then(() => rtc.bench.settle());
        const points = await (traced?.trace(play) ?? play().then(() => []));
        if (move.choice % 4 > 0) await player.look();
        const contexts = player.contextsOf(move);
        const isNew = (point: number): boolean => contexts.some((context) => !seen[point * CONTEXTS + context]);
        const novel = points.filter(isNew);
        for (const point of points) passes[point]++;
        for (const point of novel) for (const context of contexts) seen[point * CONTEXTS + context] = 1;
        if (novel.length > 0) snapshots.push({ moves: moves.slice(0, place + 1), points: novel, tries: 0 });
      }
      await player.finish();
    };
    await trial('a legal host makes random accesses', body, traced?.device);
  }
  for (const [combination, isSeen] of seen.entries()) if (isSeen) combinations.add(combination);
}

export const SEARCH: readonly Sweep[] = range(1, SEARCHES).map((index) =>
  sweep(
    `search/${index}`,
    { reliesOn: ['HOUR', 'MODE', 'CAL', 'HOLD', 'BUSY', 'ADJ', 'RESET', 'STDP', 'IRQ', 'MASK', 'CS', 'RAM', 'FLAG'] },
    (context) => search(context, index),
  ),
);
