import { coloursOnly, PLAIN_COLOURS } from "../../support/formats.ts";
import type { Network } from "../../topology/mod.ts";

/** A line longer than this is shown in pieces, so that none can grow without end. */
const LONGEST_LINE = 8192;

type LineForm = (node: number, text: string) => string;

/** The labs pass a prefix to Python's `print`, which puts a space before anything that follows. */
export const LAB_FORM: LineForm = (node, text) => `[${node}]: ${text && ` ${text}`}`;

/** Shows the nodes' text as whole lines, each after its node's name or in another `form`. */
export class Echo {
  readonly #unfinished = new Map<number, { text: string; decoder: TextDecoder }>();
  readonly #decoder = new TextDecoder();

  constructor(
    readonly network: Network,
    readonly write: (text: string) => void,
    readonly form: LineForm = (node, text) => `${network.nodes[node].name}: ${text}`,
  ) {}

  print(node: number, bytes: Uint8Array): void {
    const whole = bytes.at(-1) === 0x0a;
    // A character may be split between two calls, so an unfinished line has its own decoder.
    const { text, decoder } = this.#unfinished.get(node) ??
      { text: "", decoder: whole ? this.#decoder : new TextDecoder() };
    const lines = (text + decoder.decode(bytes, { stream: !whole })).split("\n");
    if (lines.at(-1)!.length > LONGEST_LINE) lines.push("");
    const rest = lines.pop()!;
    for (const line of lines) this.#show(node, line);
    if (whole) this.#unfinished.delete(node);
    else this.#unfinished.set(node, { text: rest, decoder });
  }

  /** Shows the lines that never ended. */
  finish(): void {
    for (const [node, { text }] of this.#unfinished) if (text !== "") this.#show(node, text);
    this.#unfinished.clear();
  }

  #show(node: number, line: string): void {
    const text = coloursOnly(line);
    const ending = text.includes("\x1b") && !text.endsWith(PLAIN_COLOURS) ? PLAIN_COLOURS : "";
    this.write(`${this.form(node, text)}${ending}\n`);
  }
}
