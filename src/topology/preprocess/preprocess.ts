/**
 * The built-in C preprocessor: directives, and the calls of macros in the text between them.
 *
 * @module
 */

import { InputError } from "../../support/errors.ts";
import { didYouMean } from "../../support/suggest.ts";
import { LIMITS } from "../limits.ts";
import type { MacroOption, TopologyOptions } from "../options.ts";
import {
  describe,
  looseText,
  mistake,
  quoted,
  type Source,
  type SourceFile,
  type Warn,
} from "../text/source.ts";
import { holds } from "./condition.ts";
import { Includes } from "./includes.ts";
import { type Fail, type Following, Macros } from "./macros.ts";
import { Output } from "./output.ts";
import { Scanner, spell, type Token } from "./scanner.ts";

const OPENERS = ["if", "ifdef", "ifndef"];
const BRANCHES = ["elif", "elifdef", "elifndef", "else", "endif"];
const OTHERS = ["include", "define", "undef", "error", "warning", "pragma", "line"];

/** An `#if` that has not met its `#endif`. */
interface Conditional {
  at: number;
  /** Whether the text of the current branch counts. */
  live: boolean;
  /** Whether every later branch is ruled out. */
  settled: boolean;
  hadElse: boolean;
}

/** The text of `file` with its directives obeyed and its macros expanded. */
export function preprocess(file: SourceFile, options: TopologyOptions, warn: Warn): Source {
  if (!options.macros?.length && !file.text.includes("#")) return file;
  return new Preprocessor(file, options, warn).run();
}

class Preprocessor {
  /** Errors are placed at the directive or macro call being handled. */
  #source: Source;
  #at = 0;
  #option?: MacroOption;
  /** As in cnet, `LINUX` is an ordinary word in a file that needs no preprocessing. */
  #needed: boolean;

  readonly #fail: Fail = (problem) => {
    if (this.#option) throw new InputError(`macro ${quoted(this.#option.name)}: ${problem}`);
    throw mistake(this.#source, this.#at, problem);
  };
  readonly #macros = new Macros(this.#fail);
  readonly #output = new Output();
  readonly #includes: Includes;

  constructor(
    private readonly main: SourceFile,
    private readonly options: TopologyOptions,
    private readonly warn: Warn,
  ) {
    this.#source = main;
    this.#needed = Boolean(options.macros?.length);
    this.#includes = new Includes(main, options, this.#fail);
  }

  run(): Source {
    for (this.#option of [{ name: "LINUX", value: "1" }, ...this.options.macros ?? []]) {
      const { name, value } = this.#option;
      const tokens = new Scanner(looseText(`${name} ${value ?? ""}`)).restOfLine();
      if (value === undefined) this.#macros.undefine(this.#macroName(tokens));
      else this.#macros.define(tokens);
    }
    this.#option = undefined;
    this.#read(this.main);
    return this.#needed ? this.#output.finish(this.main) : this.main;
  }

  #read(file: SourceFile): void {
    const scanner = new Scanner(file);
    const conditionals: Conditional[] = [];
    let live = true;
    /** Text from here on has not been copied to the output yet. */
    let uncopied = 0;
    for (let token = scanner.next(false); token; token = scanner.next(false)) {
      const isDirective = scanner.firstOnLine && token.text[0] === "#";
      if (!isDirective && !(live && token.isName && this.#macros.has(token.text))) {
        if (!live) this.#skipLine(scanner);
        continue;
      }
      this.#source = file;
      this.#at = scanner.start;
      if (live) this.#emit(file.text.slice(uncopied, scanner.start), uncopied);
      if (isDirective) this.#directive(scanner, conditionals);
      else this.#call(token, scanner);
      uncopied = scanner.offset;
      live = conditionals.at(-1)?.live ?? true;
    }
    const unclosed = conditionals.at(-1);
    if (unclosed) throw mistake(file, unclosed.at, "this condition has no #endif");
    this.#output.add(file.text.slice(uncopied), file, uncopied);
    this.#output.separate();
  }

  /** Skipped text need not be a topology, so a stray quote in it reaches no further than its line. */
  #skipLine(scanner: Scanner): void {
    scanner.offset = scanner.start;
    while (scanner.next(true));
  }

