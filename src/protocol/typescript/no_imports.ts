const { apply } = Reflect;
const { indexOf, slice } = String.prototype;
const KEYWORD = "import";

/**
 * Code in which `import(...)` and `import.source(...)` cannot occur. A keyword with an escaped
 * letter is a syntax error, while a string, name, pattern or comment means what it did, so nothing
 * has to be parsed. It uses no method that a protocol could replace.
 */
export function withoutImports(code: string): string {
  let result = "";
  let done = 0;
  while (true) {
    const start: number = apply(indexOf, code, [KEYWORD, done]);
    if (start < 0) return result + apply(slice, code, [done]);
    const end = start + KEYWORD.length;
    const next = end < code.length ? code[end] : "";
    const isLongerWord = next >= "a" && next <= "z" || next >= "A" && next <= "Z";
    result += apply(slice, code, [done, start]) + (isLongerWord ? KEYWORD : "impor\\u0074");
    done = end;
  }
}
