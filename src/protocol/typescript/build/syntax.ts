/**
 * The syntax that the transpiler would drop or get wrong: it is refused, or rewritten first.
 *
 * @module
 */
import { DIRECT_EVAL, DIRECT_EVAL_CALLBACK, NO_WAITING } from "../code.ts";
import { NAME, reads, type Token } from "./tokens.ts";

/** What `import.meta` becomes. The bundler declares it, since only it knows the path. */
export const IMPORT_META = "__importMeta";

const DECLARES_VALUE = /^(const|let|var|function|class|enum)$/;
const MODIFIER = /^(public|private|protected|readonly|override)$/;

function isDeclared(tokens: Token[], index: number): boolean {
  const { opener } = tokens[index];
  if (reads(tokens, index - 1, "declare")) return true;
  if (opener < 0) return false;
  // Back over the name of the enclosing namespace or module.
  let start = opener - 1;
  while (reads(tokens, start - 1, ".")) start -= 2;
  return reads(tokens, start - 1, "declare") || (start > 0 && isDeclared(tokens, start - 1));
}

function isNamespaceWithValues(tokens: Token[], index: number): boolean {
  if (!reads(tokens, index, /^(namespace|module)$/, NAME, /^[.{]$/)) return false;
  if (!tokens[index].isType || isDeclared(tokens, index)) return false;
  const body = tokens.findIndex(({ text }, at) => at > index && text === "{");
  return tokens.some(({ opener, text }, at) =>
    opener === body && DECLARES_VALUE.test(text) && !reads(tokens, at - 1, "declare")
  );
}

/** The `this` of each field that is initialised from it, in a class with parameter properties. */
function earlyUsesOfThis(tokens: Token[]): number[] {
  return tokens.flatMap((constructor, at) => {
    if (!reads(tokens, at, "constructor", "(") || constructor.opener < 0) return [];
    if (!tokens.some(({ opener, text }) => opener === at + 1 && MODIFIER.test(text))) return [];
    const body = constructor.opener;
    const end = tokens.findIndex(({ opener }, index) => index > body && opener < body);
    const { functionDepth } = tokens[body];
    return [...tokens.keys()].slice(body, end).filter((index) =>
      tokens[index].text === "this" && !tokens[index].isType &&
      tokens[index].functionDepth === functionDepth
    );
  });
}

/**
 * Native fields are set before parameter properties are. If any could tell, the transpiler must move
 * them into the constructor.
 */
export function needsFieldsMoved(tokens: Token[]): boolean {
  return earlyUsesOfThis(tokens).length > 0;
}

/** A `#private` field stays where it is, and so is set before any field that was moved. */
function unmovableField(tokens: Token[]): Token | undefined {
  for (const use of earlyUsesOfThis(tokens)) {
    for (let at = use; at > 0 && tokens[at].text !== ";"; at--) {
      if (tokens[at].text !== "=" || tokens[at].functionDepth !== tokens[use].functionDepth) {
        continue;
      }
      let name = at - 1;
      while (tokens[name].isType) name--;
      if (reads(tokens, name - 1, "#") && !reads(tokens, use, "this", ".", "#")) return tokens[use];
      break;
    }
  }
}

function problemAt(tokens: Token[], index: number, source: string): string | undefined {
  const { text, start, isType, functionDepth } = tokens[index];
  if (reads(tokens, index - 1, /^\??\.$/)) return undefined;
  if (isNamespaceWithValues(tokens, index)) {
    return "a namespace can hold only types here; put its values in an object, or in a file of " +
      'their own with import * as name from "./file.ts"';
  }
  if (isType) return undefined;
  if (text === "@") return "decorators are not supported; call the function yourself";
  if (reads(tokens, index, "export", "=")) {
    return '"export =" is not supported; use "export default"';
  }
  if (text === "await" && functionDepth === 0 && !reads(tokens, index + 1, /^[:=;,}]$/)) {
    return `a module cannot await. ${NO_WAITING}`;
  }
  if (
    text === "accessor" &&
    /^accessor[ \t]+(?!(as|in|of|instanceof|satisfies|from)\b)[#\w$]/.test(
      source.slice(start, start + 99),
    )
  ) {
    return '"accessor" is not supported; use a plain field, or "get" and "set"';
  }
}

/** The first thing that cannot be run, and why. */
export function refusalIn(tokens: Token[], source: string): [Token, string] | undefined {
  for (const [index, token] of tokens.entries()) {
    const problem = problemAt(tokens, index, source);
    if (problem) return [token, problem];
  }
  const field = unmovableField(tokens);
  return field && [
    field,
    "this #private field is set before the constructor's parameter properties are; " +
    "set it in the constructor",
  ];
}

/** Whether the code may make globals, or use those that other code made. */
export function usesGlobalObject(tokens: Token[]): boolean {
  return tokens.some(({ isUse, text }, index) =>
    (isUse && /^(globalThis|self|global|Function)$/.test(text)) ||
    reads(tokens, index, ".", "constructor", "(")
  );
}

/** The commas of `export const a = 1, b = 2`, of which the transpiler declares only the first name. */
function exportCommas(tokens: Token[]): Map<Token, string> {
  const commas = new Map<Token, string>();
  let keyword: string | undefined;
  tokens.forEach((token, index) => {
    if (token.opener >= 0 || token.isType) return;
    if (/^(const|let|var)$/.test(token.text)) {
      keyword = reads(tokens, index - 1, "export") ? token.text : undefined;
    } else if (token.text === ";" || reads(tokens, index, "import", /^[^.(]/)) keyword = undefined;
    else if (keyword && token.text === "," && !tokens[index + 1].isUse) commas.set(token, keyword);
  });
  return commas;
}

/** The source with those commas, `import.meta` and direct calls of `eval` replaced, line for line. */
export function rewrite(tokens: Token[], source: string): string {
  let result = "";
  let done = 0;
  const replace = (first: Token, last: Token, text: string): void => {
    const end = last.start + last.text.length;
    result += source.slice(done, first.start) + text;
    result += source.slice(first.start, end).replace(/[^\n]/g, "");
    done = end;
  };
  const commas = exportCommas(tokens);
  tokens.forEach((token, index) => {
    if (commas.has(token)) replace(token, token, `; export ${commas.get(token)} `);
    else if (reads(tokens, index, "import", ".", "meta") && !reads(tokens, index - 1, /^\??\.$/)) {
      replace(token, tokens[index + 2], IMPORT_META);
    } else if (token.isUse && reads(tokens, index, "eval", "(")) {
      replace(token, tokens[index + 1], `${DIRECT_EVAL}(${DIRECT_EVAL_CALLBACK}, `);
    }
  });
  return result + source.slice(done);
}
