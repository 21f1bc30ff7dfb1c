/**
 * Adds the code through which a module's variables can be looked at.
 *
 * @module
 */
import { PROBE } from "../code.ts";
import { type Edits, literal } from "./edits.ts";
import {
  type ast,
  enclosing,
  isFunction,
  isType,
  keyOf,
  type Node,
  outer,
  parentOf,
  type Tree,
  wordOf,
} from "./tree.ts";
import type { Variable, Variables } from "./variables.ts";

export function functionName(node: ast.Function): string {
  const holder = parentOf(outer(node));
  const target = holder.type === "VariableDeclarator"
    ? holder.id
    : holder.type === "AssignmentExpression"
    ? holder.left
    : holder;
  const own = "id" in node ? node.id?.name : keyOf(node);
  const isDefault = holder.type === "ExportDefaultDeclaration";
  return own ?? wordOf(target) ?? keyOf(target) ?? (isDefault ? "default" : "function");
}

function readers(names: string[], prefix = ""): string {
  return `[${names.map((name) => `["${name}", () => ${prefix}${name}]`).join(", ")}]`;
}

function variablesIn(scope: Node, { all }: Variables): Variable[] {
  return all.filter((one) =>
    one.scope === scope &&
    one.declarations.some(({ owner }) => owner.type === "VariableDeclaration")
  );
}

/** For an outermost function whose variables an inner one keeps alive. */
function probeFunction(node: ast.Function, variables: Variables, edits: Edits): void {
  if (enclosing(node, isFunction)) return;
  const own = variablesIn(node.body, variables);
  if (!own.some(({ uses }) => uses.some((use) => enclosing(use, isFunction) !== node))) return;
  const call = `${literal(functionName(node))}, ${readers(own.map(({ name }) => name))}`;
  edits.insert(node.body.start! + 1, `if (${PROBE}.isBooting) ${PROBE}.call(${call});`);
}

/** For a class with `#private` fields, which only its own body can read. */
function probeClass(node: ast.ClassBody, edits: Edits): void {
  const names = node.body.flatMap((one) =>
    one.type === "ClassPrivateProperty" && !one.static && !isType(one) ? `#${one.key.id.name}` : []
  );
  if (names.length === 0) return;
  const call = `${PROBE}.privates(this.prototype, (it) => ${readers(names, "it.")})`;
  edits.insert(node.start! + 1, `static { ${call}; }`);
}

/** Gives the code that must run first, or adds nothing if the module could name {@link PROBE}. */
export function addProbes(tree: Tree, variables: Variables, edits: Edits): string | undefined {
  if (tree.nodes.some((node) => node.type === "Identifier" && node.name === PROBE)) return;
  for (const node of tree.nodes) {
    if (isFunction(node)) probeFunction(node, variables, edits);
    else if (node.type === "ClassBody") probeClass(node, edits);
  }
  const names = variablesIn(tree.program, variables).map(({ name }) => name);
  return `${PROBE}.module(${readers(names)});`;
}
