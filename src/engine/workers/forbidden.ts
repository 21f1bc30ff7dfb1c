import { Call } from "../../../core-wasm/assembly/abi.ts";
import type { ShortCut } from "../../core/names.ts";
import type { Fault } from "../../protocol/binding.ts";
import type { Language } from "../../protocol/language.ts";
import type { ForbiddenUse } from "../../protocol/worker/messages.ts";

const RULES: Record<ShortCut, [subject: string, usualCall?: Call]> = {
  direct: ["direct writes are", Call.WriteDirect],
  reliable: ["reliable writes are", Call.WritePhysicalReliable],
  shared: ["shared memory is", Call.Shmem],
  files: ["files are"],
};

/** Why the run stops. */
export function forbiddenFault({ shortCut, call, stack }: ForbiddenUse, language: Language): Fault {
  const [subject, usualCall] = RULES[shortCut];
  const name = call || (usualCall !== undefined && language.vocabulary.calls[usualCall]);
  const message = `${name ? `${name}() was called` : "a file was used"}, but ${subject} forbidden`;
  return { kind: "forbidden", shortCut, message, status: 1, stack };
}
