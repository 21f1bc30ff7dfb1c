/**
 * Links a program's files into one module that can serve any number of nodes.
 *
 * @module
 */
import { digest } from "../../../support/cache.ts";
import { InputError } from "../../../support/errors.ts";
import { allInOrder } from "../../../support/promises.ts";
import { didYouMean } from "../../../support/suggest.ts";
import { concat, Cursor, ModuleFile, named, SectionId, sized } from "../../../support/wasm.ts";
import type { BuildOptions } from "../../binding.ts";
import type { Layout } from "../code.ts";
import { CHECKER, type Symbols } from "../constants.ts";
import { INSPECTOR } from "../debug_info.ts";
import type { UserFiles } from "../user_files.ts";
import { redirectChecks } from "./passes/clang_checks.ts";
import { usesOf } from "./ir/instruction.ts";
import type { Place } from "./ir/metadata.ts";
import { argumentOrderWarnings } from "./passes/argument_order.ts";
import { IrModule } from "./ir/module.ts";
import { nameOf, UnknownIr } from "./ir/syntax.ts";
import { skipUnreadText, widenVariadicArguments } from "./passes/variadic.ts";
import { definitionsIn, reconcile } from "./passes/linkage.ts";
import { compileToObject, linkObjects } from "./llvm/tools.ts";
import { checkProgram } from "./passes/memory/sanitize.ts";
import { POSITION_INDEPENDENT } from "./source/translate.ts";

/** One file of a program, as LLVM's text form. */
export interface Unit {
  path: string;
  ir: string;
}

interface Parsed {
  path: string;
  module: IrModule;
}

/** A linked program as the cache holds it, with bytes in base 64. */
export interface Linked extends Omit<Layout, "dialect" | "image" | "lineTable"> {
  bytes: string;
  image: string;
  lineTable: string;
  symbols: Symbols;
  warnings: string[];
}

/** For checked code: whether its variables exist for each node, or once. */
export type Checking = "per-node" | "shared";

/** Code shared between two checks could name the line of neither. */
const OBJECT_FLAGS = [...POSITION_INDEPENDENT, "-mllvm", "-enable-tail-merge=false"];
const LINKER_FLAGS = [
  ...["-shared", "--experimental-pic", "--unresolved-symbols=import-dynamic", "-Bsymbolic"],
  ...["--export-all", "--fatal-warnings"],
];
/** What every position-independent module imports. */
const STRUCTURAL = /^(memory|__indirect_function_table|__stack_pointer|__(memory|table)_base)$/;
const LINKED_MODULES = ["env", "GOT.mem", "GOT.func"];
const MEMORY_INFO = 1, MODULE_NAME = 0, END = 0x0b;

/** `FILE:LINE:COLUMN` of the first use of a symbol, or failing that its file. */
function firstUse(name: string, units: Parsed[]): string | undefined {
  const isIt = (symbol: string): boolean => symbol[0] === "@" && nameOf(symbol) === name;
  for (const { module } of units) {
    const use = module.definitions.flatMap(({ body }) => body)
      .find((one) => one.metadata.dbg && usesOf(one).some(isIt));
    const place = use && module.placeOf(use);
    if (place) return `${place.file}:${place.line}:${place.column}`;
  }
  return units.find(({ module: { globals, functions } }) =>
    [...globals, ...functions].some(({ name }) => isIt(name))
  )?.path;
}

function unreadable(path: string, error: unknown): unknown {
  if (!(error instanceof UnknownIr)) return error;
  return new InputError(
    `${path}: error: its compiled code has ${error.message}, which denet does not understand`,
  );
}

function parse({ path, ir }: Unit): Parsed {
  try {
    return { path, module: new IrModule(ir) };
  } catch (error) {
    throw unreadable(path, error);
  }
}

function refuseUndefined(
  module: ModuleFile,
  known: Symbols,
  units: Parsed[],
  ourPrefixes: string[],
): void {
  const problems = new Set<string>();
  for (const { module: from, name } of module.imports) {
    if (from === "env" && STRUCTURAL.test(name)) continue;
    if (ourPrefixes.some((prefix) => name.startsWith(prefix))) continue;
    const isKnown = LINKED_MODULES.includes(from) && Object.hasOwn(known, name);
    if (isKnown && (known[name] === null) === (from === "GOT.mem")) continue;
    const place = firstUse(name, units) ?? units[0].path;
    const what = from === "GOT.mem" ? `the variable '${name}'` : `the function '${name}'`;
    const hint = isKnown ? "" : didYouMean(name, Object.keys(known));
    problems.add(
      `${place}: error: ${what} is not defined by the protocol, and denet does not provide it${hint}`,
    );
  }
  if (problems.size > 0) throw new InputError([...problems].join("\n"));
}

/** Takes the initial values of the variables out of the module. */
function liftImage(module: ModuleFile): Uint8Array {
  // There is at most one segment, placed at the base address.
  const [image] = module.entries(SectionId.Data, (cursor) => {
    while (cursor.byte() !== END);
    return cursor.sized();
  });
  module.sections = module.sections
    .filter(({ id }) => id !== SectionId.Data && id !== SectionId.DataCount);
  return image ?? new Uint8Array();
}

