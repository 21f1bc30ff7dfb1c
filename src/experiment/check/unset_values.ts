/**
 * Finds a value that C used before it was set, by running twice with memory filled differently.
 * Copying such a value, or sending it as padding, changes nothing that is compared.
 *
 * @module
 */
import { CodeMap } from "../../diagnosis/code_map.ts";
import { endingAt, type Finding } from "../../diagnosis/finding.ts";
import { type Deed, type Episode, EpisodeReader } from "../../diagnosis/recording/episodes.ts";
import { lineOf, quoted } from "../../diagnosis/source.ts";
import { eventName } from "../../engine/node_language.ts";
import type { Site } from "../../protocol/sites.ts";
import { formatSeconds } from "../../support/period.ts";
import type { Outcome } from "../runs/jobs.ts";
import { conduct, type Ending, proceed, type Trial } from "../runs/trial.ts";

/** As a number it is negative, as a flag true, and as a pointer wild. */
const FILL = 0xa5;
const MOST_EVENTS = 10_000;

type Run = Ending & { episodes: Episode[] };

async function episodesOf(trial: Trial, fill: number): Promise<Run> {
  const episodes: Episode[] = [];
  const reader = new EpisodeReader((sent) => sent, (episode) => episodes.push(episode));
  const ending = await conduct(
    { ...trial, options: { ...trial.options, fill } },
    {
      watch: ["messages", "frames", "handlers", "calls", "paths", "measurements"],
      onRecord: (record) => reader.record(record),
    },
    (simulation) =>
      proceed(simulation, {
        ...trial.horizon,
        events: Math.min(trial.horizon.events ?? Infinity, MOST_EVENTS),
      }),
  );
  reader.flush();
  return { ...ending, episodes };
}

function textOf(deed: Deed | undefined): string {
  return JSON.stringify({ ...deed, step: 0, header: 0, values: 0 });
}

/** The first branch that one of two paths took and the other did not. */
function firstFork(code: CodeMap, a: Episode, b: Episode): Site | undefined {
  const [ours, theirs] = [code.pathOf(a), new Set(code.pathOf(b))];
  return ours.find((site) =>
    site.kind === "arm" && !theirs.has(site) &&
    code.siblingsOf(site).some((other) => theirs.has(other))
  );
}

function compare({ scenario }: Trial, plain: Run, filled: Run): Outcome {
  const code = new CodeMap(scenario.programs.sites);
  const forks = new Map<number, Site>();
  for (const [index, other] of filled.episodes.entries()) {
    const own = plain.episodes[index];
    if (!own || own.node !== other.node || own.time !== other.time || plain.finding) break;
    const at = [...own.deeds.keys(), own.deeds.length].find((at) =>
      textOf(own.deeds[at]) !== textOf(other.deeds[at])
    );
    const crash = index === filled.episodes.length - 1 && !filled.finding?.costly
      ? filled.failure
      : undefined;
    const fork = firstFork(code, own, other) ?? firstFork(code, other, own);
    if (at === undefined && !crash) {
      if (fork && own.arrival?.fate !== "corrupted") forks.getOrInsert(own.node, fork);
      continue;
    }
    // A weak checksum may miss damage for one filling and not for the other.
    if (own.arrival?.fate === "corrupted") break;
    const deed = at === undefined ? undefined : other.deeds[at] ?? own.deeds[at];
    const call = deed && code.siteOf(other.deeds.includes(deed) ? other : own, deed);
    const place = fork ?? crash?.stack[0] ?? call ?? forks.get(own.node);
    const use = fork ? "decided a branch" : crash ? "was used" : "changed a call of the API";
    const handler = `${scenario.network.nodes[own.node].name}'s ${
      own.event ? eventName(scenario, own.node, own.event) : "handler"
    }`;
    const finding: Finding = {
      name: "UNSET_VALUE",
      sentence:
        `a value that was never set ${use}${place ? ` (${lineOf(place)})` : ""} in ${handler} at ${
          formatSeconds(own.time)
        }: ` +
        `when new variables and blocks start as other bytes than zeros, ${
          crash ? `it fails: ${crash.message}` : "that handler does something else"
        }`,
      time: own.time,
      place: place && quoted(place, scenario.texts),
      replay: [
        { name: "fill", value: String(FILL) },
        ...crash ? [] : [{ name: "timeline" }, endingAt(own.time)],
      ],
    };
    return { finding };
  }
  const [fork] = forks.values();
  return {
    notes: {
      unset: fork &&
        `a value that was never set decided the branch at ${
          lineOf(fork)
        }, though no call of the API changed`,
    },
  };
}

export async function findUnsetValue(trial: Trial): Promise<Outcome> {
  const plain = await episodesOf(trial, 0);
  const outcome = compare(trial, plain, await episodesOf(trial, FILL));
  if (!outcome.finding && !outcome.notes?.unset) return {};
  if (trial.options.machine?.closed) return outcome;
  // A protocol that keeps a file may differ from one run to the next, whatever its memory holds.
  const control = compare(trial, plain, await episodesOf(trial, 0));
  return control.finding || control.notes?.unset ? {} : outcome;
}
