/**
 * Tells cnet 4's `-T FILE ... TOPOLOGY` from cnet 3's `-T TOPOLOGY ARGUMENT`.
 *
 * @module
 */
import { InputError } from "../../support/errors.ts";
import { statusOf } from "../../support/files.ts";
import { readStart, readText } from "../../support/text.ts";
import { Arguments } from "./arguments.ts";
import { isOn } from "./values.ts";

/** A trace starts with a handler's line. */
const TRACE = /^[^\s(]+\(EV_\w+,.* @\d/;
/** Even a topology with mistakes in it has a block, directive, comment, setting or node. */
const TOPOLOGY =
  /[{}]|^[ \t]*(#[ \t]*(include|define|if)|\/[/*]|[\w-]+[ \t]*=|(host|router|mobile) )/m;
const OUTPUT_DEVICE = /^(\/dev\/(null|stdout|stderr|tty|fd\/[12])|nul)$/i;

function isTrace(path: string): boolean {
  return TRACE.test(readStart(path) ?? "");
}

/** What cannot be examined, such as a pipe, may be one. */
function mayBeTopology(path: string): boolean {
  if (path === "-") return true;
  const status = statusOf(path);
  if (!status || OUTPUT_DEVICE.test(path)) return false;
  try {
    return !status.isFile || TOPOLOGY.test(readText(path));
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}

/** Takes the word after `-T` out of the operands, if it is no topology and the next one is. */
export function separateTraceFile(given: Arguments): { given: Arguments; traceFile?: string } {
  const [first, ...rest] = given.operands;
  if (given.leadingLetter !== "T" || rest.length === 0) return { given };
  if (given.has("random") || isOn(given, "objects")) return { given };
  const traces = isTrace(first) || (!mayBeTopology(first) && mayBeTopology(rest[0]));
  return traces ? { given: new Arguments(given.uses, rest), traceFile: first } : { given };
}
