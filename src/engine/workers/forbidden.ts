import type { ShortCut } from "../../core/names.ts";
import type { Language } from "../../protocol/languages.ts";

const WORDS: Record<ShortCut, { rule: string } & Partial<Record<Language, string>>> = {
  direct: { rule: "direct writes are", c: "CNET_write_direct", typescript: "writeDirect" },
  reliable: {
    rule: "reliable writes are",
    c: "CNET_write_physical_reliable",
    typescript: "writePhysicalReliable",
  },
  shared: { rule: "shared memory is", c: "CNET_shmem", typescript: "shmem" },
  files: { rule: "files are" },
};

/** Why the run stops. `call` is empty unless the binding named it. */
export function forbiddenMessage(shortCut: ShortCut, language: Language, call: string): string {
  const { rule, [language]: usual } = WORDS[shortCut];
  const name = call || usual;
  return `${name ? `${name}() was called` : "a file was used"}, but ${rule} forbidden`;
}
