/**
 * Names the branch at which a handler gave up doing something: the first at which it parts from the
 * handlers that did do it, or, with none to compare, the last at which it still could have.
 *
 * @module
 */
import type { ArmSite, Effect, Site } from "../../protocol/sites.ts";
import { counted, listOf, oneLine } from "../../support/formats.ts";
import { decisionOf } from "../code_map.ts";
import { deedsOf } from "../recording/episodes.ts";
import type { Deed, Episode } from "../recording/recording.ts";
import { lineOf } from "../source.ts";
import type { Clues } from "./clues.ts";

/** What a handler should have done. */
export interface Goal {
  effects: Effect[];
  /** As in "could have sent it on". */
  done: string;
  /** Handlers that did as much, and the words for what they did. */
  examples: Episode[];
  examplesDid?: string;
}

export interface Parting {
  episode: Episode;
  arm: ArmSite;
  /** The `return` or the like that it led straight to. */
  exit?: Site & { kind: "exit" };
  /** `new` if no example took this arm, and `usual` if some did. */
  standing: "new" | "usual" | "alone";
}

const PAST = {
  return: "returned",
  continue: "went on to the loop's next turn",
  break: "broke off",
};
const MOST_EXAMPLES = 5000;
const MOST_GUARDS = 2;

function choiceWords({ choice, isLoop }: ArmSite): string {
  if (isLoop) return "the loop's body never ran";
  return /^(true|false)$/.test(choice)
    ? `the condition was ${choice}`
    : `the switch went to ${oneLine(choice)}`;
}

/** The arms of a handler's path that passed over a way to one of these effects. */
function armsAgainst({ code }: Clues, path: Site[], effects: Effect[]): ArmSite[] {
  return path.filter((site) => site.kind === "arm").filter((arm) =>
    effects.some((effect) => code.mayCause(arm.skips, effect)) &&
    !(arm.isLoop && code.siblingsOf(arm).some((other) => path.includes(other)))
  );
}

/** Of several episodes, the first that parts from the examples is named, or else the last. */
export function partingOf(clues: Clues, episodes: Episode[], goal: Goal): Parting | undefined {
  const { code } = clues;
  const taken = new Set(goal.examples.slice(0, MOST_EXAMPLES).flatMap((one) => code.pathOf(one)));
  const met = new Set(
    taken.values().flatMap((site) => site.kind === "arm" ? [decisionOf(site)] : []),
  );
  const at = (episode: Episode, arm: ArmSite, standing: Parting["standing"]): Parting => {
    const path = code.pathOf(episode), rest = path.slice(path.lastIndexOf(arm) + 1);
    // It may call something first, such as a function that prints.
    const next = rest.find((site) => site.kind !== "call" && site.kind !== "function");
    const isOwn = next?.kind === "exit" && next.file === arm.file && next.line >= arm.line &&
      arm.bodyLine !== undefined && next.line <= arm.bodyLine + 6;
    return { episode, arm, standing, exit: isOwn ? next : undefined };
  };
  for (const episode of episodes) {
    const arm = armsAgainst(clues, code.pathOf(episode), goal.effects)
      .find((arm) => !taken.has(arm) && met.has(decisionOf(arm)));
    if (arm) return at(episode, arm, "new");
  }
  const episode = episodes.at(-1);
  const arm = episode && armsAgainst(clues, code.pathOf(episode), goal.effects).at(-1);
  return arm && at(episode!, arm, taken.has(arm) ? "usual" : "alone");
}

/** Whether a handler went on to do more, so that the branch only chose what kind of thing to do. */
export function isDispatch({ code }: Clues, { episode, arm }: Parting): boolean {
  const at = code.pathOf(episode).lastIndexOf(arm);
  return episode.deeds.some((deed) =>
    deed.step > at && /^(stopped|enabled|delivered)$/.test(deed.type)
  );
}

/** Cites a parting, with a remark on it. Gives its line, in brackets after a space. */
export function citeParting(clues: Clues, parting: Parting | undefined, goal: Goal): string {
  if (!parting) return "";
  const { episode, arm, exit, standing } = parting;
  const handler = `${clues.name(episode.node)}'s handler`;
  const where = `${lineOf(arm)}, where ${choiceWords(arm)}`;
  const left = exit && exit.line !== arm.line
    ? ` and it ${PAST[exit.word]} at ${lineOf(exit)}`
    : "";
  const counters = deedsOf([episode], "measured").filter(({ counter }) => counter);
  const counts = [...new Set(counters.map(({ name }) => `"${oneLine(name)}"`))];
  const examples = counted(goal.examples.length, "time");
  clues.remarks.push(
    (standing === "new"
      ? `compared with the ${examples} when a handler ${goal.examplesDid}, ${handler} first went another way at ${where}`
      : `the last branch at which ${handler} could have ${goal.done} is at ${where}`) +
      left + (counts.length > 0 ? `; that handler counted ${listOf(counts)}` : ""),
  );
  clues.cite(episode);
  if (counters.length > 0) clues.deeds.add(counters.at(-1)!);
  const line = clues.citeLine(exit ?? arm);
  clues.citeLine(arm);
  return line;
}

export function nameParting(clues: Clues, episodes: Episode[], goal: Goal): string {
  return citeParting(clues, partingOf(clues, episodes, goal), goal);
}

/** The loop around the last of a handler's calls that could have this effect, once it has ended. */
export function endedLoopOf(
  { code }: Clues,
  episode: Episode,
  effect: Effect,
): ArmSite | undefined {
  return code.pathOf(episode).filter((site) => site.kind === "arm")
    .findLast(({ isLoop, skips }) => isLoop && code.mayCause(skips, effect));
}

/**
 * For something that a handler should not have done: remarks on the branch where it parts from the
 * handlers that did not, or else on the tests that it passed on its way.
 */
export function nameGuards(
  clues: Clues,
  episode: Episode,
  deed: Deed | undefined,
  goal: Goal,
  most = MOST_GUARDS,
): void {
  const { code } = clues;
  const guards = code.pathOf(episode).slice(0, deed?.step).filter((site) => site.kind === "arm")
    .filter((arm) =>
      !arm.isLoop &&
      code.siblingsOf(arm).some(({ skips }) =>
        goal.effects.some((effect) => code.mayCause(skips, effect))
      )
    );
  const taken = new Set(goal.examples.slice(0, MOST_EXAMPLES).flatMap((one) => code.pathOf(one)));
  const arm = guards.find((arm) =>
    !taken.has(arm) && code.siblingsOf(arm).some((other) => taken.has(other))
  );
  if (arm) return void citeParting(clues, { episode, arm, standing: "new" }, goal);
  const lines = [...new Set(guards.map(lineOf))].slice(-most);
  if (lines.length === 0) return;
  clues.remarks.push(
    `before it ${goal.done}, ${clues.name(episode.node)}'s handler passed the ${
      lines.length > 1 ? "tests" : "test"
    } at ${listOf(lines)}`,
  );
  for (const guard of guards.slice(-most)) clues.citeLine(guard);
}
