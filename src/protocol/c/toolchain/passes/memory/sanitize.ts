/**
 * Rewrites the files of a program so that its use of memory is checked.
 *
 * @module
 */
import { digest } from "../../../../../support/cache.ts";
import type { Note, Variable } from "../../../code.ts";
import { CHECKER, type Symbols } from "../../../constants.ts";
import { type Access, stepsOf } from "./accesses.ts";
import {
  addDefinitions,
  adjusted,
  blockCheckFor,
  checkFor,
  filled,
  PROLOGUE,
  siteMarker,
  staysInside,
} from "./instrument.ts";
import { type Instruction, placed, usesOf } from "../../ir/instruction.ts";
import { type Global as Definition, instructionsOf, type IrModule } from "../../ir/module.ts";
import { nameOf, symbolsIn } from "../../ir/syntax.ts";
import { FRAME_DECLARATIONS, frameFor, gapAfter, type Surroundings } from "./locals.ts";
import { MEMBER_DECLARATIONS, Members } from "./members.ts";
import type { Shape } from "../../ir/type_sizes.ts";
import { refuseUncheckable } from "./uncheckable.ts";

/** One file of a program. */
interface File {
  path: string;
  module: IrModule;
  /** Empty for an object file. */
  source: string;
}

interface Global extends Variable {
  definition: Definition;
  shape: Shape;
  isWeak: boolean;
  isPrivate: boolean;
}

/** How much of the runtime's variables may be read without a check. */
const PROVIDED: Record<string, number> = {
  "@nodeinfo": 96,
  "@linkinfo": 8,
  "@NNODES": 4,
  "@cnet_errno": 4,
};
const NOTES_IN_A_FILE = 2 ** 20;

/**
 * The variables and literals that code can reach. That leaves out the descriptions that Clang made
 * for its own checks, but not a file's name that one of them shares with `__FILE__`.
 */
function reachableIn({ globals, definitions }: IrModule): Definition[] {
  const defined = globals.filter(({ name, initializer }) =>
    initializer && !name.startsWith("@llvm.")
  );
  const byName = new Map(defined.map((global) => [global.name, global]));
  const reached = new Set([
    ...defined.filter(({ prefix }) => prefix[0] !== "private").map(({ name }) => name),
    ...definitions.flatMap(({ body }) => body.flatMap(usesOf)),
  ]);
  for (const name of reached) {
    for (const symbol of symbolsIn(byName.get(name)?.initializer ?? "")) reached.add(symbol);
  }
  return defined.filter(({ name }) => reached.has(name));
}

function globalsIn(module: IrModule): Map<string, Global> {
  return new Map(
    reachableIn(module).map((definition) => {
      const { name, kind, type, prefix: [linkage] } = definition;
      // A static variable in a function is FUNCTION.NAME, and a literal starts with a dot.
      const [first, second] = nameOf(name).split(".");
      const isLocal = /^\D/.test(second ?? "");
      const isLiteral = first === "" || linkage === "private";
      return [name, {
        ...isLiteral ? {} : isLocal ? { name: second, within: first } : { name: first },
        definition,
        shape: module.shapeOf(type),
        size: module.shapeOf(type).size,
        isConstant: kind === "constant",
        isWeak: linkage === "weak",
        isPrivate: linkage === "internal" || linkage === "private",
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

function addGap({ definition, size }: Global): void {
  const { type, initializer, extras } = definition;
  const gap = `[${gapAfter(size)} x i8]`;
  const [, alignment = 1] = extras.find((one) => one.startsWith("align "))?.split(" ") ?? [];
  definition.type = `<{ ${type}, ${gap} }>`;
  definition.initializer = `<{ ${type} ${initializer}, ${gap} zeroinitializer }>`;
  definition.extras = [
    ...extras.filter((one) => !/^(align |!)/.test(one)),
    `align ${Math.max(Number(alignment), 16)}`,
  ];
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
  module: IrModule,
  around: Surroundings,
  globals: Map<string, Global>,
  isOwn: (name: string) => boolean,
  isShared: boolean,
): void {
  const sites = new Map<string, number>();
  const markSite = (instruction: Instruction): string[] => {
    const { file, line } = module.placeOf(instruction) ?? {};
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
  for (const original of module.definitions) {
    const steps = stepsOf(original.body, module.shapeOf);
    const { prologue, extents, rewrite } = frameFor(original, steps, around);
    const members = new Members(steps, around, (name) => globals.get(name)?.shape);
    const body = steps.flatMap((instruction) => {
      const { call, accesses } = instruction;
      const checks = accesses.flatMap((access) => {
        const extent = extents.get(access.origin) ?? extentOf(access);
        const safe = extent ?? (access.isWrite ? undefined : PROVIDED[access.origin]);
        if (staysInside(access, safe)) return [];
        const checks = [
          checkFor(access, extent),
          ...extent === undefined ? blockCheckFor(access) : [],
        ];
        return checks.map((check) => check + placed(instruction));
      });
      const mayAllocate = call && !/^@(llvm\.|__denet_|mem\w+\.inline)/.test(call.callee) &&
        !isOwn(call.callee);
      return [
        ...checks,
        ...mayAllocate ? markSite(instruction) : [],
        ...rewrite(instruction) ?? [filled(instruction, module) ?? adjusted(instruction)],
        ...members.checksAfter(instruction),
      ];
    });
    original.body = instructionsOf([...prologue, ...PROLOGUE, ...body]);
  }
}

/**
 * Adds checks to `files`, which define `symbols`. If `isShared`, their variables exist once for all
 * nodes. The notes explain the numbers that the new code passes to the checker.
 */
export async function checkProgram(
  files: File[],
  symbols: Symbols,
  isShared: boolean,
): Promise<Record<number, Note>> {
  for (const { path, module } of files) refuseUncheckable(path, module);
  const defined = files.map(({ module }) => globalsIn(module));
  const chosen = chosenAmong(defined);
  const notes: Record<number, Note> = {};
  for (const [index, { path, module, source }] of files.entries()) {
    const id = parseInt((await digest(`${module}`)).slice(0, 8), 16);
    const lines = source.split("\n");
    let count = 0;
    const around: Surroundings = {
      types: module.shapeOf,
      source,
      sourceAt(instruction): string {
        const place = module.placeOf(instruction);
        return place && path.endsWith(place.file)
          ? lines[place.line - 1]?.slice(place.column - 1) ?? ""
          : "";
      },
      placeOf(instruction): string | undefined {
        const place = instruction && module.placeOf(instruction);
        return place && `${place.file}:${place.line}`;
      },
      note(note): number {
        notes[id * NOTES_IN_A_FILE + ++count] = note;
        return id * NOTES_IN_A_FILE + count;
      },
      define: (text) => module.add(text),
    };
    const own = [...defined[index]].filter(([value, global]) =>
      global.isPrivate || chosen.get(value) === global
    );
    const statics = new Set(
      module.definitions.filter(({ prefix }) => prefix[0] === "internal").map(({ name }) => name),
    );
    const isOwn = (name: string): boolean =>
      statics.has(name) || (name[0] === "@" && Object.hasOwn(symbols, name.slice(1)));
    checkFunctions(module, around, new Map([...chosen, ...own]), isOwn, isShared);
    const variables = own.map(([value, { name, within, size, isConstant }]): [string, number] => [
      value,
      around.note({ name, within, size, isConstant }),
    ]);
    defined[index].forEach(addGap);
    addDefinitions(module);
    module.add(FRAME_DECLARATIONS + MEMBER_DECLARATIONS + announcer(id, variables));
  }
  return notes;
}
