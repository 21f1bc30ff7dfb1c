/**
 * Makes the files of a program agree with each other, as a native linker and calling convention
 * would let them get away without doing.
 *
 * @module
 */
import type { Signature, Symbols } from "../../constants.ts";
import { type Call, printCall } from "../ir/instruction.ts";
import type { Global, IrFunction, IrModule } from "../ir/module.ts";
import { isStruct, type Operand } from "../ir/syntax.ts";

const NOT_EXPORTED = /^(internal|private|external|extern_weak|appending)$/;
const VARIADIC = "...";

function plain(type: string, value = ""): Operand {
  return { type, attributes: [], value };
}

/** The type in which Wasm passes a value. */
function passedAs(type: string): string {
  return type === "ptr" ? "i64" : /^i(1|8|16)$/.test(type) ? "i32" : type;
}

function signatureOf({ type, parameters }: IrFunction): Signature {
  return [type, ...parameters.map(({ type }) => type)].map(passedAs);
}

/** The functions and variables that some files define for others to use. */
export function definitionsIn(modules: IrModule[]): Symbols {
  const isExported = ({ prefix }: Global | IrFunction): boolean => !NOT_EXPORTED.test(prefix[0]);
  return Object.fromEntries(modules.flatMap(({ definitions, globals }) => [
    ...definitions.filter(isExported).map((one) => [one.name.slice(1), signatureOf(one)]),
    ...globals.filter(isExported).map(({ name }) => [name.slice(1), null]),
  ]));
}

/** An instruction that gives `value` as type `to`. */
function conversion(from: string, value: string, to: string): string {
  const width = (type: string): number => Number(/^i(\d+)$/.exec(type)?.[1]);
  const isReal = (type: string): boolean => type === "float" || type === "double";
  const cast = (operation: string): string => `${operation} ${from} ${value} to ${to}`;
  if (from === to) return cast("bitcast");
  if (from === "ptr" && width(to)) return cast("ptrtoint");
  if (width(from) && to === "ptr") return cast("inttoptr");
  if (width(from) && width(to)) {
    return cast(width(from) > width(to) ? "trunc" : from === "i1" ? "zext" : "sext");
  }
  if (isReal(from) && isReal(to)) return cast(from === "float" ? "fpext" : "fptrunc");
  if (width(from) && isReal(to)) return cast("sitofp");
  if (isReal(from) && width(to)) return cast("fptosi");
  return `freeze ${to} zeroinitializer`;
}

function signatureOfCall({ type, parameters, args }: Call): Signature {
  return [type, ...parameters ?? args.map(({ type }) => type)].map(passedAs);
}

/** The call with the arguments and result that its function really has. */
function refit(call: Call, [type, ...parameters]: Signature, name: string): string[] {
  const isVariadic = parameters.at(-1) === VARIADIC;
  const fixed = isVariadic ? parameters.slice(0, -1) : parameters;
  const lines: string[] = [];
  const args = fixed.map((type, index) => {
    const given = call.args[index] ?? plain("i32", "0");
    if (given.type === type || isStruct(given)) return given;
    lines.push(`  ${name}.${index} = ${conversion(given.type, given.value, type)}`);
    return plain(type, `${name}.${index}`);
  });
  if (isVariadic) args.push(...call.args.slice(fixed.length));
  lines.push(printCall({
    ...call,
    result: type === "void" ? undefined : name,
    prefix: ["call"],
    type,
    parameters: isVariadic ? parameters : undefined,
    args,
  }));
  if (call.result) lines.push(`  ${call.result} = ${conversion(type, name, call.type)}`);
  return lines;
}

/**
 * Wasm traps on a call whose types are not its function's. Old C makes such calls freely: through
 * implicit declarations, empty parameter lists and stale prototypes.
 */
function fitCalls(module: IrModule, known: Symbols): void {
  const signatures = new Map(Object.entries(known).map(([name, real]) => [`@${name}`, real]));
  for (const one of module.definitions) signatures.set(one.name, signatureOf(one));
  const corrected = new Set<string>();
  for (const one of module.functions) {
    const real = signatures.get(one.name);
    if (!real || String(real) === String(signatureOf(one))) continue;
    corrected.add(one.name);
    const parameters = real.slice(1).map((type) => plain(type));
    Object.assign(one, { prefix: [], type: real[0], parameters, suffix: [] });
  }
  module.rewriteCalls((call, _body, index) => {
    const real = signatures.get(call.callee);
    if (!real) return undefined;
    const fits = !corrected.has(call.callee) && String(real) === String(signatureOfCall(call));
    return fits ? undefined : refit(call, real, `%fit.${index}`);
  });
}

/** Adjusts one file of a program that defines `own`, and can also use `provided`. */
export function reconcile(module: IrModule, own: Symbols, provided: Symbols): void {
  // An inline function may have no other definition.
  for (const { prefix } of module.definitions) {
    if (prefix[0] !== "available_externally") continue;
    prefix.splice(0, prefix[1] === "hidden" ? 2 : 1, "weak", "hidden");
  }
  for (const { name, kind, prefix } of module.globals) {
    // Wasm has no common symbols.
    if (prefix[0] === "common") prefix[0] = "weak";
    const linkage = prefix.join(" ");
    const isOwn = linkage === "external" ? own[name.slice(1)] === null : /^(weak)?$/.test(linkage);
    // Only a hidden variable is found from the running node's base address.
    if (isOwn && (kind === "global" || kind === "constant")) prefix.push("hidden");
  }
  fitCalls(module, { ...provided, ...own });
}
