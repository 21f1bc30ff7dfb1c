/**
 * Removes types.
 *
 * @module
 */
import type { Edits } from "./edits.ts";
import { type ast, fieldOf, type Node, parentOf, type Tree } from "./tree.ts";

const MODIFIERS = /\b(public|private|protected|readonly|override|abstract)\b/g;
const NEEDS_SEMICOLON =
  /^((Expression|Return|Throw|Break|Continue|DoWhile|Debugger)Statement|Directive|VariableDeclaration|Class(Private)?Property)$/;

function eraseType(node: Node, edits: Edits): void {
  const parent = parentOf(node), field = fieldOf(node)!;
  const [start, end] = [node.start!, node.end!];
  if (/^(body|consequent|alternate)$/.test(field)) edits.remove(node, ";");
  else if (field === "params") {
    const next = edits.find(",)", end);
    edits.replace(start, edits.text[next] === "," ? next + 1 : end);
  } else if (parent.type === "ArrowFunctionExpression") {
    // No line may end after `async` or before `=>`, so the parentheses move out to meet them.
    if (field === "typeParameters") edits.replace(start, edits.find("(", end) + 1, "(");
    else {
      edits.replace(edits.lastBefore(start), end);
      edits.insert(end, ")");
    }
  } else if (!/^(implements|specifiers)$/.test(field) && !isCast(parent)) edits.remove(node);
}

function isCast(node: Node): boolean {
  return /^TS(AsExpression|SatisfiesExpression|NonNullExpression|TypeAssertion)$/.test(node.type);
}

function eraseCast(node: ast.TSAsExpression | ast.TSTypeAssertion, edits: Edits): void {
  if (node.type === "TSTypeAssertion") {
    edits.replace(node.start!, node.expression.start!, "(");
    return edits.after(node, ")");
  }
  edits.replace(node.expression.end!, node.end!);
  // In `a + b as T * c`, the sum comes first.
  if (/^(Binary|Logical)Expression$/.test(parentOf(node).type)) {
    edits.before(node, "(");
    edits.after(node, ")");
  }
}

function eraseModifiers(start: number, end: number, edits: Edits): void {
  for (const { index, 0: word } of edits.text.slice(start, end).matchAll(MODIFIERS)) {
    edits.replace(start + index, start + index + word.length);
  }
}

/** The `?` or `!` after the name of a parameter, a variable or a member. */
function eraseMark(node: Node, edits: Edits): void {
  const { optional, definite, key, id } = node as Partial<ast.ClassProperty & { id: Node }>;
  if (!(optional || definite) || node.type.startsWith("Optional")) return;
  const named = (id ?? node) as ast.Identifier;
  const place = key
    ? edits.find("?!", key.end!)
    : edits.lastBefore(named.typeAnnotation?.start ?? named.end!);
  if ("?!".includes(edits.text[place])) edits.replace(place, place + 1);
}

function eraseFromClass(node: ast.Class, edits: Edits): void {
  const { text } = edits;
  eraseModifiers(node.start!, text.indexOf("class", node.start!), edits);
  if (node.implements?.length) {
    edits.replace(text.lastIndexOf("implements", node.implements[0].start! - 1), node.body.start!);
  }
}

export function eraseTypes(tree: Tree, edits: Edits): void {
  for (const node of tree.types) eraseType(node, edits);
  for (const node of tree.nodes) {
    eraseMark(node, edits);
    if (isCast(node)) eraseCast(node as ast.TSAsExpression, edits);
    else if (node.type === "TSParameterProperty") {
      edits.replace(node.start!, node.parameter.start!);
    } else if (node.type === "ClassDeclaration" || node.type === "ClassExpression") {
      eraseFromClass(node, edits);
    } else if (parentOf(node).type === "ClassBody" && "key" in node) {
      eraseModifiers(node.start!, node.key.start!, edits);
    } else if (node.type === "BinaryExpression" && edits.text[node.right.start! - 1] === "<") {
      // Outside a module, `<!--` would start a comment.
      edits.before(node.right, " ");
    }
    // Without one, what is left of a statement could run into the next.
    const isStatement = NEEDS_SEMICOLON.test(node.type) && !/^(init|left)$/.test(fieldOf(node)!);
    if (isStatement && edits.text[node.end! - 1] !== ";") edits.after(node, ";");
  }
}
