import type { Job, Outcome } from "./jobs.ts";
import { Died, Runner } from "./runner.ts";

/** Shares `items` among `lanes`, each doing one at a time. After an error no more are begun. */
export async function inLanes<Lane, Item>(
  lanes: Lane[],
  items: Iterable<Item>,
  work: (item: Item, lane: Lane) => Promise<void>,
): Promise<void> {
  const queue = items[Symbol.iterator]();
  const errors: unknown[] = [];
  await Promise.all(lanes.map(async (lane) => {
    for (let next; errors.length === 0 && !(next = queue.next()).done;) {
      await work(next.value, lane).catch((error) => errors.push(error));
    }
  }));
  if (errors.length > 0) throw errors[0];
}

interface Pool {
  sandbox: boolean;
  stop: AbortSignal;
}

/** Gives `work` some runners, and ends their processes afterwards. */
export async function withRunners<T>(
  { count, sandbox, stop, builder }: Pool & { count: number; builder?: Runner },
  work: (runners: Runner[]) => Promise<T>,
): Promise<T> {
  const runners: Runner[] = [];
  try {
    while (runners.length < count) runners.push(new Runner(sandbox, stop, builder));
    return await work(runners);
  } finally {
    await Promise.all(runners.map((runner) => runner.close()));
  }
}

/**
 * Gives each item runners of its own, so that nothing a protocol leaves behind can touch another.
 * `jobs` runners are at work at a time, and `most` on one item. Items that follow one another share
 * a builder, which runs no protocol, so that the compilers are loaded once for them all.
 */
export async function eachApart<Item>(
  items: Item[],
  { jobs, most, ...pool }: Pool & { jobs: number; most: number },
  work: (item: Item, runners: Runner[]) => Promise<void>,
): Promise<void> {
  const abreast = Math.min(jobs, items.length);
  await withRunners({ ...pool, count: items.length > abreast ? abreast : 0 }, (builders) => {
    const lanes = Array.from({ length: abreast }, (_, lane) => ({
      ...pool,
      count: Math.min(Math.ceil((jobs - lane) / abreast), most),
      builder: builders.at(lane),
    }));
    return inLanes(
      lanes,
      items,
      (item, lane) => withRunners(lane, (runners) => work(item, runners)),
    );
  });
}

/** The death of its process is one more way for a run to fail. */
export async function outcomeOf(
  runner: Runner,
  job: Job & { task: "measure" | "judge" | "findUnset" },
): Promise<Outcome> {
  try {
    return await runner.run<"measure" | "judge" | "findUnset">(job);
  } catch (error) {
    if (error instanceof Died) return { finding: error.finding };
    throw error;
  }
}
