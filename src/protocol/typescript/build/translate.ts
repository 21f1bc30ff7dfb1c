/**
 * Turns one source file into the body of a function, with the same line numbers.
 *
 * @module
 */
import { InputError } from "../../../support/errors.ts";
import { OURS } from "../code.ts";
import { Edits } from "./edits.ts";
import { eraseTypes } from "./erase.ts";
import { link } from "./linkage.ts";
import { lower } from "./lower.ts";
import { addLoops } from "./loops.ts";
import { addPaths } from "./paths.ts";
import { addProbes } from "./probes.ts";
import { type Refusal, refusalIn, refusalOf, waitingIn } from "./refusals.ts";
import { reachOf } from "./sharing.ts";
import { type Additions, placeOf, type Transpiled } from "./transpiled.ts";
import { canImport, isWritten, type ParseError, type Tree, treeOf } from "./tree.ts";
import { variablesOf } from "./variables.ts";

function errorOf(refusal: Refusal, source: string, file: string): InputError {
  const end = source.trimEnd().length;
  if (refusal.start >= end) {
    const { line, sourceLine } = placeOf({ start: end, text: "" }, source, file);
    const problem = "the file ends too soon; is a closing bracket missing?";
    return new InputError(problem, { file, line, sourceLine });
  }
  const place = placeOf(refusal, source, file);
  const advice = /[‘’“”]/.test(place.sourceLine!) ? "; curly quotes must be straight ones" : "";
  return new InputError(refusal.problem + advice, { ...place, length: place.length || 1 });
}

function parse(source: string, file: string): Tree {
  try {
    return treeOf(source, !/\.m?js$/i.test(file));
  } catch (error) {
    if (error instanceof RangeError) throw new InputError(`${file}: its code is nested too deeply`);
    throw error instanceof SyntaxError
      ? errorOf(refusalOf(error as ParseError), source, file)
      : error;
  }
}

export function translate(source: string, file: string, additions: Additions): Transpiled {
  const tree = parse(source, file);
  const variables = variablesOf(tree);
  const refusal = refusalIn(tree, variables);
  if (refusal) throw errorOf(refusal, source, file);
  const edits = new Edits(tree.text);
  eraseTypes(tree, edits);
  lower(tree, variables, edits);
  const { start, ...linkage } = link(tree, variables, edits);
  const probes = additions.probes ? addProbes(tree, variables, edits) : undefined;
  const sites = additions.paths
    ? addPaths(tree, variables, edits)
    : additions.loops
    ? addLoops(tree, edits)
    : [];
  const code = `${start}${probes ?? ""}${edits}\n${OURS}.end(${!linkage.exports});`;
  // The sandbox rests on this, so the result is checked rather than trusted.
  if (canImport(code)) {
    throw new InputError(`${file}: it has a form of import that is not supported`);
  }
  return {
    ...linkage,
    code,
    reach: reachOf(tree, variables),
    assigned: variables.globals.filter(isWritten).map(({ name }) => name),
    sites,
    hasProbes: probes !== undefined,
    waiting: waitingIn(tree, variables),
  };
}
