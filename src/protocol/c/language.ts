import type { Language } from "../language.ts";
import type { CCode, CExtras } from "./code.ts";
import { HEADERS } from "./constants.ts";
import { createSpoolMemory, Spool } from "./system/spool.ts";
import { vocabulary } from "./vocabulary.ts";

export const c: Language<CCode, CExtras> = {
  id: "c",
  name: "C",
  suffixes: [".c"],
  otherSuffixes: [".o", ".cnet", ".a", ".h", ".cc", ".cpp", ".cxx", ".c++"],
  readsBareWords: true,
  typicalLine: /^\s*#\s*include\s*[<"]cnet/m,

  builder: () => import("./build.ts"),
  serveCompiler: async () => (await import("./toolchain/llvm/compiler_process.ts")).serveCompiler(),
  folders: [HEADERS],

  worker: new URL("worker.ts", import.meta.url),
  host() {
    const spool = createSpoolMemory();
    return { extrasFor: () => ({ spool }), rescue: () => new Spool(spool).rescue() };
  },
  // What coursework expects of a native program.
  defaultScope: (folders, sandbox) => ({ read: folders, write: [folders[0]], env: !sandbox || [] }),
  // Shared segments are pointers.
  hasOneWorker: true,
  confinesItself: true,
  // Its leaks.
  reportsAtEnd: true,
  // As in cnet.
  outOfMemoryStatus: 2,

  vocabulary,
  starter: new URL("starter/", import.meta.url),
  editorFiles: async (project) => (await import("./editors.ts")).editorFiles(project),
};
