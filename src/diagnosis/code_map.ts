/**
 * What the sites of a scenario's code can lead to.
 *
 * @module
 */
import type { ArmSite, Callee, Effect, Site } from "../protocol/sites.ts";
import type { Deed, Episode } from "./recording/episodes.ts";

const EFFECTS: Partial<Record<Deed["type"], Effect>> = {
  sent: "@send",
  delivered: "@deliver",
  refused: "@deliver",
  generated: "@take",
  enabled: "@enable",
  disabled: "@disable",
  started: "@start",
  stopped: "@stop",
};

export function decisionOf({ file, line, decision }: ArmSite): string {
  return `${file} ${line} ${decision}`;
}

export class CodeMap {
  /** What the functions of each name call. */
  readonly #calls = new Map<string, Callee[]>();
  readonly #arms: Map<string, ArmSite[]>;

  constructor(readonly sites: Site[]) {
    for (const site of sites) {
      if (site.kind === "function") this.#calls.getOrInsert(site.name, []).push(...site.calls);
    }
    this.#arms = Map.groupBy(sites.filter((site) => site.kind === "arm"), decisionOf);
  }

  pathOf({ path }: Pick<Episode, "path">): Site[] {
    return path.map((number) => this.sites[number - 1]);
  }

  /** The other ways out of the same decision. */
  siblingsOf(arm: ArmSite): ArmSite[] {
    return this.#arms.get(decisionOf(arm))!.filter((other) => other !== arm);
  }

  /** Whether any of these calls could have this effect. */
  mayCause(callees: Callee[], effect: Effect): boolean {
    const reached = new Set(callees);
    for (const callee of reached) {
      if (callee === effect) return true;
      const calls = this.#calls.get(callee.replace(/^\./, ""));
      if (!calls && !/^[.@]/.test(callee)) return true;
      calls?.forEach((next) => reached.add(next));
    }
    return false;
  }

  /** The call that did something, if the build reported it. */
  siteOf(
    episode: Pick<Episode, "path">,
    { type, step }: Pick<Deed, "type" | "step">,
  ): Site | undefined {
    const last = this.pathOf(episode).slice(0, step).findLast(({ kind }) => kind === "call");
    return last?.kind === "call" && last.callee === EFFECTS[type] ? last : undefined;
  }
}
