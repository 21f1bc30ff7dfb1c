/**
 * Turns one source file into CommonJS with the same line numbers.
 *
 * @module
 */
import configuration from "../../../deno.json" with { type: "json" };
import { Cache } from "../../support/cache.ts";
import { InputError, reason } from "../../support/errors.ts";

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

/** The result is cached, because loading the transpiler takes longer than a short simulation. */
export async function transpile(source: string, file: string): Promise<string> {
  if (file.endsWith(".json")) return fromJson(source, file);
  const cache = new Cache("typescript");
  const key = `${configuration.version} ${configuration.imports.sucrase}\n${source}`;
  const cached = await cache.read(key);
  if (cached) return new TextDecoder().decode(cached);
  const { transform } = await import("sucrase");
  let code: string;
  try {
    code =
      transform(source, { transforms: ["typescript", "imports"], disableESTransforms: true }).code;
  } catch (error) {
    throw mistakeIn(source, file, error);
  }
  await cache.write(key, new TextEncoder().encode(code));
  return code;
}
