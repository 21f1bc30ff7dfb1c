/**
 * Finds the code that could tell whether its node has a worker to itself. It errs towards saying so.
 *
 * @module
 */
import type { Reach } from "../code.ts";
import { BUILT_INS, host, namelessBuiltIns } from "../realm/built_ins.ts";
import {
  type ast,
  fieldOf,
  inner,
  isCall,
  isCalled,
  isFunction,
  isMember,
  isWritten,
  keyOf,
  type Node,
  outer,
  parentOf,
  type Tree,
  wordOf,
} from "./tree.ts";
import { namesIn, type Variables } from "./variables.ts";

/** They lead to built-ins without naming them, or run code that cannot be seen from here. */
const BACK_DOORS =
  /^(__proto__|__lookup[GS]etter__|constructor|getPrototypeOf|getOwnPropertyNames|ownKeys|eval|Function)$/;
const SLAB_WORDS = /^(buffer|byteOffset|Buffer)$/;
const GLOBAL_OBJECT = /^(globalThis|self|global)$/;
const METHOD = /^[a-z]\w*$|^UTC$/;
const TAKES_A_FUNCTION = /^(map|flatMap|filter|find|some|every)$/;
/** Each node has its own copy of these, but not of the functions in them. */
const NAMESPACES = ["Atomics", "Intl", "JSON", "Math", "Reflect"];

/** The names of the built-in functions that an object inherits, or that such a copy holds. */
export const INHERITED: ReadonlySet<unknown> = new Set(
  [
    ...BUILT_INS.map((name) => host[name]?.prototype),
    ...NAMESPACES.map((name) => host[name]),
    Object.getPrototypeOf(Uint8Array.prototype),
    ...namelessBuiltIns(),
  ].flatMap((holder) =>
    Object.entries(Object.getOwnPropertyDescriptors(Object(holder)))
      .filter(([, { value }]) => typeof value === "function").map(([name]) => name)
  ),
);

/** The member expression that takes a property of `node`, if one does. */
function memberOf(node: Node | undefined): ast.MemberExpression | undefined {
  const whole = node && outer(node);
  return whole && fieldOf(whole) === "object" ? parentOf(whole) as ast.MemberExpression : undefined;
}

function isConstant(builtIn: string, member = ""): boolean {
  const found = Object.getOwnPropertyDescriptor(host[builtIn], member);
  return found?.writable === false && !found.configurable && Object(found.value) !== found.value;
}

/** As in `Array.prototype.slice.call(...)`. */
function isBorrowed(method: ast.MemberExpression | undefined): boolean {
  const call = memberOf(method);
  return !!call && /^(call|apply)$/.test(keyOf(call) ?? "") && isCalled(call) &&
    METHOD.test(keyOf(method!) ?? "");
}

/** Whether the built-in that `node` gives is only called, compared with, or asked for a constant. */
function isOnlyUsed(node: Node, name: string): boolean {
  if (Object(host[name]) !== host[name] || isCalled(node)) return true;
  const member = memberOf(node);
  if (member) {
    const key = keyOf(member) ?? "";
    return isConstant(name, key) || (METHOD.test(key) && key !== "valueOf" && isCalled(member)) ||
      (key === "prototype" && isBorrowed(memberOf(member)));
  }
  const user = parentOf(outer(node)), field = fieldOf(outer(node));
  if (isCall(user)) {
    return user.arguments.length === 1 && TAKES_A_FUNCTION.test(keyOf(inner(user.callee)) ?? "");
  }
  return field === "callee" || (field === "superClass" && name !== "RegExp") ||
    (user.type === "BinaryExpression" && user.operator === "instanceof" && field === "right");
}

function isBackDoor(node: Node): boolean {
  if (!BACK_DOORS.test(wordOf(node) ?? "")) return false;
  if (wordOf(node) !== "constructor") return true;
  const parent = parentOf(node);
  const next = isMember(parent) ? memberOf(parent) : undefined;
  return !isFunction(parent) && !(next && keyOf(next) === "name");
}

