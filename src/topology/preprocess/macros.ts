/**
 * Macro definition and expansion, by the rules of C.
 *
 * @module
 */

import { grouped } from "../../support/digits.ts";
import { LIMITS } from "../limits.ts";
import { isName, spell, type Token } from "./scanner.ts";

/** Throws the error for a mistake in the directive or macro call being handled. */
export type Fail = (problem: string) => never;

/** The text that follows a macro's name, from which its arguments may come. */
export interface Following {
  /** Takes the next token if it is `(`. */
  acceptBracket(): boolean;
  next(): Token | undefined;
}

interface Macro {
  name: string;
  /** Each parameter's index, by name; absent for an object-like macro. */
  parameters?: Map<string, number>;
  variadic: boolean;
  body: Token[];
  /** True while its expansion is being read. */
  active: boolean;
}

/** Tokens waiting to be read, last first. A macro among them marks the end of its expansion. */
type Pending = (Token | Macro)[];

/** Stands for an empty argument beside `##`. */
const NOTHING: Token = { text: "", isName: false, spaced: false };

/** The macros in force. */
export class Macros {
  readonly #macros = new Map<string, Macro>();
  #work = 0;
  #depth = 0;

  constructor(private readonly fail: Fail) {}

  has(name: string): boolean {
    return this.#macros.has(name);
  }

  undefine(name: string): void {
    this.#macros.delete(name);
  }

  /** Defines a macro from the tokens after `#define`. */
  define(tokens: Token[]): void {
    const [name, bracket] = tokens;
    if (!name?.isName || name.text === "defined") this.fail("expected the name of a macro");
    const macro: Macro = { name: name.text, variadic: false, body: tokens.slice(1), active: false };
    if (bracket?.text === "(" && !bracket.spaced) this.#takeParameters(macro);
    const { body, parameters } = macro;
    if (body[0]?.text === "##" || body.at(-1)?.text === "##") {
      this.fail('"##" needs something on each side');
    }
    if (
      parameters && body.some(({ text }, i) => text === "#" && !parameters.has(body[i + 1]?.text))
    ) {
      this.fail('"#" must be followed by a parameter');
    }
    this.#macros.set(macro.name, macro);
  }

