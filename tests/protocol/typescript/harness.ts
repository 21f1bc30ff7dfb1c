import type { Failure } from "../../../src/engine/failure.ts";
import { simulate, TWO_HOSTS } from "../../simulate.ts";

type Options = Parameters<typeof simulate>[2];

export const MODES = [{ isolate: false }, { isolate: true }];

/** On one line, so that the protocol's lines keep their numbers. */
const PRELUDE = "const tell = (...values) => console.log(JSON.stringify(values)); " +
  'function attempt(call) { try { return call() ?? "ok"; } catch (error) { return error.name; } }';

/** Runs a protocol that is given as text, which keeps its syntax as it is written. */
export function runText(source: string, options: Options = {}, topology = TWO_HOSTS) {
  const files = { "protocol.ts": PRELUDE + source, ...options.files };
  return simulate(topology, () => {}, { ...options, files });
}

export async function toldBy(...args: Parameters<typeof runText>) {
  return (await runText(...args)).told;
}

export function failureOf(...args: Parameters<typeof runText>): Promise<Failure> {
  return runText(...args).then(() => {
    throw new Error("the protocol did not fail");
  }, (error) => error.failure ?? Promise.reject(error));
}
