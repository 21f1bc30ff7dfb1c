/**
 * Compiles one of the user's C files as far as LLVM's text form.
 *
 * @module
 */
import type { Dialect } from "../../../../core/names.ts";
import { dirname } from "../../../../support/path.ts";
import * as posix from "../../../../support/posix_path.ts";
import { didYouMeanFile } from "../../../../support/suggest.ts";
import { DIALECTS } from "../../code.ts";
import { forCompiler, fromCompiler } from "../../compiler_paths.ts";
import { HEADER_FOLDER } from "../../constants.ts";
import type { Input } from "../../inputs.ts";
import { ownNameFlags } from "./own_names.ts";
import type { Build, Found, UserFiles } from "../../user_files.ts";
import { CHECKS } from "../passes/clang_checks.ts";
import { OUR_HEADER } from "./dialect.ts";
import { compileToIr, type Product, type Reader } from "../llvm/tools.ts";
import { STUB_FOLDER, stubFlags, stubHeader } from "./stub_headers.ts";

export const INTEGER_POSITIONS = "-DCNET_INTEGER_POSITIONS";
export const POSITION_INDEPENDENT: string[] = ["-mrelocation-model", "pic", "-pic-level", "2"];

const FEATURES = ["APPLICATION_LAYER", "WANS", "LANS", "WLANS", "MOBILITY", "KEYBOARD"];
/** Mistakes that Clang now refuses, and that the compilers of cnet's day let pass. */
const TOLERATED = [
  "implicit-function-declaration",
  "implicit-int",
  "int-conversion",
  "incompatible-pointer-types",
  "incompatible-function-pointer-types",
  "return-mismatch",
];

const LATE_DEFINITION =
  /error: conflicting types for '(\w+)'\n.*\n.*\n.*note: previous implicit declaration/g;
/** Each name in it is a file that declares a `void` function of that name. */
const PROTOTYPE_FOLDER = "/denet/prototypes";

const COMMON_FLAGS = [
  ...POSITION_INDEPENDENT,
  "-fvisibility=hidden",
  // cnet does not optimise, so protocols have come to depend on what these keep true.
  ...["-fcommon", "-fwrapv", "-fno-finite-loops"],
  ...["-ftrivial-auto-var-init=zero", "-ftrivial-auto-var-init-max-size=64"],
  // V8 inlines instead, and keeps the call stack as it was written.
  ...["-fno-inline", "-dwarf-version=4"],
  ...["-ferror-limit", "20", "-Wall", "-Wno-unknown-warning-option"],
  ...["-Wno-deprecated-non-prototype", "-Wno-pointer-sign"],
  ...TOLERATED.map((warning) => `-Wno-error=${warning}`),
  "-DLINUX",
  ...FEATURES.map((feature) => `-DCNET_PROVIDES_${feature}=1`),
];

/** Those of gcc's switches that change what a program means, or what is said about it. */
function clangFlags(flag: string): string[] {
  if (flag.startsWith("-I")) return [`-I${forCompiler(flag.slice(2))}`];
  if (flag === "-ansi") return ["-std=gnu89"];
  if (flag === "-funsigned-char") return ["-fno-signed-char"];
  if (flag === "-fpack-struct") return ["-fpack-struct=1"];
  if (/^-std=[cg](?!.*\+\+)/.test(flag)) return [flag.replace(/=c(89|90)$/, "=gnu89")];
  return /^-([DU].|W(?!error|[alp],)|w$|pedantic$)/.test(flag) ? [flag] : [];
}

function checkFlags(flags: string[]): string[] {
  const off = flags.flatMap((flag) => /^-fno-sanitize=(.*)/.exec(flag)?.[1].split(",") ?? []);
  return CHECKS.filter((check) => !off.includes(check) && !off.includes("all"))
    .map((check) => `-fsanitize=${check}`);
}

const headers = new Map<string, Found>();

