/**
 * Tells the user how a protocol failed. The first lines are cnet's, which its users know.
 *
 * @module
 */
import { type Failure, handlerName } from "../engine/failure.ts";
import type { Scenario } from "../engine/scenario.ts";
import type { StackFrame } from "../protocol/binding.ts";
import { excerpt } from "../support/errors.ts";
import { formatSeconds } from "../support/period.ts";
import { readText } from "../support/text.ts";
import { explainRefusal } from "./refusal.ts";

function placeOf({ file, line, column }: StackFrame): string {
  return [file, line, column].filter((part) => part).join(":");
}

/** cnet's line for a signal. */
export function signalLine(signal: number, handler: string | undefined): string {
  return `cnet: caught signal number ${signal}${
    handler ? ` while (last) handling ${handler}` : ""
  }`;
}

function headline(failure: Failure): string[] {
  const { kind, message, code, time, node, stack: [frame] } = failure;
  if (kind === "signal") return [signalLine(failure.signal ?? 11, handlerName(failure)), message];
  if (kind === "hang") return [`${handlerName(failure)} never returned: look for an endless loop`];
  const parts = [
    `Error @${time}usec${node ? ` while executing ${node.name}` : ""}`,
    frame && `file ${frame.file}`,
    frame?.line && `line ${frame.line}`,
    frame?.function && `function ${frame.function}()`,
  ];
  return [`${parts.filter((part) => part).join(", ")} -`, code ? `${code}: ${message}` : message];
}

/**
 * The text of the line that a frame points to. A protocol can name any file as its own, so only
 * the files that it was built from are read.
 */
export function sourceLineOf(frame: StackFrame, sources: readonly string[]): string | undefined {
  const tail = frame.file.replaceAll("\\", "/").replace(/^(\.\.?\/)+/, "").replace(/^\/?/, "/");
  const path = sources.find((source) => `/${source.replaceAll("\\", "/")}`.endsWith(tail));
  try {
    return path && frame.line ? readText(path).split("\n")[frame.line - 1] : undefined;
  } catch {
    return undefined;
  }
}

/** The whole report, ending in a newline. A plain `exit` needs none. */
export function formatFailure(
  failure: Failure,
  { network, sources }: Pick<Scenario, "network" | "sources">,
): string {
  if (failure.kind === "exit") return "";
  const { refusal, stack, seed, time } = failure;
  const lines = headline(failure);
  if (refusal) lines.push(explainRefusal(refusal, network));
  const [frame] = stack;
  const source = frame?.line &&
    excerpt({ ...frame, line: frame.line, sourceLine: sourceLineOf(frame, sources) });
  if (source) lines.push(source.slice(1));
  for (const caller of stack) {
    lines.push(
      `  at ${caller.function ? `${caller.function} (${placeOf(caller)})` : placeOf(caller)}`,
    );
  }
  const handler = handlerName(failure);
  if (handler) {
    lines.push(`  in ${handler} at ${formatSeconds(time)}; to replay this run, use -S ${seed}`);
  }
  return `${lines.join("\n")}\n`;
}
