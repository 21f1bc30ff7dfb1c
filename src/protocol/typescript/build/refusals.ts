/**
 * What is wrong in a source file, and what cannot be run.
 *
 * @module
 */
import { reason } from "../../../support/errors.ts";
import { NO_WAITING } from "../code.ts";
import type { Span } from "./transpiled.ts";
import {
  enclosing,
  isCalled,
  isFunction,
  isMember,
  isWritten,
  keyOf,
  type Node,
  type ParseError,
  type Tree,
} from "./tree.ts";
import { isImported, type Variables } from "./variables.ts";

export interface Refusal extends Span {
  problem: string;
}

export function refusalOf(error: ParseError): Refusal {
  const problem = reason(error).replace(/\.? \(\d+:\d+\)$/, "");
  const advice = /\bawait\b/.test(problem) ? `. ${NO_WAITING}` : "";
  return { start: error.pos, text: "", problem: problem + advice };
}

/** The parser also objects to mistakes in types, which do not stop Deno from running a file. */
function stopsCode(error: ParseError, variables: Variables): boolean {
  if ("syntaxPlugin" in error && error.syntaxPlugin === "typescript") return false;
  if (error.reasonCode !== "VarRedeclaration") return true;
  const { identifierName } = error.details as { identifierName: string };
  const owners = variables.all.filter(({ name }) => name === identifierName)
    .flatMap(({ declarations }) => declarations)
    .filter(({ owner }) => !owner.type.startsWith("Import"));
  return owners.length > 1 && owners.some(({ id }) => id.start === error.pos) &&
    owners.some(({ owner }) => owner.type !== "FunctionDeclaration");
}

function waitsAt(node: Node, text: string): number | undefined {
  const waits = node.type === "AwaitExpression" || (node.type === "ForOfStatement" && node.await) ||
    (node.type === "VariableDeclaration" && node.kind === "await using");
  return waits ? text.indexOf("await", node.start!) : undefined;
}

function refusalAt(node: Node, { text }: Tree, variables: Variables): Refusal | undefined {
  const at = (word: string, problem: string): Refusal => (
    { start: text.indexOf(word, node.start!), text: word, problem }
  );
  if (waitsAt(node, text) !== undefined && !enclosing(node, isFunction)) {
    return at("await", `a module cannot await. ${NO_WAITING}`);
  }
  switch (node.type) {
    case "Decorator":
      return at("@", "decorators are not supported; call the function yourself");
    case "TSExportAssignment":
      return at("export", '"export =" is not supported; use "export default"');
    case "ClassAccessorProperty":
      return at("accessor", '"accessor" is not supported; use a plain field, or "get" and "set"');
    case "RegExpLiteral":
      try {
        return void new RegExp(node.pattern, node.flags);
      } catch (error) {
        return at(`/${node.pattern}/`, reason(error));
      }
    case "Identifier": {
      const variable = variables.of.get(node);
      if (!variable || !isImported(variable) || !isWritten(node)) return;
      return at(
        text.slice(node.start!, node.end!),
        `"${node.name}" is imported, so only its own file can change it; ` +
          "export a function that does",
      );
    }
  }
}

/** The first thing that cannot be run, and why. */
export function refusalIn(tree: Tree, variables: Variables): Refusal | undefined {
  const mistakes = tree.errors.filter((error) => stopsCode(error, variables)).map(refusalOf);
  return [...tree.nodes.flatMap((node) => refusalAt(node, tree, variables) ?? []), ...mistakes]
    .sort((a, b) => a.start - b.start)[0];
}

/** Nothing at run time can tell that a function or a callback was left waiting. */
export function waitingIn({ nodes, text }: Tree, { globals }: Variables): Span | undefined {
  const defined = new Set(nodes.filter((node) => "key" in node).map(keyOf));
  const isCallback = (node: Node): boolean =>
    isMember(node) && isCalled(node) && /^(then|catch|finally)$/.test(keyOf(node) ?? "") &&
    !defined.has(keyOf(node));
  for (const node of nodes) {
    const start = waitsAt(node, text);
    if (start !== undefined) return { start, text: "await" };
    if (isMember(node) && isCallback(node)) {
      return { start: node.property.start!, text: keyOf(node)! };
    }
  }
  const maker = globals.find(({ name }) => name === "Promise");
  if (maker) return { start: maker.start!, text: maker.name };
  const other = nodes.find((node) =>
    isFunction(node) ? node.async : node.type === "ImportExpression"
  );
  const word = other?.type === "ImportExpression" ? "import" : "async";
  return other && { start: text.indexOf(word, other.start!), text: word };
}
