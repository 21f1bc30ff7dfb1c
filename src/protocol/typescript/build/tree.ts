/**
 * A source file as a syntax tree, with its types set apart from the code that runs.
 *
 * @module
 */
// Named in full, so that programs which use the library need not add them to their import maps.
// deno-lint-ignore-file no-import-prefix
import { parse, type ParseError, type ParserPlugin } from "npm:@babel/parser@8.1.9";
import type * as ast from "npm:@babel/types@8.1.8";

export type { ast, ParseError };
export type Node = ast.Node;

export interface Tree {
  /** The source, with spaces in place of its comments. */
  text: string;
  isTypeScript: boolean;
  program: ast.Program;
  /** The nodes of the code that runs, each before those inside it. */
  nodes: Node[];
  /** The outermost nodes that concern only types. */
  types: Node[];
  /** The mistakes that the parser could read past. */
  errors: ParseError[];
}

interface Position {
  parent: Node;
  field: string;
  depth: number;
}

const positions = new WeakMap<Node, Position>();

/** These leave the value of the expression that they hold as it is. */
const WRAPPERS = new Set([
  "ParenthesizedExpression",
  "TSAsExpression",
  "TSInstantiationExpression",
  "TSNonNullExpression",
  "TSSatisfiesExpression",
  "TSTypeAssertion",
]);
const TYPESCRIPT_THAT_RUNS = new Set([
  ...WRAPPERS,
  "TSEnumBody",
  "TSEnumDeclaration",
  "TSEnumMember",
  "TSExportAssignment",
  "TSExternalModuleReference",
  "TSImportEqualsDeclaration",
  "TSModuleBlock",
  "TSParameterProperty",
  "TSQualifiedName",
]);

export function isType(node: Node): boolean {
  const marks = node as { declare?: boolean; importKind?: string; exportKind?: string };
  if (marks.declare || marks.importKind === "type" || marks.exportKind === "type") return true;
  switch (node.type) {
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return !!node.declaration && isType(node.declaration);
    case "TSModuleDeclaration":
      return (node.body as ast.TSModuleBlock).body.every(isType);
    case "ClassProperty":
    case "ClassAccessorProperty":
      return !!node.abstract;
    case "Identifier":
      return node.name === "this" && fieldOf(node) === "params";
    default:
      return node.type.startsWith("TS") && !TYPESCRIPT_THAT_RUNS.has(node.type);
  }
}

/** `text` with a space for all but the ends of its lines. */
export function blanked(text: string): string {
  return text.replace(/[^\r\n\u2028\u2029]/g, " ");
}

function parseWith(source: string, plugins: ParserPlugin[]): ReturnType<typeof parse> {
  return parse(source, {
    sourceType: "module",
    plugins: [...plugins, "decorators", "decoratorAutoAccessors"],
    allowReturnOutsideFunction: true,
    attachComment: false,
    createParenthesizedExpressions: true,
    errorRecovery: true,
  });
}

/** A `.js` file may have types too. But `a < b > (c)` is a call only where they are meant. */
function parseEither(source: string, isTypeScript: boolean): ReturnType<typeof parse> {
  try {
    if (!isTypeScript) return parseWith(source, []);
  } catch {
    // Reported below, if it is a mistake in both languages.
  }
  return parseWith(source, ["typescript"]);
}

/** Throws a {@link ParseError} at a mistake that the parser cannot read past. */
export function treeOf(source: string, isTypeScript: boolean): Tree {
  const { program, comments, errors } = parseEither(source, isTypeScript);
  const nodes: Node[] = [], types: Node[] = [];
  const visit = (parent: Node, depth: number): void => {
    nodes.push(parent);
    const children = Object.entries(parent).flatMap(([field, value]) =>
      [value].flat().filter((child) => typeof child?.type === "string").map((child: Node) => {
        positions.set(child, { parent, field, depth });
        return child;
      })
    );
    for (const child of children.sort((a, b) => a.start! - b.start!)) {
      if (isType(child)) types.push(child);
      else visit(child, depth + 1);
    }
  };
  visit(program, 1);
  let text = "";
  for (const { start, end } of comments ?? []) {
    text += source.slice(text.length, start) + blanked(source.slice(start, end));
  }
  text += source.slice(text.length);
  return { text, isTypeScript, program, nodes, types, errors: errors ?? [] };
}

