/**
 * Adds to the core's account of failed calls what only the engine knows: languages and lines.
 *
 * @module
 */
import { Counter } from "../../core-wasm/assembly/abi.ts";
import type { Core } from "../core/core.ts";
import { failureIn, talliedFailures } from "../core/failed_calls.ts";
import type { Dialect, ErrorName } from "../core/names.ts";
import type { Sighting } from "../core/record_reader.ts";
import type { CallFailure, SourceLine } from "../core/records.ts";
import type { Fault } from "../protocol/binding.ts";
import { unitOf } from "./node_language.ts";
import type { Scenario } from "./scenario/scenario.ts";

/** A call that failed, with what is needed to word it as its caller would. Plain data. */
export interface FailedCall extends CallFailure {
  /** The language's id. */
  language: string;
  dialect?: Dialect;
}

/** The latest of the failures that one call has had for one reason, in one of a node's handlers. */
export interface FailingCall extends FailedCall {
  count: number;
  /** The time of the first. */
  first: number;
  /** Each line at which it was seen to fail. Few failures are looked at, so some may be missing. */
  lines: SourceLine[];
}

/** What cnet called some errors before version 3. */
const OLD_NAMES: Partial<Record<ErrorName, string>> = {
  ER_BADTIMERID: "ER_BADTIMER",
  ER_CORRUPTFRAME: "ER_CORRUPTDATA",
  ER_DUPLICATEMSG: "ER_OUTOFSEQ",
  ER_MISSINGMSG: "ER_OUTOFSEQ",
};

export function withLanguage(scenario: Scenario, failure: CallFailure): FailedCall {
  const { language, built: { dialect } } = unitOf(scenario, failure.node);
  return { ...failure, language: language.id, ...dialect && { dialect } };
}

export class FailingCalls {
  /** By tally. */
  readonly #lines = new Map<number, SourceLine[]>();

  constructor(readonly core: Core, readonly scenario: Scenario) {}

  see({ tally, place }: Sighting): void {
    const lines = this.#lines.get(tally) ?? [];
    if (!place || lines.some(({ file, line }) => file === place.file && line === place.line)) {
      return;
    }
    this.#lines.set(tally, [...lines, place]);
  }

  all(): FailingCall[] {
    return talliedFailures(this.core).map(({ tally, count, first, ...failure }) => ({
      ...withLanguage(this.scenario, failure),
      count,
      first,
      lines: this.#lines.get(tally) ?? [],
    }));
  }

  /** The call whose error a fault reports: the last to fail, in this handler and with that error. */
  behind({ kind, code }: Fault): FailedCall | undefined {
    const failure = failureIn(this.core, this.core.counters[Counter.Events]);
    if (kind !== "check" || !code || !failure) return undefined;
    const matches = code === failure.error || code === OLD_NAMES[failure.error];
    return matches ? withLanguage(this.scenario, failure) : undefined;
  }
}
