import type { Language } from "../language.ts";
import { SCRIPT_SUFFIXES, type ScriptCode, type ScriptExtras } from "./code.ts";
import { vocabulary } from "./vocabulary.ts";

/** The room for shared segments. Pages that are never touched cost nothing. */
const SHARED_ARENA_BYTES = 64 * 2 ** 20;

export const typescript: Language<ScriptCode, ScriptExtras> = {
  id: "typescript",
  name: "TypeScript",
  suffixes: SCRIPT_SUFFIXES,
  typicalLine: /^\s*(import|export) /m,

  builder: () => import("./build.ts"),

  worker: new URL("worker.ts", import.meta.url),
  isolatingWorker: new URL("isolating_worker.ts", import.meta.url),
  host() {
    const sharedArena = new SharedArrayBuffer(SHARED_ARENA_BYTES);
    return {
      extrasFor: ({ built, sharesForSpeed, pausesAtStart }) => (
        { sharedArena, pausesAtStart, ownSlabs: sharesForSpeed && built.sharing!.needsHiding }
      ),
    };
  },
  isDebuggable: true,

  vocabulary,
  starter: new URL("starter/", import.meta.url),
  editorFiles: async (project) => (await import("./editors.ts")).editorFiles(project),
};