/** Whether `code`, read as the body of a function, holds an `import` that V8 would act on. */
export function canImport(code: string): boolean {
  if (!code.includes("import")) return false;
  const { tokens } = parse(code, {
    sourceType: "commonjs",
    strictMode: true,
    errorRecovery: true,
    tokens: true,
  }) as unknown as { tokens: { type: { keyword?: string } }[] };
  return tokens.some(({ type }) => type.keyword === "import");
}

/** The program is its own parent. */
export function parentOf(node: Node): Node {
  return positions.get(node)?.parent ?? node;
}

/** The field of its parent that holds `node`. */
export function fieldOf(node: Node): string | undefined {
  return positions.get(node)?.field;
}

export function depthOf(node: Node): number {
  return positions.get(node)?.depth ?? 0;
}

/** The expression inside any parentheses and casts. */
export function inner(node: Node): Node {
  return WRAPPERS.has(node.type) ? inner((node as ast.ParenthesizedExpression).expression) : node;
}

/** The expression with the parentheses and casts around it. */
export function outer(node: Node): Node {
  return WRAPPERS.has(parentOf(node).type) ? outer(parentOf(node)) : node;
}

export function isFunction(node: Node): node is ast.Function {
  return /^(Function|ArrowFunction|(Object|Class|ClassPrivate)Method)/.test(node.type);
}

export function isMember(node: Node): node is ast.MemberExpression {
  return node.type.endsWith("MemberExpression");
}

export function isCall(node: Node): node is ast.CallExpression {
  return node.type.endsWith("CallExpression");
}

export function isCalled(node: Node): boolean {
  const whole = outer(node);
  return fieldOf(whole) === "tag" || (fieldOf(whole) === "callee" && isCall(parentOf(whole)));
}

/** The nearest node around `node` that passes `test`. */
export function enclosing<Found extends Node>(
  node: Node,
  test: (node: Node) => node is Found,
): Found | undefined;
export function enclosing(node: Node, test: (node: Node) => boolean): Node | undefined;
export function enclosing(node: Node, test: (node: Node) => boolean): Node | undefined {
  const parent = parentOf(node);
  return parent === node ? undefined : test(parent) ? parent : enclosing(parent, test);
}

/** The text of a name or a string. */
export function wordOf(node: Node): string | undefined {
  if (node.type === "Identifier") return node.name;
  if (node.type === "StringLiteral") return node.value;
  const isPlain = node.type === "TemplateLiteral" && node.expressions.length === 0;
  return isPlain ? node.quasis[0].value.cooked ?? undefined : undefined;
}

/** The name of the property that a member expression, a method or a field has, if it is fixed. */
export function keyOf(node: Node): string | undefined {
  const { key, property, computed } = node as { key?: Node; property?: Node; computed?: boolean };
  const name = key ?? property;
  return name && !(computed && inner(name).type === "Identifier") ? wordOf(inner(name)) : undefined;
}

/** Whether something is stored in this variable or property, or it is deleted. */
export function isWritten(node: Node): boolean {
  const whole = outer(node), parent = parentOf(whole);
  switch (parent.type) {
    case "AssignmentExpression":
    case "AssignmentPattern":
    case "ForInStatement":
    case "ForOfStatement":
      return fieldOf(whole) === "left";
    case "ObjectProperty":
      return fieldOf(whole) === "value" && parentOf(parent).type === "ObjectPattern";
    case "UnaryExpression":
      return parent.operator === "delete";
    default:
      return /^(UpdateExpression|ArrayPattern|RestElement)$/.test(parent.type);
  }
}
