/**
 * Passes on what protocols write to the standard streams. A pipe gets it byte for byte; a terminal,
 * or anyone who runs a stranger's protocol, gets nothing that could move the cursor.
 *
 * @module
 */
import type { Scenario } from "../../engine/scenario/scenario.ts";
import { coloursOnly, PLAIN_COLOURS } from "../../support/formats.ts";
import { Echo } from "../terminal/echo.ts";
import type { Terminal } from "../terminal/terminal.ts";

export interface ProtocolStream {
  print(node: number, bytes: Uint8Array): void;
  finish(): void;
}

type Write = (content: string | Uint8Array) => void;

// deno-lint-ignore no-control-regex
const UNFINISHED_ESCAPE = /\x1b(\[[\d;:]{0,64})?$/;

function verbatim(write: Write): ProtocolStream {
  return { print: (_, bytes) => write(bytes), finish(): void {} };
}

function tamed(write: Write): ProtocolStream {
  const decoder = new TextDecoder();
  let held = "";
  let coloured = false;
  return {
    print(_, bytes): void {
      const text = held + decoder.decode(bytes, { stream: true });
      held = UNFINISHED_ESCAPE.exec(text)?.[0] ?? "";
      const shown = coloursOnly(text.slice(0, text.length - held.length));
      const lastEscape = shown.lastIndexOf("\x1b");
      if (lastEscape >= 0) coloured = !shown.startsWith(PLAIN_COLOURS, lastEscape);
      write(shown);
    },
    finish(): void {
      if (coloured) write(PLAIN_COLOURS);
      coloured = false;
    },
  };
}

export function streamsFor(
  { network, policy: { sandbox } }: Scenario,
  terminal: Terminal,
): Record<"stdout" | "stderr", ProtocolStream> {
  const out: Write = (content) => terminal.out(content);
  const err: Write = (content) => terminal.err(content);
  return {
    stdout: sandbox || Deno.stdout.isTerminal() ? tamed(out) : verbatim(out),
    // Our reports go here too, so a stranger's lines carry their node's name.
    stderr: sandbox ? new Echo(network, err) : terminal.interactive ? tamed(err) : verbatim(err),
  };
}
