/**
 * A file in LLVM's text form. It is read once, changed by the passes between Clang's two halves, and
 * printed again. Only this folder knows its syntax, and what it does not know it refuses by name.
 *
 * @module
 */
import { type Call, type Instruction, instructionOf } from "./instruction.ts";
import { Metadata, type Place } from "./metadata.ts";
import {
  applicationOf,
  itemsOf,
  type Operand,
  operandOf,
  printOperand,
  typeLength,
  UnknownIr,
  wordsOf,
} from "./syntax.ts";
import { type TypeReader, typeReader } from "./type_sizes.ts";

export interface Global {
  /** With its `@`. */
  name: string;
  /** Its linkage first, if it has one, as in `internal unnamed_addr`. */
  prefix: string[];
  kind: "global" | "constant" | "alias" | "ifunc";
  type: string;
  /** Empty if another file defines it. */
  initializer: string;
  /** As in `align 4` and `!dbg !7`. */
  extras: string[];
}

export interface IrFunction {
  /** With its `@`. */
  name: string;
  /** Its linkage first, if it has one, and then its result's attributes. */
  prefix: string[];
  type: string;
  /** A variadic function's last has the type `...`. */
  parameters: Operand[];
  suffix: string[];
  /** The label of its first block, if that has one. */
  entry?: string;
  /** Absent from a declaration. */
  body?: Instruction[];
}

/** What a pass puts in an instruction's place. Text is read like any other. */
export type Replacement = (Instruction | string)[];

const KINDS = /^(global|constant|alias|ifunc)$/;
const PREAMBLE = /^(source_filename|target|module asm|\$\S+ = comdat) /;
/** The rest of a `switch`, and of the few other instructions that take several lines. */
const CONTINUATION = /^( {4,}[^ #]| {2}\])/;

function globalOf(line: string): Global {
  const [first, ...extras] = itemsOf(line);
  const [name, , ...words] = wordsOf(first);
  const at = words.findIndex((word) => KINDS.test(word));
  if (at < 0) throw new UnknownIr(`the definition of '${name}'`);
  const prefix = words.splice(0, at), kind = words.shift() as Global["kind"];
  const type = words.splice(0, typeLength(words)).join(" ");
  return { name, prefix, kind, type, initializer: words.join(" "), extras };
}

function parameterOf(text: string): Operand {
  const operand = operandOf(text);
  const { attributes, value } = operand;
  return /^%|^$/.test(value)
    ? operand
    : { ...operand, attributes: [...attributes, value], value: "" };
}

function functionOf(line: string): IrFunction {
  const [, ...words] = wordsOf(line.replace(/ \{$/, ""));
  const at = words.findIndex((word) => word[0] === "@");
  const { name, items } = applicationOf(words[at]);
  const start = at - (words[at - 1].startsWith("addrspace(") ? 2 : 1);
  return {
    name,
    prefix: words.slice(0, start),
    type: words.slice(start, at).join(" "),
    parameters: items.map(parameterOf),
    suffix: words.slice(at + 1),
  };
}

function printGlobal({ name, prefix, kind, type, initializer, extras }: Global): string {
  return [[name, "=", ...prefix, kind, type, initializer].join(" ").trimEnd(), ...extras].join(
    ", ",
  );
}

function printFunction(
  { name, prefix, type, parameters, suffix, entry, body }: IrFunction,
): string {
  const head = [...prefix, type, `${name}(${parameters.map(printOperand).join(", ")})`, ...suffix];
  if (!body) return `declare ${head.join(" ")}`;
  const lines = [...entry ? [entry] : [], ...body.map(({ text }) => text)];
  return `define ${head.join(" ")} {\n${lines.join("\n")}\n}`;
}

export function instructionsOf(replacement: Replacement): Instruction[] {
  return replacement.map((one) => typeof one === "string" ? instructionOf(one) : one);
}

export class IrModule {
  /** The target, and any assembly outside functions. */
  readonly preamble: string[] = [];
  /** The body of each named type. */
  readonly types = new Map<string, string>();
  readonly globals: Global[] = [];
  readonly functions: IrFunction[] = [];
  /** The words of each group of attributes, by `#number`. */
  readonly attributes = new Map<string, string[]>();
  readonly metadata = new Metadata();
  readonly shapeOf: TypeReader = typeReader(this.types);

  constructor(text: string) {
    this.add(text);
  }

  /** The functions that it defines. */
  get definitions(): Required<IrFunction>[] {
    return this.functions.filter(({ body }) => body) as Required<IrFunction>[];
  }

  /** Reads more of the top level. */
  add(text: string): void {
    const lines = text.split("\n");
    for (let at = 0; at < lines.length; at++) {
      const line = lines[at];
      if (!line.startsWith("define ")) this.#addLine(line);
      else {
        const end = lines.indexOf("}", at);
        if (end < 0) throw new UnknownIr("a function that does not end");
        this.#addDefinition(line, lines.slice(at + 1, at = end));
      }
    }
  }

  placeOf(instruction: Instruction): Place | undefined {
    return this.metadata.placeOf(instruction.metadata.dbg);
  }

  /** Replaces each call for which `rewrite` gives something. */
  rewriteCalls(
    rewrite: (call: Call, body: Instruction[], index: number) => Replacement | undefined,
  ): void {
    for (const one of this.definitions) {
      one.body = one.body.flatMap((instruction, index, body) =>
        instructionsOf(
          (instruction.call && rewrite(instruction.call, body, index)) ?? [instruction],
        )
      );
    }
  }

  toString(): string {
    return [
      ...this.preamble,
      ...[...this.types].map(([name, body]) => `${name} = type ${body}`),
      ...this.globals.map(printGlobal),
      ...this.functions.map(printFunction),
      ...[...this.attributes].map(([name, words]) => `attributes ${name} = { ${words.join(" ")} }`),
      ...[...this.metadata.texts].map(([name, text]) => `${name} = ${text}`),
      "",
    ].join("\n");
  }

  #addLine(line: string): void {
    const equals = line.indexOf(" = ");
    const [name, rest] = [line.slice(0, equals), line.slice(equals + " = ".length)];
    if (line[0] === "!") this.metadata.texts.set(name, rest);
    else if (line[0] === "@") this.globals.push(globalOf(line));
    else if (line[0] === "%") this.types.set(name, rest.slice("type ".length));
    else if (line.startsWith("declare ")) this.functions.push(functionOf(line));
    else if (line.startsWith("attributes ")) {
      this.attributes.set(name.slice("attributes ".length), wordsOf(rest.slice(1, -1)));
    } else if (PREAMBLE.test(line)) this.preamble.push(line);
    else if (line !== "" && line[0] !== ";") {
      throw new UnknownIr(`a line that starts '${wordsOf(line)[0]}'`);
    }
  }

  #addDefinition(head: string, lines: string[]): void {
    const texts: string[] = [];
    for (const line of lines) {
      if (CONTINUATION.test(line)) texts[texts.length - 1] += `\n${line}`;
      else if (line !== "") texts.push(line);
    }
    const body = texts.map(instructionOf);
    const entry = body[0]?.operation === "label" ? body.shift()!.text : undefined;
    this.functions.push({ ...functionOf(head), entry, body });
  }
}
