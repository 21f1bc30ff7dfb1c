/**
 * Names and addresses for the files that a figure is saved as.
 *
 * @module
 */

const MEDIA_TYPES = { svg: "image/svg+xml", csv: "text/csv" };
const LONGEST_STEM = 60;

/** Only letters and digits are kept, since the words may be anyone's. */
export function fileStem(words: string): string {
  const joined = (words.match(/[\p{L}\p{N}_]+/gu) ?? ["figure"]).join("-");
  return [...joined].slice(0, LONGEST_STEM).join("");
}

export function dataAddress(kind: keyof typeof MEDIA_TYPES, text: string): string {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  return `data:${MEDIA_TYPES[kind]};base64,${btoa(bytes.join(""))}`;
}
