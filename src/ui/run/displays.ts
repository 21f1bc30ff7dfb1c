/**
 * What each node shows: its place, state and lights on the map, and its text and buttons.
 *
 * @module
 */
import { stripVTControlCharacters } from "node:util";
import { DEBUG_BUTTONS, LEDS } from "../../../core-wasm/assembly/abi.ts";
import type { NodeStateName, SimulationRecord } from "../../core/records.ts";
import type { Network } from "../../topology/mod.ts";
import type { Look } from "../wire.ts";

const MOST_TEXT = 16_384;
const LEAST_TEXT = 1024;
/** Shared among the nodes, in characters. */
const TEXT_BUDGET = 16 * 2 ** 20;
const LONGEST_LABEL = 40;

interface Display {
  look: Look;
  revision: number;
  buttons: string[];
  quiet: boolean;
  bootedAt: number;
  text: string;
  decoder?: TextDecoder;
}

export class Displays {
  /** Grows with each change to a look. */
  revision = 0;
  readonly #displays: Display[];
  readonly #textLimit: number;
  #inButtonHandler = false;

  constructor({ nodes }: Network, quiet: boolean) {
    this.#textLimit = Math.max(LEAST_TEXT, Math.min(MOST_TEXT, TEXT_BUDGET / nodes.length));
    this.#displays = nodes.map(({ x, y }, node) => ({
      look: { node, x, y, state: "unbooted", leds: [], down: [] },
      revision: 0,
      buttons: Array(DEBUG_BUTTONS).fill(""),
      quiet,
      bootedAt: 0,
      text: "",
    }));
  }

  looksSince(revision: number): Look[] {
    if (revision === this.revision) return [];
    return this.#displays.filter((display) => display.revision > revision).map(({ look }) => look);
  }

  stateOf(node: number): NodeStateName {
    return this.#displays[node].look.state;
  }

  windowOf(node: number): Pick<Display, "text" | "buttons" | "quiet" | "bootedAt"> {
    const { text, buttons, quiet, bootedAt } = this.#displays[node];
    // A page would show the colour codes meant for a terminal as litter.
    return { text: stripVTControlCharacters(this.#tail(text)), buttons, quiet, bootedAt };
  }

  setQuiet(node: number, quiet: boolean): void {
    this.#displays[node].quiet = quiet;
  }

  keepChoicesOf(other: Displays): void {
    other.#displays.forEach(({ quiet }, node) => this.setQuiet(node, quiet));
  }

  record(record: SimulationRecord): void {
    const display = this.#displays[record.node];
    const { look } = display;
    switch (record.type) {
      case "enter":
      case "leave":
        this.#inButtonHandler = record.type === "enter" && record.event.startsWith("debug");
        return;
      case "print":
        if (display.quiet && !this.#inButtonHandler) return;
        display.text += (display.decoder ??= new TextDecoder()).decode(record.bytes, {
          stream: true,
        });
        if (display.text.length > 2 * this.#textLimit) display.text = this.#tail(display.text);
        return;
      case "clear":
        display.text = "";
        return;
      case "debugString":
        display.buttons[record.button] = record.text.slice(0, LONGEST_LABEL);
        return;
      case "nodeState":
        if (record.state === "running" && look.state !== "paused") display.bootedAt = record.time;
        look.state = record.state;
        break;
      case "linkState":
        look.down = look.down.filter((link) => link !== record.link);
        if (!record.up) look.down.push(record.link);
        break;
      case "moved":
        [look.x, look.y] = [record.x, record.y];
        break;
      case "led":
        if (look.leds.length === 0) look.leds = Array(LEDS).fill("");
        look.leds[record.led] = record.colour.slice(0, LONGEST_LABEL);
        break;
      case "wlanColour":
        look.signalColour = record.colour.slice(0, LONGEST_LABEL);
        break;
      default:
        return;
    }
    display.revision = ++this.revision;
  }

  /** The last lines that fit. */
  #tail(text: string): string {
    if (text.length <= this.#textLimit) return text;
    const tail = text.slice(-this.#textLimit);
    return tail.slice(tail.slice(0, 200).indexOf("\n") + 1);
  }
}