  #takeParameters(macro: Macro): void {
    const end = macro.body.findIndex(({ text }) => text === ")");
    if (end === -1) this.fail(`expected ")" after the parameters of ${macro.name}`);
    const list = spell(macro.body.slice(1, end));
    const names = list === "" ? [] : list.split(",").map((name) => name.trim());
    macro.variadic = list.endsWith("...");
    if (macro.variadic) names.push(names.pop()!.slice(0, -3).trim() || "__VA_ARGS__");
    macro.parameters = new Map(names.map((name, index) => [name, index]));
    if (!names.every(isName) || macro.parameters.size < names.length) {
      this.fail(`the parameters of ${macro.name} must be different names, separated by commas`);
    }
    macro.body = macro.body.slice(end + 1);
  }

  /** Expands every macro in `tokens`. In a `condition`, `defined NAME` becomes 1 or 0. */
  expand(tokens: readonly Token[], following?: Following, condition: boolean = false): Token[] {
    if (++this.#depth > LIMITS.nesting) {
      this.fail(`macro calls are nested more than ${LIMITS.nesting} deep`);
    }
    const pending: Pending = tokens.toReversed();
    const result: Token[] = [];
    for (let token = this.#take(pending); token; token = this.#take(pending)) {
      const macro = token.isName && !token.frozen ? this.#macros.get(token.text) : undefined;
      if (condition && token.text === "defined") {
        result.push(this.#defined(pending));
      } else if (!macro || (macro.parameters && !this.#acceptBracket(pending, following))) {
        result.push(token);
      } else {
        this.#charge(token);
        const args = macro.parameters ? this.#arguments(macro, pending, following) : [];
        const replacement = this.#substitute(macro, macro.body, args, []);
        if (replacement.length > 0) replacement[0] = respaced(replacement[0], token.spaced);
        macro.active = true;
        pending.push(macro);
        for (let i = replacement.length - 1; i >= 0; i--) pending.push(replacement[i]);
      }
    }
    this.#depth--;
    return result;
  }

  #peek(pending: Pending): Token | undefined {
    for (; pending.length > 0; pending.pop()) {
      const item = pending[pending.length - 1];
      if ("text" in item) return item;
      item.active = false;
    }
    return undefined;
  }

  #take(pending: Pending): Token | undefined {
    const token = this.#peek(pending);
    pending.pop();
    const isOwnName = token?.isName && this.#macros.get(token.text)?.active;
    return isOwnName ? { ...token, frozen: true } : token;
  }

  #acceptBracket(pending: Pending, following?: Following): boolean {
    const next = this.#peek(pending);
    if (!next) return following?.acceptBracket() ?? false;
    return next.text === "(" && pending.pop() !== undefined;
  }

  #defined(pending: Pending): Token {
    const bracketed = this.#acceptBracket(pending);
    const name = this.#take(pending);
    if (!name?.isName || (bracketed && this.#take(pending)?.text !== ")")) {
      this.fail('expected "defined(NAME)" or "defined NAME"');
    }
    return { text: this.has(name.text) ? "1" : "0", isName: false, spaced: true };
  }

  #arguments(macro: Macro, pending: Pending, following?: Following): Token[][] {
    const wanted = macro.parameters!.size;
    const args: Token[][] = [[]];
    for (let depth = 0;;) {
      const token = this.#take(pending) ?? following?.next();
      if (!token) this.fail(`the call of macro ${macro.name} is never closed with ")"`);
      this.#charge(token);
      if (token.text === "(") depth++;
      if (token.text === ")" && depth-- === 0) break;
      const separates = depth === 0 && !(macro.variadic && args.length === wanted);
      if (token.text === "," && separates) args.push([]);
      else args[args.length - 1].push(token);
    }
    if (macro.variadic && args.length === wanted - 1) args.push([]);
    if (wanted === 0 && args.length === 1 && args[0].length === 0) return [];
    if (args.length === wanted) return args;
    const count = macro.variadic ? `at least ${wanted - 1}` : wanted;
    this.fail(`macro ${macro.name} takes ${count} argument(s), but is given ${args.length}`);
  }

  /** `body` with its parameters replaced. `expanded` remembers the arguments once expanded. */
  #substitute(macro: Macro, body: Token[], args: Token[][], expanded: Token[][]): Token[] {
    const result: Token[] = [];
    const restIsEmpty = macro.variadic && args[args.length - 1].length === 0;
    for (let i = 0; i < body.length; i++) {
      const pasted = body[i].text === "##" && i + 1 < body.length;
      if (pasted) i++;
      const token = body[i];
      this.#charge(token);
      const index = macro.parameters?.get(token.text);
      let piece = [token];
      if (token.text === "#" && macro.parameters) {
        piece = [stringify(args[macro.parameters.get(body[++i].text)!])];
      } else if (token.text === "__VA_OPT__" && macro.variadic) {
        const end = this.#closingBracket(body, i + 1);
        piece = restIsEmpty ? [] : this.#substitute(macro, body.slice(i + 2, end), args, expanded);
        i = end;
      } else if (index !== undefined) {
        const raw = pasted || body[i + 1]?.text === "##";
        piece = raw ? args[index] : expanded[index] ??= this.expand(args[index]);
      }
      // GNU C's `, ## __VA_ARGS__` joins nothing: it drops the comma before an empty list.
      const isCommaRule = pasted && macro.variadic && index === args.length - 1 &&
        result.at(-1)?.text === ",";
      if (isCommaRule && restIsEmpty) result.pop();
      const first = piece[0] ?? NOTHING;
      const joins = pasted && !isCommaRule;
      result.push(joins ? paste(result.pop() ?? NOTHING, first) : respaced(first, token.spaced));
      if (result[result.length - 1].text !== token.text) this.#charge(result[result.length - 1]);
      for (let j = 1; j < piece.length; j++) {
        this.#charge(piece[j]);
        result.push(piece[j]);
      }
    }
    return result.filter(({ text }) => text !== "");
  }

  #closingBracket(body: Token[], opening: number): number {
    for (let i = opening, depth = 0; body[opening]?.text === "(" && i < body.length; i++) {
      this.#charge(body[i]);
      if (body[i].text === "__VA_OPT__") break;
      if (body[i].text === "(") depth++;
      if (body[i].text === ")" && --depth === 0) return i;
    }
    this.fail("expected __VA_OPT__(...), with no other inside it");
  }

  #charge(token: Token): void {
    this.#work += 1 + (token.text.length >> 3);
    if (this.#work <= LIMITS.macroTokens) return;
    this.fail(`macros expand to too much: the limit is ${grouped(LIMITS.macroTokens)} tokens`);
  }
}

function respaced(token: Token, spaced: boolean): Token {
  return token.spaced === spaced ? token : { ...token, spaced };
}

function stringify(tokens: Token[]): Token {
  return { text: `"${spell(tokens).replace(/["\\]/g, "\\$&")}"`, isName: false, spaced: false };
}

/** Any two tokens can be joined, since a topology's words, like `gw-1`, are not C's. */
function paste(left: Token, right: Token): Token {
  const text = left.text + right.text;
  return { text, isName: isName(text), spaced: left.spaced };
}
