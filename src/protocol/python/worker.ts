import { serve } from "../worker/serve.ts";
import { createBinding } from "./binding.ts";

// Otherwise Emscripten loads Node's modules, which is slow and for which it has no use here.
Reflect.deleteProperty(globalThis, "process");
serve(createBinding);
