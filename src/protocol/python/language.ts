import type { Language } from "../language.ts";
import { type PythonCode, type PythonExtras, RUNTIME } from "./code.ts";
import { createLastStack, lastStackIn } from "./last_stack.ts";
import { vocabulary } from "./vocabulary.ts";

export const python: Language<PythonCode, PythonExtras> = {
  id: "python",
  name: "Python",
  suffixes: [".py"],
  typicalLine: /^class Node\b.*:/m,

  builder: () => import("./build.ts"),
  folders: [RUNTIME],

  worker: new URL("worker.ts", import.meta.url),
  host() {
    const lastStack = createLastStack();
    return {
      extrasFor: ({ profile }) => ({ lastStack, sharesGlobals: profile === "labs" }),
      stackOfHang: () => lastStackIn(lastStack),
    };
  },
  // What coursework expects of a script.
  defaultScope: (folders) => ({ read: folders, write: [folders[0]] }),
  // An interpreter is too large to have one in each worker.
  hasOneWorker: true,
  confinesItself: true,
  hasOwnTimerIds: true,

  vocabulary,
  starter: new URL("starter/", import.meta.url),
  editorFiles: async (project) => (await import("./editors.ts")).editorFiles(project),
};
