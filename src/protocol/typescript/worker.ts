import { createBinding } from "./binding.ts";
import type { ScriptCode } from "./code.ts";
import { watchBuiltIns } from "./realm/built_ins.ts";
import { stripWorker } from "./realm/worker_realm.ts";
import type { Tenure } from "../../engine/workers/machine.ts";
import { serve } from "../worker/serve.ts";

const later = setTimeout;
let tenure: Tenure;
let isUnchanged: (() => boolean) | undefined;

// The first message is the introduction.
(globalThis as unknown as MessagePort).addEventListener("message", ({ data }) => {
  tenure = data.tenure;
}, { once: true });

serve<ScriptCode>((context) => {
  const binding = createBinding(context);
  if (context.isolate) return binding;
  tenure.spent[0] = 1;
  if (!tenure.watched) return binding;
  isUnchanged ??= watchBuiltIns();
  // After the simulation and the promises that it left, and before the worker is released.
  later(() => tenure.spent[0] = isUnchanged!() ? 0 : 1);
  return binding;
});
stripWorker();