/** Finds where a built-in method, such as `[].push`, is taken as an object to keep things on. */
class MethodValues {
  constructor(readonly variables: Variables) {}

  isAt(node: Node): boolean {
    if (!INHERITED.has(keyOf(node))) return false;
    if (isMember(node)) {
      if (isCalled(node) || isWritten(node) || isBorrowed(node)) return false;
      return this.#isBuiltInObject(node.object) || this.#isChanged(node);
    }
    if (node.type !== "ObjectProperty" || parentOf(node).type !== "ObjectPattern") return false;
    const { init } = parentOf(parentOf(node)) as ast.VariableDeclarator;
    return (!!init && this.#isBuiltInObject(init)) || this.#areChanged(node.value, new Set());
  }

  /** Whether it is plainly an array, a string, a `Map` or the like, with no fields of its own. */
  #isBuiltInObject(expression: Node, followsNames = true): boolean {
    const node = inner(expression);
    if (node.type === "NewExpression") return BUILT_INS.includes(wordOf(node.callee) ?? "");
    if (node.type === "ObjectExpression") return followsNames;
    if (node.type !== "Identifier") return /^ArrayExpression$|Literal$|Function/.test(node.type);
    const holder = parentOf(this.variables.of.get(node)?.declarations[0].id ?? node);
    return followsNames && holder.type === "VariableDeclarator" && holder.init !== node &&
      !!holder.init && this.#isBuiltInObject(holder.init, false);
  }

  /** Whether the value of `node` gets a property, here or through a variable. */
  #isChanged(node: Node, seen = new Set<Node>()): boolean {
    const member = memberOf(node), user = parentOf(outer(node));
    if (member) return isWritten(member);
    if (isCall(user)) {
      const callee = inner(user.callee);
      return isMember(callee) && /^(Object|Reflect)$/.test(wordOf(callee.object) ?? "") &&
        /^(assign|define|set|freeze|seal|prevent|delete)/.test(keyOf(callee) ?? "set");
    }
    if (user.type === "VariableDeclarator") return this.#areChanged(user.id, seen);
    return user.type === "AssignmentExpression" && this.#areChanged(user.left, seen);
  }

  #areChanged(pattern: Node, seen: Set<Node>): boolean {
    return namesIn(pattern).flatMap((id) => this.variables.of.get(id)?.uses ?? [])
      .some((use) => !seen.has(use) && this.#isChanged(use, seen.add(use)));
  }
}

export function reachOf({ nodes, text }: Tree, variables: Variables): Reach {
  const globals = new Set<Node>(variables.globals);
  const globalObjects = variables.globals.filter(({ name }) => GLOBAL_OBJECT.test(name));
  const methods = new MethodValues(variables);
  const leadsToBuiltIn = (node: Node): boolean => {
    const name = wordOf(node) ?? "";
    if (!BUILT_INS.includes(name) || !(globals.has(node) || globalObjects.length > 0)) return false;
    return !isOnlyUsed(fieldOf(node) === "property" ? parentOf(node) : node, name);
  };
  const isEscaped = (node: Node): boolean =>
    node.type === "Identifier" && !text.startsWith(node.name, node.start!);
  return {
    builtIns: globalObjects.some((node) => memberOf(node)?.computed) ||
      nodes.some((node) => isBackDoor(node) || leadsToBuiltIn(node) || methods.isAt(node)),
    slabs: nodes.some((node) => SLAB_WORDS.test(wordOf(node) ?? "")),
    globalObject: globalObjects.length > 0 ||
      variables.globals.some(({ name }) => name === "Function" || name === "eval") ||
      nodes.some((node) =>
        isEscaped(node) || (isMember(node) && keyOf(node) === "constructor" && isCalled(node))
      ),
  };
}
