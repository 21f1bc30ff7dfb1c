/**
 * What a frame is called, from its fields.
 *
 * @module
 */
import type { FrameField } from "../../core/records.ts";

const LONGEST_LABEL = 60;
const UNLABELLED_FIELDS = ["checksum", "payload"];
const UNLABELLED_ENCODINGS = ["bytes", "hex"];

function isShown({ name, encoding }: FrameField): boolean {
  return !UNLABELLED_FIELDS.includes(name.replace(/.*\./, "")) &&
    !UNLABELLED_ENCODINGS.includes(encoding ?? "");
}

/** As in `seq=3`. A first field that holds a word needs no name, and others no more than tells them apart. */
function partsOf(fields: FrameField[]): string[] {
  const tails = fields.map(({ name }) => name.replace(/.*\./, ""));
  return fields.map(({ name, text }, at) => {
    if (at === 0 && /^(?!true$|false$)[a-z_]\w*$/i.test(text)) return text;
    return `${
      tails.indexOf(tails[at]) === tails.lastIndexOf(tails[at]) ? tails[at] : name
    }=${text}`;
  });
}

export function labelOf(fields: FrameField[]): string {
  return partsOf(fields.filter(isShown)).join(" ");
}

/** Labels some frames briefly. Where a frame has too many fields, those that differ among them come first. */
export function labeller(all: FrameField[][]): (fields: FrameField[]) => string {
  const values = new Map<string, Set<string>>();
  for (const { name, text } of all.flat()) values.getOrInsert(name, new Set()).add(text);
  return (given) => {
    const fields = given.filter(isShown), parts = partsOf(fields);
    if (parts.join(" ").length <= LONGEST_LABEL) return parts.join(" ");
    const rank = (at: number): number =>
      !parts[at].includes("=") ? 0 : values.get(fields[at].name)!.size > 1 ? 1 : 2;
    const kept: string[] = [];
    for (const at of [...parts.keys()].sort((a, b) => rank(a) - rank(b))) {
      const room = rank(at) === 2 ? LONGEST_LABEL : 2 * LONGEST_LABEL;
      if ([...kept, parts[at]].join(" ").length <= room) kept.push(parts[at]);
    }
    return [...kept, ...kept.length < parts.length ? ["..."] : []].join(" ");
  };
}