function ourHeader(name: string): Found {
  if (!headers.has(name)) {
    const location = new URL(`../../include/${encodeURI(name)}`, import.meta.url);
    try {
      headers.set(name, Deno.statSync(location).isFile ? Deno.readFileSync(location) : "folder");
    } catch {
      headers.set(name, undefined);
    }
  }
  return headers.get(name);
}

function readerFor(files: UserFiles): Reader {
  return (path) => {
    const normal = posix.normalize(path);
    if (`${normal}/`.startsWith(`${STUB_FOLDER}/`)) return stubHeader(normal);
    if (`${normal}/`.startsWith(`${HEADER_FOLDER}/`)) {
      return ourHeader(normal.slice(HEADER_FOLDER.length + 1));
    }
    if (normal === PROTOTYPE_FOLDER) return "folder";
    if (posix.dirname(normal) === PROTOTYPE_FOLDER) {
      return new TextEncoder().encode(`void ${posix.basename(normal)}();\n`);
    }
    // LLVM looks here to learn the real names of open files.
    if (path === "/proc/self/fd") return undefined;
    const found = files.read(fromCompiler(path));
    const copied = found && OUR_HEADER.exec(path);
    return copied ? new TextEncoder().encode(`#include "${HEADER_FOLDER}/${copied[1]}"\n`) : found;
  };
}

/** gcc only warns when a `void` function is called above its definition, so it is declared first. */
function lateDefinitionFlags(messages: string): string[] {
  return [...messages.matchAll(LATE_DEFINITION)]
    .flatMap(([, name]) => ["-include", `${PROTOTYPE_FOLDER}/${name}`]);
}

/** cnet refuses a file with either of two misspellings; here they earn a warning. */
function spellingWarnings(path: string, text: string): string {
  return text.split("\n").map((line, index) =>
    /reciev|interup/i.test(line) ? `spelling mistake on line ${index + 1} of ${path}\n` : ""
  ).find(Boolean) ?? "";
}

/** Compiles a source with some `extra` flags of Clang's, or finds the result in the cache. */
export async function translate(
  { path, flags: given }: Input,
  dialect: Dialect,
  extra: string[],
  { options, files }: Build,
): Promise<Product<string>> {
  const flags = [
    ...COMMON_FLAGS,
    `-debug-info-kind=${options.inspect ? "limited" : "line-tables-only"}`,
    ...checkFlags(given),
    dialect === "3" ? "-std=c11" : "-std=gnu89",
    ...given.filter((flag) => !flag.startsWith("-DCNET_DIALECT=")).flatMap(clangFlags),
    `-DCNET_DIALECT=${DIALECTS.indexOf(dialect) + 1}`,
    ...extra,
    ...files.headerFolders().flatMap((folder) => ["-idirafter", forCompiler(folder)]),
  ];
  return await files.cached(
    ["source", path, flags, await files.fingerprint(path)],
    async (files) => {
      if (!extra.includes(INTEGER_POSITIONS)) options.onProgress(`compiling ${path}`);
      options.onDetail(`clang ${flags.join(" ")} ${path}`);
      const source = forCompiler(path).replace(/^[-@]/, "./$&");
      const attempt = (more: string[]): Promise<Product<string>> =>
        compileToIr(source, [...flags, ...more], readerFor(files));
      let product = await attempt([]);
      const stubs = stubFlags(product.messages);
      if (stubs.length > 0) product = await attempt(stubs);
      const remedies = product.output === undefined
        ? [...ownNameFlags(product.messages), ...lateDefinitionFlags(product.messages)]
        : [];
      if (remedies.length > 0) product = await attempt([...stubs, ...remedies]);
      const messages = product.messages
        .replaceAll(`${HEADER_FOLDER}/`, "")
        .replaceAll(`${STUB_FOLDER}/`, "")
        .replace(
          /fatal error: '(.+)' file not found/,
          (line, name) => line + didYouMeanFile(name, [dirname(path), ...files.headerFolders()]),
        )
        .replace(/^\d+ (warning|error).* generated\.\n/m, "");
      return {
        output: product.output,
        messages: spellingWarnings(path, files.text(path)) + messages,
      };
    },
  );
}
