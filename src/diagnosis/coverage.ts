/**
 * What of a protocol's code some runs reached.
 *
 * @module
 */
import type { ArmSite, FunctionSite, Site } from "../protocol/sites.ts";
import { counted, listOf, oneLine } from "../support/formats.ts";
import { decisionOf } from "./code_map.ts";
import { lineOf } from "./source.ts";

/** No run of `check` raises these. */
const INTERACTIVE = /^(drawFrame|keyboardReady|debug\d|updateGui|periodic|reboot|shutdown)$/;
const MOST_NAMED = 6;

function abridged(items: string[], noun: string): string {
  const more = items.length - MOST_NAMED;
  return listOf(more > 1 ? [...items.slice(0, MOST_NAMED), counted(more, noun)] : items);
}

export class Coverage {
  /** A file that several programs have counts once. */
  readonly #visits = new Map<Site, number>();

  /** `runs` has each run's visits to each site. */
  constructor(sites: Site[], runs: number[][]) {
    const firsts = new Map<string, Site>();
    sites.forEach((site, index) => {
      const { file, line, column, kind } = site;
      const first = firsts.getOrInsert(
        [file, line, column, kind, "choice" in site && site.choice].join(),
        site,
      );
      const visits = runs.reduce((sum, run) => sum + run[index], 0);
      this.#visits.set(first, (this.#visits.get(first) ?? 0) + visits);
    });
  }

  /** The handlers and branches that never ran, apart from what lies inside them. Empty if all did. */
  get unreached(): string {
    const sites = [...this.#visits.keys()],
      missed = sites.filter((site) => this.#visits.get(site) === 0);
    const made = new Set(
      sites.flatMap((site) =>
        site.kind === "arm" && this.#visits.get(site) ? decisionOf(site) : []
      ),
    );
    const handlers = missed.filter((site): site is FunctionSite =>
      site.kind === "function" && site.handles !== undefined && !INTERACTIVE.test(site.handles)
    ).map((site) =>
      `the ${site.handles || oneLine(site.name)} handler at ${lineOf(site)}`.replace("  ", " ")
    );
    const arms = missed.filter((site): site is ArmSite =>
      site.kind === "arm" && made.has(decisionOf(site))
    );
    const lines = [
      ...new Set(
        arms.flatMap(({ file, bodyLine }) => bodyLine ? lineOf({ file, line: bodyLine }) : []),
      ),
    ];
    return [
      handlers.length > 0 && abridged(handlers, "other handler"),
      lines.length > 0 &&
      `the ${lines.length > 1 ? "branches" : "branch"} at ${abridged(lines, "other line")}`,
    ].filter((part) => part).join("; ");
  }

  /** As LCOV's tracefile. Only the lines that have a site are listed. */
  get lcov(): string {
    return [...Map.groupBy(this.#visits, ([{ file }]) => file)].map(([file, entries]) => {
      const [lines, totals] = [new Map<number, number>(), new Map<string, number>()];
      const reach = (line: number, visits: number): unknown =>
        lines.set(line, Math.max(lines.get(line) ?? 0, visits));
      const arms = entries.filter((entry): entry is [ArmSite, number] => entry[0].kind === "arm");
      for (const [arm, visits] of arms) {
        totals.set(decisionOf(arm), (totals.get(decisionOf(arm)) ?? 0) + visits);
      }
      for (const [site, visits] of entries) {
        reach(site.line, site.kind === "arm" ? totals.get(decisionOf(site))! : visits);
        if (site.kind === "arm" && site.bodyLine) reach(site.bodyLine, visits);
      }
      const functions = entries.flatMap(([site, visits]) =>
        site.kind === "function"
          ? {
            line: site.line,
            visits,
            name: `${
              oneLine(site.name).replaceAll(",", " ") || "anonymous"
            }:${site.line}:${site.column}`,
          }
          : []
      );
      const blocks = [...totals.keys()];
      const hits = (counts: Iterable<number>): number =>
        [...counts].filter((count) => count > 0).length;
      return [
        `SF:${oneLine(file)}`,
        ...functions.map(({ line, name }) => `FN:${line},${name}`),
        ...functions.map(({ visits, name }) => `FNDA:${visits},${name}`),
        `FNF:${functions.length}`,
        `FNH:${hits(functions.map(({ visits }) => visits))}`,
        ...arms.map(([arm, visits], index) =>
          `BRDA:${arm.line},${blocks.indexOf(decisionOf(arm))},${index},${
            totals.get(decisionOf(arm)) ? visits : "-"
          }`
        ),
        `BRF:${arms.length}`,
        `BRH:${hits(arms.map(([, visits]) => visits))}`,
        ...[...lines].sort(([a], [b]) => a - b).map(([line, visits]) => `DA:${line},${visits}`),
        `LF:${lines.size}`,
        `LH:${hits(lines.values())}`,
        "end_of_record\n",
      ].join("\n");
    }).join("");
  }
}
