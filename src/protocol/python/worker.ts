import factory from "pyodide/pyodide.asm.mjs";
import { serve } from "../worker/serve.ts";
import { createBinding } from "./binding.ts";
import type { PythonCode, PythonExtras } from "./code.ts";

// Otherwise Emscripten loads Node's modules, which is slow and for which it has no use here.
Reflect.deleteProperty(globalThis, "process");
serve<PythonCode, PythonExtras>((context) => createBinding(factory, context));
