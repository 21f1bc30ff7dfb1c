/**
 * Tells the user how a protocol failed. The first lines are cnet's, which its users know.
 *
 * @module
 */
import { explainFailure } from "../diagnosis/explanation.ts";
import { type Failure, handlerName, signalLine } from "../engine/failure.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import type { StackFrame } from "../protocol/binding.ts";
import { excerpt } from "../support/errors.ts";
import { indented, oneLine, printable } from "../support/formats.ts";
import { formatSeconds } from "../support/period.ts";

function placeOf({ file, line, column }: StackFrame): string {
  return [file, line, column].filter((part) => part).join(":");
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
  const text = code ? `${code}: ${message}` : message;
  // Unless it starts with the name of an error, what a protocol throws could pass for a line of ours.
  const isBare = kind === "exception"
    ? !/^(\w*Error|thrown): /.test(text)
    : code && !/^ER_/.test(code);
  return [`${oneLine(parts.filter((part) => part).join(", "))} -`, isBare ? `  ${text}` : text];
}

/** The whole report, ending in a newline. A plain `exit` needs none. `replay` is a command. */
export function formatFailure(
  failure: Failure,
  scenario: Scenario,
  replay?: string,
): string {
  if (failure.kind === "exit") return "";
  const { stack, seed, time } = failure;
  const { cause, place, advice } = explainFailure(failure, scenario);
  const lines = headline(failure).map(indented);
  if (cause) lines.push(oneLine(cause));
  const source = place && excerpt(place);
  if (source) lines.push(printable(source.slice(1)));
  for (const caller of stack) {
    lines.push(
      `  at ${
        oneLine(caller.function ? `${caller.function} (${placeOf(caller)})` : placeOf(caller))
      }`,
    );
  }
  const handler = handlerName(failure);
  if (handler) {
    lines.push(`  in ${handler} at ${formatSeconds(time)}${replay ? "" : `, with seed ${seed}`}`);
    if (replay) lines.push(`  to replay this run: ${replay}`);
  }
  if (advice) lines.push(`  ${advice}`);
  return `${lines.join("\n")}\n`;
}
