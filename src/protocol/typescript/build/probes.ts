/**
 * Adds the code through which a module's variables can be looked at. It keeps every line's number.
 *
 * @module
 */
import { PROBE } from "../code.ts";
import { NAME, type Parsed, reads, type Token } from "./tokens.ts";

type Scope = Parsed["scopes"][number];

/** The parser's roles for a name that is being declared, and those of them that `var` gives. */
const DECLARATIONS: (number | null)[] = [2, 3, 4, 5, 6, 7], HOISTED: (number | null)[] = [3, 6];
const NAME_REACH = 4;

function holds({ startTokenIndex, endTokenIndex }: Scope, index: number): boolean {
  return index >= startTokenIndex && index < endTokenIndex;
}

/** The variables that each scope declares. */
function variablesIn(tokens: Token[], parsed: Parsed): Map<Scope, Set<string>> {
  const variables = new Map<Scope, Set<string>>();
  parsed.tokens.forEach(({ identifierRole, isType }, index) => {
    if (isType || !DECLARATIONS.includes(identifierRole)) return;
    if (reads(tokens, index - 1, /^(function|class|enum|import|as|\*)$/)) return;
    // A scope is listed before those around it.
    const scope = parsed.scopes.find((one) =>
      holds(one, index) && (one.isFunctionScope || !HOISTED.includes(identifierRole))
    )!;
    variables.set(scope, (variables.get(scope) ?? new Set<string>()).add(tokens[index].text));
  });
  return variables;
}

/** `parameters` is the index of the token that begins them. */
function functionName(tokens: Token[], parameters: number): string {
  const before = tokens.slice(0, parameters).filter(({ isType }) => !isType).slice(-NAME_REACH);
  const name = before.findLast(({ text }) => !/^(function|async|[=:*])$/.test(text))?.text ?? "";
  return NAME.test(name) ? name : "function";
}

function readers(names: Iterable<string>, prefix = ""): string {
  return `[${[...names].map((name) => `["${name}", () => ${prefix}${name}]`).join(", ")}]`;
}

/** The code for each outermost function whose variables an inner one keeps alive. */
function functionProbes(
  tokens: Token[],
  { scopes }: Parsed,
  variables: Map<Scope, Set<string>>,
): [Token, string][] {
  const functions = scopes.slice(0, -1).filter(({ isFunctionScope }) => isFunctionScope);
  return functions.flatMap((body): [Token, string][] => {
    const [brace, names] = [tokens[body.startTokenIndex], variables.get(body)];
    if (brace.text !== "{" || !names) return [];
    // Its parameters are in a scope of their own, around that of its body.
    const around = functions.filter((one) => one !== body && holds(one, body.startTokenIndex));
    const isKept = tokens.slice(body.startTokenIndex, body.endTokenIndex).some((token) =>
      token.isUse && token.functionDepth > brace.functionDepth && names.has(token.text)
    );
    if (around.length !== 1 || !isKept) return [];
    const name = functionName(tokens, around[0].startTokenIndex);
    return [[brace, `if (${PROBE}.isBooting) ${PROBE}.call("${name}", ${readers(names)});`]];
  });
}

/** The code for each class with `#private` fields, which only its own body can read. */
function classProbes(tokens: Token[]): [Token, string][] {
  const fields = new Map<Token, string[]>();
  tokens.forEach(({ opener, isType }, index) => {
    if (isType || !reads(tokens, index, "#", NAME) || reads(tokens, index + 2, /^([(<]|in)$/)) {
      return;
    }
    const previous = index - (reads(tokens, index - 1, "readonly") ? 2 : 1);
    if (reads(tokens, previous, /^(\??\.|static)$/)) return;
    const brace = tokens[opener];
    fields.set(brace, [...fields.get(brace) ?? [], `#${tokens[index + 1].text}`]);
  });
  return [...fields].map(([brace, names]) => [
    brace,
    `static { ${PROBE}.privates(this.prototype, (it) => ${readers(names, "it.")}); }`,
  ]);
}

/** The source with its probes, or undefined if its own code could name {@link PROBE}. */
export function withProbes(source: string, tokens: Token[], parsed: Parsed): string | undefined {
  if (tokens.some(({ text }) => text === PROBE || /^[\p{ID_Continue}$]*\\u/u.test(text))) return;
  const variables = variablesIn(tokens, parsed);
  const probes = [...functionProbes(tokens, parsed, variables), ...classProbes(tokens)];
  let result = `${PROBE}.module(${readers(variables.get(parsed.scopes.at(-1)!) ?? [])});`;
  let done = 0;
  for (const [{ start }, code] of probes.sort(([a], [b]) => a.start - b.start)) {
    result += source.slice(done, start + 1) + code;
    done = start + 1;
  }
  return result + source.slice(done);
}
