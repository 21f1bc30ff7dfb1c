/**
 * Turns one source file into CommonJS with the same line numbers.
 *
 * @module
 */
import configuration from "../../../../deno.json" with { type: "json" };
import { Cache } from "../../../support/cache.ts";
import { InputError, reason } from "../../../support/errors.ts";
import { type Linkage, linkageOf } from "./linkage.ts";
import { type Reach, reachOf } from "./sharing.ts";
import { needsFieldsMoved, refusalIn, rewrite, usesGlobalObject } from "./syntax.ts";
import { type Parsed, placeOf, type Token, tokensOf } from "./tokens.ts";

export interface Transpiled extends Linkage {
  code: string;
  usesGlobalObject: boolean;
  reach: Reach;
  hasProbes?: boolean;
}

/** Part of the cache's key. Raise it when the same source would give another result. */
const FORMAT = 7;

function mistakeIn(source: string, file: string, error: unknown): InputError {
  const { loc } = error as { loc?: { line: number; column: number } };
  const problem = reason(error).replace(/ \(\d+:\d+\)$/, "");
  if (!loc) return new InputError(`${file}: ${problem}`);
  const lines = source.trimEnd().split("\n");
  if (loc.line > lines.length) {
    const place = { file, line: lines.length, sourceLine: lines.at(-1) };
    return new InputError("the file ends too soon; is a closing bracket missing?", place);
  }
  const sourceLine = lines[loc.line - 1];
  const advice = /[‘’“”]/.test(sourceLine ?? "") ? "; curly quotes must be straight ones" : "";
  return new InputError(problem + advice, { file, ...loc, sourceLine });
}

function fromJson(source: string, file: string): string {
  try {
    const data = `JSON.parse(${JSON.stringify(JSON.stringify(JSON.parse(source)))})`;
    return `exports.__esModule = true; exports.default = ${data};`;
  } catch (error) {
    throw mistakeIn(source, file, error);
  }
}

async function translate(source: string, file: string, inspect: boolean): Promise<Transpiled> {
  const { transform } = await import("sucrase");
  const { parse } = await import("sucrase/dist/parser/index.js");
  try {
    const parsed = parse(source, false, true, false) as Parsed;
    const tokens = tokensOf(source, parsed);
    const [token, problem] = refusalIn(tokens, source) ?? [];
    if (token) throw new InputError(problem!, placeOf(token, source, file));
    const codeOf = (text: string, itsTokens: Token[]): string =>
      transform(rewrite(itsTokens, text), {
        transforms: ["typescript", "imports"],
        disableESTransforms: !needsFieldsMoved(tokens),
      }).code;
    const code = codeOf(source, tokens);
    const reach = reachOf(tokens);
    const plain = {
      code,
      reach,
      usesGlobalObject: usesGlobalObject(tokens),
      ...linkageOf(tokens, code),
    };
    const probed = inspect && (await import("./probes.ts")).withProbes(source, tokens, parsed);
    if (!probed) return plain;
    const probedTokens = tokensOf(probed, parse(probed, false, true, false) as Parsed);
    return { ...plain, code: codeOf(probed, probedTokens), hasProbes: true };
  } catch (error) {
    throw error instanceof InputError ? error : mistakeIn(source, file, error);
  }
}

/** The result is cached, because loading the transpiler takes longer than a short simulation. */
export async function transpile(
  source: string,
  file: string,
  inspect = false,
): Promise<Transpiled> {
  if (file.endsWith(".json")) {
    return {
      code: fromJson(source, file),
      usesGlobalObject: false,
      reach: { builtIns: false, slabs: false },
      imports: [],
      exports: ["default"],
    };
  }
  const cache = new Cache("typescript");
  const key = `${FORMAT} ${configuration.version} ${configuration.imports.sucrase} ${inspect}\n` +
    source;
  const cached = await cache.read(key);
  if (cached) return JSON.parse(new TextDecoder().decode(cached));
  const result = await translate(source, file, inspect);
  await cache.write(key, new TextEncoder().encode(JSON.stringify(result)));
  return result;
}
