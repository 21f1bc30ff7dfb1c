/**
 * What a module imports and exports, so that a misspelt name is found before anything runs.
 *
 * @module
 */
import { NAME, reads, type Span, STRING, type Token } from "./tokens.ts";

export interface Import {
  /** Its text is the specifier, without quotes. */
  from: Span;
  /** What is asked for. One that is not `needed` is unused, or used only as a type. */
  names: (Span & { name: string; needed: boolean })[];
  /** For `export * from`. */
  passesAllOn: boolean;
}

export interface Linkage {
  imports: Import[];
  /** Values and types alike. Absent if the module fills in `exports` itself. */
  exports?: string[];
}

const unquoted = (text: string): string => STRING.test(text) ? text.slice(1, -1) : text;

/** The entries of `{ a, type b, c as d }`, whose brace is at `index`. */
function entriesAt(tokens: Token[], index: number): { first: Token; last: Token }[] {
  const entries: Token[][] = [[]];
  for (let at = index + 1; tokens[at]?.opener === index; at++) {
    if (tokens[at].text === ",") entries.push([]);
    else entries.at(-1)!.push(tokens[at]);
  }
  return entries.filter((words) => words.length > 0).map((words) => ({
    first: words[words.length % 2 === 0 ? 1 : 0],
    last: words.at(-1)!,
  }));
}

/** The index of the specifier of the import or re-export that starts at `index`. */
function specifierOf(tokens: Token[], index: number): number | undefined {
  const isImport = tokens[index].text === "import";
  if (isImport && reads(tokens, index + 1, STRING)) return index + 1;
  if (isImport && reads(tokens, index + 1, "(", STRING)) return index + 2;
  if (isImport && reads(tokens, index + 1, NAME, "=", "require", "(", STRING)) return index + 5;
  const clause = index + (reads(tokens, index + 1, "type") ? 2 : 1);
  if (!reads(tokens, clause, /^[{*]$/) && !(isImport && reads(tokens, index + 1, NAME))) return;
  for (let at = index + 1; at < tokens.length; at++) {
    if (tokens[at].opener !== tokens[index].opener) continue;
    if (reads(tokens, at, "from", STRING)) return at + 1;
    if (/^[;=]$/.test(tokens[at].text) || reads(tokens, at - 1, "}")) return;
  }
}

function importAt(tokens: Token[], index: number, code: string): Import | undefined {
  const end = specifierOf(tokens, index);
  if (end === undefined) return undefined;
  const isExport = tokens[index].text === "export";
  const brace = tokens.findIndex(({ text }, at) => at > index && at < end && text === "{");
  const entries = brace < 0 ? [] : entriesAt(tokens, brace);
  const asked = entries.map((entry) => ({ ...entry, name: unquoted(entry.first.text) }));
  if (!isExport && reads(tokens, index + 1, NAME, /^(,|from)$/)) {
    asked.push({ first: tokens[index + 1], last: tokens[index + 1], name: "default" });
  }
  // The second test rules out a local variable of the same name.
  const isUsed = (local: string, name: string): boolean =>
    tokens.some(({ isUse, text }) => isUse && text === local) &&
    new RegExp(`\\b_[\\w$]*\\.${RegExp.escape(name)}(?![\\w$])`).test(code);
  return {
    from: { start: tokens[end].start + 1, text: unquoted(tokens[end].text) },
    names: asked.map(({ first: { start, text, isType }, last, name }) => (
      { start, text, name, needed: !isType && (isExport || isUsed(last.text, name)) }
    )),
    passesAllOn: isExport && reads(tokens, end - 2, "*"),
  };
}

/** The names that the `export` at `index` gives, if the transpiled code may not show them. */
function exportsAt(tokens: Token[], index: number): string[] {
  let at = index + 1;
  if (reads(tokens, at, "default")) return ["default"];
  const keyword =
    /^(declare|abstract|const|let|var|function|class|enum|type|interface|namespace|module|import)$/;
  while (reads(tokens, at, keyword)) at++;
  if (reads(tokens, at, "{") && at - index <= 2 && !reads(tokens, index + 1, /^(const|let|var)$/)) {
    return entriesAt(tokens, at).map(({ last }) => unquoted(last.text));
  }
  if (reads(tokens, at, "*", "as")) at += 2;
  return reads(tokens, at, NAME) && !reads(tokens, at, "async") ? [tokens[at].text] : [];
}

/** `code` is the transpiled source. */
export function linkageOf(tokens: Token[], code: string): Linkage {
  const starts = [...tokens.keys()].filter((index) =>
    /^(import|export)$/.test(tokens[index].text) && !reads(tokens, index - 1, /^\??\.$/)
  );
  const imports = starts.flatMap((index) => importAt(tokens, index, code) ?? []);
  if (tokens.some(({ isUse, text }) => isUse && text === "exports")) return { imports };
  const declared = starts.filter((at) => tokens[at].text === "export" && tokens[at].opener < 0)
    .flatMap((index) => exportsAt(tokens, index));
  const assigned = code.matchAll(/\bexports\.\s*([\p{ID_Continue}$]+)/gu).map(([, name]) => name);
  return { imports, exports: [...new Set([...declared, ...assigned])] };
}
