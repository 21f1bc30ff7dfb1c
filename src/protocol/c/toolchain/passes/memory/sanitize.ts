/**
 * Rewrites the files of a program so that its use of memory is checked.
 *
 * @module
 */
import { digest } from "../../../../../support/cache.ts";
import { InputError } from "../../../../../support/errors.ts";
import type { Note, Variable } from "../../../code.ts";
import { CHECKER, type Symbols } from "../../../constants.ts";
import { type Access, rewriteFunctions } from "./accesses.ts";
import {
  adjusted,
  checkFor,
  placed,
  PROLOGUE,
  siteMarker,
  staysInside,
  withDefinitions,
} from "./instrument.ts";
import { NAME, placesIn, unescaped } from "../../ir/text.ts";
import { FRAME_DECLARATIONS, frameFor, gapAfter, type Surroundings } from "./locals.ts";
import { type TypeReader, typesIn } from "../../ir/type_sizes.ts";

/** One file of a program. */
interface File {
  path: string;
  ir: string;
  /** Empty for an object file. */
  source: string;
}

interface Global extends Variable {
  isWeak: boolean;
  isPrivate: boolean;
}

/** Leaves out LLVM's own lists, and the descriptions that Clang makes for its checks. */
const GLOBAL = new RegExp(
  String.raw`^(@(?!llvm\.|\d|\.src\b)${NAME}) = (?!extern)((?:\S+ )*?)(global|constant) (.*?)` +
    String.raw`(, section "[^"]*")?(?:, align (\d+))?(?:, !\w+ !\d+)*$`,
  "gm",
);
/** How much of the runtime's variables may be read without a check. */
const PROVIDED: Record<string, number> = {
  "@nodeinfo": 96,
  "@linkinfo": 8,
  "@NNODES": 4,
  "@cnet_errno": 4,
};
/** What could reach memory, or state that all nodes share, without being seen. */
const UNCHECKABLE: [RegExp, string][] = [
  [/^ {2}.*\bcall .*? asm (\w+ )*"[^"].*|^module asm .*/m, "assembly language"],
  [
    /^ {2}.*(@llvm\.wasm\.(?!memory\.size)|@llvm\.(masked|eh|gcroot|write_register)).*/m,
    "a built-in function of the machine",
  ],
  [/^(?![^"\n]*c").*\baddrspace\(.*/m, "an address space"],
  [
    new RegExp(`^.*[@"](\\\\01)?${CHECKER}(?!printf\\().*`, "m"),
    `a name that starts with ${CHECKER}`,
  ],
];
const NOTES_IN_A_FILE = 2 ** 20;

function refuseUncheckable({ path, ir }: File): void {
  for (const [pattern, what] of UNCHECKABLE) {
    const line = pattern.exec(ir)?.[0];
    if (!line) continue;
    const place = placesIn(ir)(line);
    throw new InputError(
      `${
        place ? `${place.file}:${place.line}` : path
      }: error: memory cannot be checked in code that uses ${what}`,
    );
  }
}

function globalsIn(ir: string, types: TypeReader): Map<string, Global> {
  return new Map(
    ir.matchAll(GLOBAL).map(([, value, linkage, kind, rest]) => {
      // A static variable in a function is FUNCTION.NAME, and a literal starts with a dot.
      const [first, second] = unescaped(value.slice(1).replaceAll('"', "")).split(".");
      const isLocal = /^\D/.test(second ?? "");
      const isLiteral = first === "" || linkage.startsWith("private");
      return [value, {
        ...isLiteral ? {} : isLocal ? { name: second, within: first } : { name: first },
        size: types(rest).size,
        isConstant: kind === "constant",
        isWeak: linkage.startsWith("weak"),
        isPrivate: /^(internal|private)/.test(linkage),
      }];
    }),
  );
}

/** The variables that files share. Of several with one name, the linker takes the first strong one. */
function chosenAmong(files: Map<string, Global>[]): Map<string, Global> {
  const chosen = new Map<string, Global>();
  for (const [value, global] of files.flatMap((globals) => [...globals])) {
    const known = chosen.get(value);
    if (!global.isPrivate && (!known || (known.isWeak && !global.isWeak))) {
      chosen.set(value, global);
    }
  }
  return chosen;
}

function withGaps(ir: string, types: TypeReader): string {
  return ir.replace(
    GLOBAL,
    (_, value, linkage, kind, rest: string, section = "", alignment = 1) => {
      const { size, end } = types(rest);
      const gap = `[${gapAfter(size)} x i8]`;
      return `${value} = ${linkage}${kind} <{ ${rest.slice(0, end)}, ${gap} }> ` +
        `<{ ${rest}, ${gap} zeroinitializer }>${section}, align ${Math.max(alignment, 16)}`;
    },
  );
}

/** A function that tells the binding where each of a file's variables is. */
function announcer(id: number, variables: [value: string, note: number][]): string {
  return [
    `declare void @${CHECKER}variable(ptr, i64)`,
    `define hidden void @${CHECKER}announce.${id}() {`,
    ...variables.map(([value, note]) =>
      `  call void @${CHECKER}variable(ptr ${value}, i64 ${note})`
    ),
    "  ret void\n}\n",
  ].join("\n");
}

function checkFunctions(
  file: File,
  around: Surroundings,
  globals: Map<string, Global>,
  isOwn: (name: string) => boolean,
  isShared: boolean,
): string {
  const placeOf = placesIn(file.ir);
  const sites = new Map<string, number>();
  const markSite = (text: string): string[] => {
    const { file, line } = placeOf(text) ?? {};
    if (!file || !line) return [];
    const key = `${file}:${line}`;
    if (!sites.has(key)) sites.set(key, around.note({ file, line }));
    return [siteMarker(sites.get(key)!)];
  };
  const extentOf = ({ origin, isWrite }: Access): number | undefined => {
    const global = globals.get(origin);
    // The checker must see a write to shared variables, since it may share what it points to.
    if (isWrite) return isShared || global?.isConstant ? undefined : global?.size;
    return global?.size;
  };
  return rewriteFunctions(file.ir, around.types, (original) => {
    const { head, prologue, extents, rewrite } = frameFor(original, around);
    const body = original.body.flatMap((instruction) => {
      const { text, call, accesses } = instruction;
      const checks = accesses.flatMap((access) => {
        const extent = extents.get(access.origin) ?? extentOf(access);
        const safe = extent ?? (access.isWrite ? undefined : PROVIDED[access.origin]);
        return staysInside(access, safe) ? [] : [checkFor(access, extent) + placed(text)];
      });
      const mayAllocate = call && !/^@(llvm\.|__denet_|mem\w+\.inline)/.test(call.callee) &&
        !isOwn(call.callee);
      return [
        ...checks,
        ...mayAllocate ? markSite(text) : [],
        ...rewrite(instruction) ?? [adjusted(instruction)],
      ];
    });
    return [head, ...prologue, ...PROLOGUE, ...body];
  });
}

/**
 * Adds checks to `files`, which define `symbols`. If `isShared`, their variables exist once for all
 * nodes. The notes explain the numbers that the new code passes to the checker.
 */
export async function checkProgram(
  files: File[],
  symbols: Symbols,
  isShared: boolean,
): Promise<{ units: { path: string; ir: string }[]; notes: Record<number, Note> }> {
  files.forEach(refuseUncheckable);
  const types = files.map(({ ir }) => typesIn(ir));
  const defined = files.map(({ ir }, index) => globalsIn(ir, types[index]));
  const chosen = chosenAmong(defined);
  const notes: Record<number, Note> = {};
  const units: { path: string; ir: string }[] = [];
  for (const [index, file] of files.entries()) {
    const { path, ir, source } = file;
    const id = parseInt((await digest(ir)).slice(0, 8), 16);
    const [placeOf, lines] = [placesIn(ir), source.split("\n")];
    const added: string[] = [];
    let count = 0;
    const around: Surroundings = {
      types: types[index],
      source,
      sourceAt(instruction): string {
        const place = placeOf(instruction);
        return place && path.endsWith(place.file)
          ? lines[place.line - 1]?.slice(place.column - 1) ?? ""
          : "";
      },
      note(note): number {
        notes[id * NOTES_IN_A_FILE + ++count] = note;
        return id * NOTES_IN_A_FILE + count;
      },
      define: (text) => void added.push(text),
    };
    const own = [...defined[index]].filter(([value, global]) =>
      global.isPrivate || chosen.get(value) === global
    );
    const statics = new Set(
      ir.matchAll(/^define internal .*?(@[^(]+)\(/gm).map(([, name]) => name),
    );
    const isOwn = (name: string): boolean =>
      statics.has(name) || (name[0] === "@" && Object.hasOwn(symbols, name.slice(1)));
    const checked = checkFunctions(file, around, new Map([...chosen, ...own]), isOwn, isShared);
    const variables = own.map(([value, { name, within, size, isConstant }]): [string, number] => [
      value,
      around.note({ name, within, size, isConstant }),
    ]);
    const rest = [FRAME_DECLARATIONS, ...added, announcer(id, variables)].join("\n");
    units.push({ path, ir: withDefinitions(withGaps(checked, types[index])) + rest });
  }
  return { units, notes };
}