  #emit(text: string, from: number, macro?: string): void {
    this.#output.add(text, this.#source, from, macro);
    if (this.#output.length <= LIMITS.text) return;
    this.#fail(`macros expand to too much: the limit is ${LIMITS.text / 2 ** 20} MB of text`);
  }

  #call(name: Token, scanner: Scanner): void {
    const following: Following = {
      acceptBracket: () => {
        const { offset } = scanner;
        if (scanner.next(false)?.text === "(") return true;
        scanner.offset = offset;
        return false;
      },
      next: () => {
        const token = scanner.next(false);
        return token?.text === "#" && scanner.firstOnLine ? undefined : token;
      },
    };
    this.#emit(spell(this.#macros.expand([name], following)), this.#at, name.text);
  }

  #directive(scanner: Scanner, conditionals: Conditional[]): void {
    this.#needed = true;
    const name = scanner.next(true)?.text ?? "";
    const directive = name.toLowerCase();
    const rest = scanner.restOfLine();
    const live = conditionals.at(-1)?.live ?? true;
    if (OPENERS.includes(directive)) {
      const taken = live && this.#test(directive, rest);
      conditionals.push({ at: this.#at, live: taken, settled: taken || !live, hadElse: false });
    } else if (BRANCHES.includes(directive)) {
      this.#branch(directive, rest, conditionals);
    } else if (live) {
      this.#command(directive, rest);
    }
  }

  #branch(directive: string, rest: Token[], conditionals: Conditional[]): void {
    const current = conditionals.at(-1);
    if (!current) this.#fail(`#${directive} has no #if before it`);
    if (directive === "endif") return void conditionals.pop();
    if (current.hadElse) this.#fail(`#${directive} cannot follow #else`);
    current.hadElse = directive === "else";
    current.live = !current.settled && (current.hadElse || this.#test(directive, rest));
    current.settled ||= current.live;
  }

  #test(directive: string, rest: Token[]): boolean {
    if (!directive.endsWith("def")) {
      return holds(this.#macros.expand(rest, undefined, true), this.#fail);
    }
    return this.#macros.has(this.#macroName(rest)) !== directive.endsWith("ndef");
  }

  #macroName([name]: Token[]): string {
    return name?.isName ? name.text : this.#fail("expected the name of a macro");
  }

  #command(directive: string, rest: Token[]): void {
    if (directive === "define") this.#macros.define(rest);
    else if (directive === "undef") this.#macros.undefine(this.#macroName(rest));
    else if (directive === "include") this.#include(rest);
    else if (directive === "error") this.#fail(`#error ${spell(rest)}`);
    else if (directive === "warning") this.#warn(`#warning ${spell(rest)}`);
    else if (directive === "pragma" && rest[0]?.text === "once") this.#includes.once();
    else if (!OTHERS.includes(directive) && !/^\d*$/.test(directive)) {
      // cnet runs on after its preprocessor's complaint, so some files use # for comments.
      const advice = didYouMean(directive, [...OPENERS, ...BRANCHES, ...OTHERS]);
      this.#warn(`unknown directive ${quoted(directive)}, so the line is ignored${advice}`);
    }
  }

  #warn(problem: string): void {
    this.warn(() => describe(this.#source, this.#at, problem));
  }

  #include(rest: Token[]): void {
    const text = spell(rest[0]?.isName ? this.#macros.expand(rest) : rest);
    const match = /^(?:["“”„]([^"“”„]+)["“”„]|<([^>]+)>)/.exec(text);
    if (!match) this.#fail('expected a file name after #include, as "NAME" or <NAME>');
    this.#output.separate();
    this.#includes.include(match[1] ?? match[2], text[0] === "<", (file) => this.#read(file));
  }
}
