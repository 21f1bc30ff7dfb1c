/**
 * Compiles the inputs of one compilation string, choosing the dialect for all of them together.
 *
 * @module
 */
import type { Dialect } from "../../../core/names.ts";
import { InputError } from "../../../support/errors.ts";
import { allInOrder } from "../../../support/promises.ts";
import { DIALECTS } from "../code.ts";
import type { Symbols } from "../constants.ts";
import type { Input } from "../inputs.ts";
import type { Build, UserFiles } from "../user_files.ts";
import { aliasFlags, borrowedNames, inferDialect } from "./source/dialect.ts";
import { type Checking, link, type Linked } from "./link.ts";
import type { Product } from "./llvm/tools.ts";
import type { ObjectFile } from "./objects.ts";
import { INTEGER_POSITIONS, translate } from "./source/translate.ts";

/** What the sources of a string have in common. */
interface Survey {
  /** Absent if nothing points to one. */
  dialect?: Dialect;
  notices: string[];
  aliases: string[];
  hasPositions: boolean;
}

/** What Clang says when a coordinate, now a double, is used as the integer that it once was. */
const NEEDS_INTEGER =
  /invalid operands to .*'double'|subscript is not an integer|specifies type '(unsigned )?int' but the argument has type 'double'/g;

function survey(inputs: Input[], { options, files }: Build): Survey {
  const sources = inputs.filter(({ isObject }) => !isObject);
  const names = borrowedNames(sources, files);
  const common = { aliases: aliasFlags(names), hasPositions: names.has("CnetPosition") };
  const macro = inputs.at(-1)!.flags.findLast((flag) => flag.startsWith("-DCNET_DIALECT="));
  if (macro && !/=[123]$/.test(macro)) {
    throw new InputError(`${macro} must be 1 (for cnet 1.7), 2 (for 2.0) or 3`);
  }
  const chosen = options.dialect ?? (macro ? DIALECTS[Number(macro.at(-1)) - 1] : undefined);
  if (chosen) return { ...common, dialect: chosen, notices: [] };
  const { dialect, evidence } = inferDialect(names, options.topologyPostdates17) ?? {};
  if (!dialect || dialect === "3") return { ...common, dialect, notices: [] };
  const unit = dialect === "1.7" ? "milliseconds" : "microseconds";
  const notice = `${sources[0].path}: taken to be for cnet ${dialect}, with timers in ${unit}, ` +
    `because it uses ${evidence}; --dialect overrides this`;
  return { ...common, dialect, notices: [notice] };
}

function integerComplaints(products: Product<string>[]): number {
  return products.reduce(
    (sum, { messages }) => sum + (messages.match(NEEDS_INTEGER)?.length ?? 0),
    0,
  );
}

function failures(products: Product<string>[]): Product<string>[] {
  return products.filter(({ output }) => output === undefined);
}

function textOf(products: Product<string>[]): string[] {
  return products.map(({ messages }) => messages.trimEnd()).filter(Boolean);
}

/** Puts a failed build's errors, each with its excerpt and notes, where they will be seen. */
function errorsLast(messages: string): string {
  const diagnostics: string[] = [];
  let context = "";
  for (const line of messages.trimEnd().split("\n")) {
    if (line.startsWith("In file included from ")) context += `${line}\n`;
    else {
      const isNew = diagnostics.length === 0 || /^spelling mistake/.test(line) ||
        /^(?!\s).*?\b(warning|error|note): /.exec(line)?.[1].match(/warning|error/);
      diagnostics.push(`${isNew ? "" : `${diagnostics.pop()}\n`}${context}${line}`);
      context = "";
    }
  }
  const isError = (text: string): boolean =>
    /^(?!\s).*?\b(warning|error): /m.exec(text)?.[1] === "error";
  return [...diagnostics.filter((text) => !isError(text)), ...diagnostics.filter(isError)].join(
    "\n",
  );
}

async function readObjects(inputs: Input[], files: UserFiles): Promise<Map<Input, ObjectFile>> {
  const objects = new Map<Input, ObjectFile>();
  for (const input of inputs.filter(({ isObject }) => isObject)) {
    const { decodeObject } = await import("./objects.ts");
    objects.set(input, decodeObject(files.read(input.path) as Uint8Array, input.path, input.flags));
  }
  return objects;
}

/** Compiles and links a program that may use the `provided` symbols. */
export async function compileProgram(
  inputs: Input[],
  provided: Symbols,
  build: Build,
  checking?: Checking,
): Promise<Linked & { dialect: Dialect }> {
  const objects = await readObjects(inputs, build.files);
  const { notices, aliases, hasPositions, ...found } = survey(inputs, build);
  const dialect = found.dialect ?? objects.values().find((one) => one.dialect)?.dialect ?? "3";
  for (const [{ path }, object] of objects) {
    if ((object.dialect ?? dialect) === dialect) continue;
    throw new InputError(
      `cannot link ${path}: it was built for cnet ${object.dialect}, and the rest for ${dialect}; ` +
        `rebuild it with "denet --dialect ${dialect} -J"`,
    );
  }

  const translateAll = async (integers: boolean): Promise<Product<string>[]> => {
    const flags = integers ? [...aliases, INTEGER_POSITIONS] : aliases;
    return await allInOrder(inputs.map((input) => {
      const object = objects.get(input);
      return object
        ? { output: (integers && object.integerIr) || object.ir, messages: "" }
        : translate(input, dialect, flags, build);
    }));
  };
  let integers = objects.values().some(({ ir }) => ir === undefined);
  let products = await translateAll(integers);
  if (!integers && hasPositions && integerComplaints(products) > 0) {
    const retried = await translateAll(true);
    integers = integerComplaints(retried) < integerComplaints(products) &&
      failures(retried).length <= failures(products).length;
    if (integers) products = retried;
  }
  if (integers) {
    notices.push(`${inputs[0].path}: positions are whole numbers, as they were before cnet 3.3`);
  }
  if (failures(products).length > 0) {
    throw new InputError(
      [...notices, errorsLast(textOf(failures(products)).join("\n"))].join("\n"),
    );
  }

  build.options.onProgress(`linking ${inputs.map(({ path }) => path).join(" ")}`);
  const units = inputs.map(({ path }, index) => ({ path, ir: products[index].output! }));
  const linked = await link(units, provided, build.files, checking, build.options);
  return { ...linked, dialect, warnings: [...notices, ...textOf(products), ...linked.warnings] };
}

/** The object file for each source. */
export async function objectsOf(
  inputs: Input[],
  build: Build,
): Promise<{ input: Input; object: ObjectFile }[]> {
  const made: { input: Input; object: ObjectFile }[] = [];
  const { dialect, notices, aliases, hasPositions } = survey(inputs, build);
  for (const notice of notices) build.options.onWarning(notice);
  for (const input of inputs.filter(({ isObject }) => !isObject)) {
    const attempt = (...flags: string[]): Promise<Product<string>> =>
      translate(input, dialect ?? "3", [...aliases, ...flags], build);
    // The program that the object joins decides what a position is, so both forms are kept.
    const exact = await attempt();
    const whole = hasPositions ? await attempt(INTEGER_POSITIONS) : undefined;
    const needsIntegers = whole?.output !== undefined &&
      integerComplaints([whole]) < integerComplaints([exact]);
    const best = needsIntegers ? whole : exact;
    if (best.output === undefined) throw new InputError(errorsLast(best.messages));
    for (const warning of textOf([best])) build.options.onWarning(warning);
    const object = {
      dialect,
      ir: needsIntegers ? undefined : exact.output,
      integerIr: whole?.output,
    };
    made.push({ input, object });
  }
  return made;
}