/** The parts of a custom section that is a series of tagged parts. */
function subsections(module: ModuleFile, name: string): Map<number, Uint8Array> {
  const parts = new Map<number, Uint8Array>();
  const cursor = new Cursor(module.section(name)!.body);
  while (!cursor.done) parts.set(cursor.byte(), cursor.sized());
  return parts;
}

function setName(module: ModuleFile, name: string): void {
  const parts = new Map([[MODULE_NAME, named(name)]]);
  for (const [tag, part] of subsections(module, "name")) if (!parts.has(tag)) parts.set(tag, part);
  module.setCustom("name", concat([...parts].flatMap(([tag, part]) => [[tag], sized(part)])));
}

async function objectFor({ path, ir }: Unit, files: UserFiles): Promise<Uint8Array> {
  const encoded = await files.cached(["object", await digest(ir)], async () => {
    const { output, messages } = await compileToObject(ir, OBJECT_FLAGS);
    if (!output) throw new InputError(`cannot compile ${path}:\n${messages.trimEnd()}`);
    return output.toBase64();
  });
  return Uint8Array.fromBase64(encoded);
}

/** Gives the source from a place to the end of its line, if that is in one of these files. */
function sourceReader(units: Unit[], files: UserFiles): (place: Place) => string {
  const sources = units.filter(({ path }) => path.endsWith(".c"))
    .map(({ path }) => ({ path, lines: files.text(path).split("\n") }));
  return ({ file, line, column }) =>
    sources.find(({ path }) => path.endsWith(file))?.lines[line - 1]?.slice(column - 1) ?? "";
}

/** Links `units`, which may use the `provided` symbols too. */
export async function link(
  given: Unit[],
  provided: Symbols,
  files: UserFiles,
  checking?: Checking,
  { inspect, sitesBefore, loopsBefore }: Pick<
    BuildOptions,
    "inspect" | "sitesBefore" | "loopsBefore"
  > = {},
): Promise<Linked> {
  const units = given.map(parse);
  const modules = units.map(({ module }) => module);
  const warnings = argumentOrderWarnings(modules);
  const seen = inspect
    ? (await import("./passes/inspection/inspectable.ts")).makeInspectable(units)
    : undefined;
  const symbols = definitionsIn(modules);
  for (const { module } of units) {
    reconcile(module, symbols, provided);
    redirectChecks(module, !!checking);
    const hasOwnPrintf = Object.hasOwn(symbols, "printf") ||
      module.definitions.some(({ name }) => name === "@printf");
    if (!hasOwnPrintf) skipUnreadText(module, !!checking);
  }
  const sites = sitesBefore === undefined
    ? loopsBefore === undefined
      ? undefined
      : (await import("./passes/paths/loops.ts")).addLoops(modules, loopsBefore)
    : (await import("./passes/paths/sites.ts")).addSites(
      modules,
      sitesBefore,
      sourceReader(given, files),
    );
  const notes = checking && await checkProgram(
    units.map((unit) => ({
      ...unit,
      source: unit.path.endsWith(".c") ? files.text(unit.path) : "",
    })),
    symbols,
    checking === "shared",
  ).catch((error) => Promise.reject(unreadable(given[0].path, error)));
  const objects = units.map(({ path, module }, index) => {
    widenVariadicArguments(module);
    module.add(seen?.appendices[index] ?? "");
    return objectFor({ path, ir: `${module}` }, files);
  });
  const { output, messages } = await linkObjects(await allInOrder(objects), LINKER_FLAGS);
  if (!output) {
    const named = messages.replace(/\/(\d+)\.o\b/g, (_, index) => units[index].path);
    throw new InputError(named.replaceAll("wasm-ld: ", "").trimEnd());
  }

  const module = new ModuleFile(output);
  refuseUndefined(module, { ...symbols, ...provided }, units, [
    ...checking ? [CHECKER] : [],
    ...seen?.hasHooks ? [INSPECTOR] : [],
  ]);
  const needs = new Cursor(subsections(module, "dylink.0").get(MEMORY_INFO)!);
  const [size, alignment, tableSize] = [needs.unsigned(), 2 ** needs.unsigned(), needs.unsigned()];
  const image = liftImage(module);
  const lineTable = module.section(".debug_line")?.body ?? new Uint8Array();
  module.sections = module.sections.filter(({ name }) => name === undefined || name === "name");
  // With a base address that can change, one instance serves every node.
  module.imports = module.imports.map((entry) =>
    entry.name === "__memory_base" ? { ...entry, type: Uint8Array.of(entry.type[0], 1) } : entry
  );
  const id = `c${(await digest(output)).slice(0, 16)}`;
  setName(module, id);
  const bytes = module.encode();
  return {
    ...{ id, size, alignment, tableSize, symbols, notes, sites, warnings, debug: seen?.debug },
    codeOffset: new ModuleFile(bytes).section(SectionId.Code)!.body.byteOffset,
    bytes: bytes.toBase64(),
    image: image.toBase64(),
    lineTable: lineTable.toBase64(),
  };
}
