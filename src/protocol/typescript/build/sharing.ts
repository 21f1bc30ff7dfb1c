/**
 * Finds the code that could tell whether its node has a worker to itself. It errs towards saying so.
 *
 * @module
 */
import { BUILT_INS, host } from "../realm/built_ins.ts";
import { reads, STRING, type Token } from "./tokens.ts";

/** What the nodes of a worker have in common, and whether a module could get at each. */
export interface Reach {
  /** It could change a built-in, or read `RegExp.$1` and its kin. */
  builtIns: boolean;
  /** It could look outside an array, into the slab that the array was cut from. */
  slabs: boolean;
}

/** They lead to built-ins without naming them, or run code that cannot be seen from here. */
const BACK_DOORS =
  /^(__proto__|__lookup[GS]etter__|constructor|getPrototypeOf|getOwnPropertyNames|ownKeys|eval|Function)$/;
const SLAB_WORDS = /^(buffer|byteOffset|Buffer)$/;
const GLOBAL_OBJECT = /^(globalThis|self|global)$/;
const METHOD = /^[a-z]\w*$|^UTC$/;
const TAKES_A_FUNCTION = /^(map|flatMap|filter|find|some|every)$/;

function wordOf({ text }: Token): string {
  return STRING.test(text) ? text.slice(1, -1) : text;
}

function isConstant(builtIn: string, member = ""): boolean {
  const found = Object.getOwnPropertyDescriptor(host[builtIn], member);
  return found?.writable === false && !found.configurable && Object(found.value) !== found.value;
}

/** Whether the built-in named at `index` is only called, compared with, or asked for a constant. */
function isOnlyUsed(tokens: Token[], index: number): boolean {
  const name = wordOf(tokens[index]);
  if (Object(host[name]) !== host[name]) return true;
  let next = index + 1;
  while (tokens[next]?.isType) next++;
  if (reads(tokens, next, ".")) {
    let after = next + 2;
    while (tokens[after]?.isType) after++;
    const member = tokens[next + 1]?.text;
    return isConstant(name, member) ||
      (METHOD.test(member) && member !== "valueOf" && reads(tokens, after, "(")) ||
      reads(tokens, next + 1, "prototype", ".", METHOD, ".", /^(call|apply)$/, "(");
  }
  return reads(tokens, next, "(") || reads(tokens, index - 1, /^(new|instanceof)$/) ||
    (reads(tokens, index - 1, "extends") && name !== "RegExp") ||
    reads(tokens, index - 3, ".", TAKES_A_FUNCTION, "(", name, ")");
}

function isBackDoor(tokens: Token[], index: number): boolean {
  const { text, isUse } = tokens[index];
  if (isUse && GLOBAL_OBJECT.test(text) && reads(tokens, index + 1, "[")) return true;
  if (!BACK_DOORS.test(wordOf(tokens[index]))) return false;
  if (text !== "constructor") return true;
  return !reads(tokens, index + 1, reads(tokens, index - 1, /^\??\.$/) ? "." : "(") ||
    (reads(tokens, index + 1, ".") && !reads(tokens, index + 2, "name"));
}

export function reachOf(tokens: Token[]): Reach {
  const namesGlobalObject = tokens.some(({ isUse, text }) => isUse && GLOBAL_OBJECT.test(text));
  const isBuiltIn = (token: Token): boolean =>
    (token.isUse || namesGlobalObject) && BUILT_INS.includes(wordOf(token));
  const somewhere = (test: (token: Token, index: number) => boolean): boolean =>
    tokens.some((token, index) => !token.isType && test(token, index));
  return {
    builtIns: somewhere((token, index) =>
      isBackDoor(tokens, index) || (isBuiltIn(token) && !isOnlyUsed(tokens, index)) ||
      // A name can be spelt with escapes.
      /^[\w$]*\\u/.test(token.text)
    ),
    slabs: somewhere((token) => SLAB_WORDS.test(wordOf(token))),
  };
}
