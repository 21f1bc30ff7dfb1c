/**
 * What is kept of a source file once it has been read.
 *
 * @module
 */
import type { Place } from "../../../support/errors.ts";
import type { Reach } from "../code.ts";
import type { LocalSite } from "../../sites.ts";

/** What a build adds to the code. */
export interface Additions {
  probes?: boolean;
  paths?: boolean;
  loops?: boolean;
}

/** A stretch of a source file. */
export interface Span {
  start: number;
  text: string;
}

export interface Import {
  specifier: string;
  from: Span;
  /** Not if only types are imported. */
  isLoaded: boolean;
  /** What is asked for. One that is not `needed` is unused, or used only as a type. */
  names: (Span & { name: string; needed: boolean })[];
  /** For `export * from`. */
  passesAllOn: boolean;
}

export interface Linkage {
  imports: Import[];
  /** Values and types alike. Absent if the module fills in `exports` itself. */
  exports?: string[];
}

export interface Transpiled extends Linkage {
  code: string;
  reach: Reach;
  /** The globals that it assigns to. */
  assigned: string[];
  hasProbes?: boolean;
  sites: LocalSite[];
  /** The first thing that waits for a promise, or makes one. */
  waiting?: Span;
}

export function placeOf({ start, text }: Span, source: string, file: string): Place {
  const before = source.slice(0, start).split("\n");
  const [line, column] = [before.length, before.at(-1)!.length + 1];
  const length = text.split("\n")[0].length;
  return { file, line, column, length, sourceLine: source.split("\n")[line - 1] };
}
