/**
 * Builds every case of a sweep, so that mistakes show before any time is spent on runs.
 *
 * @module
 */
import { digest } from "../../support/cache.ts";
import { InputError } from "../../support/errors.ts";
import { readBytes } from "../../support/text.ts";
import { isChance } from "../../topology/mod.ts";
import type { Built, Limits } from "../runs/jobs.ts";
import { SAME_RUNS_SINCE } from "../runs/journal.ts";
import { inLanes } from "../runs/pool.ts";
import { Died, type Runner } from "../runs/runner.ts";
import { extend, withSeed } from "../runs/setup.ts";
import { casesOf, type Sweep } from "./sweep.ts";

export interface Prepared {
  /** The sweep, with its one profile spelt out. */
  sweep: Sweep;
  /** The same on any computer that has the same files. */
  fingerprint: string;
  warnings: string[];
}

function unusedMacros({ axes }: Sweep, contents: Uint8Array[]): string[] {
  const texts = contents.map((bytes) => new TextDecoder().decode(bytes).replaceAll("\0", ""));
  return axes
    .filter(({ kind, name }) => kind === "macro" && !texts.some((text) => text.includes(name)))
    .map(({ name }) =>
      `*** warning: neither the topology nor a protocol mentions the macro ${name}`
    );
}

/** A whole number is one in 2^n, which is seldom meant beside a percentage, or after a comma. */
function doubtfulChances({ axes }: Sweep): string[] {
  return axes.filter(({ kind, name }) => kind === "attribute" && isChance(name))
    .flatMap(({ name, values }) => {
      const wholes = values.filter((value) => /^0*[1-9]\d*$/.test(value));
      const padded = wholes.find((value) => value.startsWith("0"));
      const odd = padded ?? (values.some((value) => value.endsWith("%")) ? wholes[0] : undefined);
      if (odd === undefined) return [];
      const advice = padded
        ? `for a fraction, write 0.${padded}`
        : "give each percentage its own %";
      return `*** warning: in --vary ${name}, ${odd} means one frame in ${
        2 ** Number(odd)
      }; ${advice}`;
    });
}

export async function prepare(
  plan: Sweep,
  limits: Limits,
  runners: Runner[],
): Promise<Prepared> {
  const builds: Built[] = [];
  await inLanes(runners, casesOf(plan).entries(), async ([index, one], runner) => {
    const setup = withSeed(one.setup, plan.firstSeed);
    builds[index] = await runner.run({ task: "build", setup, limits }).catch((error) => {
      if (!(error instanceof Died)) throw error;
      throw new InputError(`cannot build ${one.protocol}: ${error.message}`);
    });
  });
  const warnings = [...new Set(builds.flatMap((built) => built.warnings))];
  const profiles = [...new Set(builds.map((built) => built.profile))];
  const isVaried = plan.axes.some(({ kind, name }) =>
    kind === "attribute" && /^profile$/i.test(name)
  );
  if (profiles.length > 1 && !isVaried) {
    warnings.push(
      `denet: alone, these protocols would get the profiles ${profiles.join(" and ")}; ` +
        "all use standard here, and --profile chooses another",
    );
  }
  const profile = profiles.length > 1 ? "standard" : profiles[0];
  const sweep = isVaried
    ? plan
    : { ...plan, setup: extend(plan.setup, { name: "profile", value: profile }) };

  const scripts = plan.setup.settings.flatMap(({ name, value }) => name === "script" ? value! : []);
  const paths = new Set([...builds.flatMap((built) => built.sources), ...scripts]);
  const contents = [...paths].map(readBytes);
  const digests = await Promise.all(contents.map(digest));
  const fingerprint = await digest(JSON.stringify([SAME_RUNS_SINCE, sweep, digests]));
  return {
    sweep,
    fingerprint,
    warnings: [...warnings, ...unusedMacros(plan, contents), ...doubtfulChances(plan)],
  };
}
