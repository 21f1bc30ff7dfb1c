/**
 * Gives the code for one source file, from the cache if it can.
 *
 * @module
 */
import { Cache } from "../../../support/cache.ts";
import { InputError, reason } from "../../../support/errors.ts";
import { VERSION } from "../../../support/version.ts";
import { OURS } from "../code.ts";
import type { Additions, Transpiled } from "./transpiled.ts";

/** Part of the cache's key. Raise it when the same source would give another result. */
const FORMAT = 9;

function fromJson(source: string, file: string): Transpiled {
  try {
    const text = JSON.stringify(JSON.stringify(JSON.parse(source)));
    return {
      code: `${OURS}.exports.default = JSON.parse(${text});`,
      reach: { builtIns: false, slabs: false, globalObject: false },
      assigned: [],
      sites: [],
      imports: [],
      exports: ["default"],
    };
  } catch (error) {
    throw new InputError(`${file}: ${reason(error)}`);
  }
}

/** The result is cached, because loading the parser takes longer than a short simulation. */
export async function transpile(
  source: string,
  file: string,
  additions: Additions = {},
): Promise<Transpiled> {
  if (file.endsWith(".json")) return fromJson(source, file);
  const cache = new Cache("typescript");
  const key = `${FORMAT} ${VERSION} ${JSON.stringify(additions)} ${
    /\.m?js$/i.test(file)
  }\n${source}`;
  const cached = await cache.read(key);
  if (cached) return JSON.parse(new TextDecoder().decode(cached));
  const result = (await import("./translate.ts")).translate(source, file, additions);
  await cache.write(key, new TextEncoder().encode(JSON.stringify(result)));
  return result;
}
